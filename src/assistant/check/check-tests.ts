import path from 'node:path';
import { sitesOf } from '../../instrument/instrument';
import { messageOf, UserError } from '../../model/errors';
import { keyOfTest } from '../../model/exchange/mutation';
import { counted } from '../../report/counted';
import type { RunOutcome } from '../../runners/runner';
import { skipReason } from '../bulk/skip-reason';
import type { Work } from '../changes/add-tests';
import { scopesFor, type Scope, type ScopedSource } from '../changes/scope';
import { requireSyntax } from '../changes/syntax-check';
import { PendingFiles } from '../edits/pending-files';
import { failuresOf, resultsOf } from '../reports/report-items';
import { run } from '../run/run';
import type { Coverage } from '../run/run-types';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { CheckRequest, CheckResult, Strength } from './check-types';
import { withClosingTests } from './closing-tests';
import type { OpenGap } from './gaps';
import { measureSource, publicGap, totalStrength } from './strength';

interface Checked extends Strength, RunOutcome {
  file: string;
  gaps: OpenGap[];
  notes: string[];
}

function testsOf({ inSourceTests, testFiles }: ScopedSource): string[] {
  return [...inSourceTests, ...testFiles];
}

async function checkSource(work: Work, source: ScopedSource, overlays: Record<string, string>): Promise<Checked> {
  const { file, text = '', lines } = source;
  const mutated = { ...work, file, sites: sitesOf(text, file), overlays };
  const { branches, mutants, gaps, unmutated, failed } = await measureSource(mutated, text, testsOf(source), lines);
  const { disturbed } = unmutated;
  const blocked = failed.filter(({ record }) => record?.wasBlocked).map(({ test }) => test);
  const skipped = unmutated.tests.filter(({ status }) => status === 'skipped');
  const leftOut = (tests: unknown[], why: string): string[] =>
    tests.length > 0 ? [`${path.basename(file)}: left out ${counted(tests.length, 'test')} ${why}.`] : [];
  return {
    file,
    branches,
    mutants,
    gaps,
    tests: unmutated.tests.filter((test) => ![...blocked, ...disturbed].includes(test)),
    errors: unmutated.errors,
    notes: [
      ...leftOut(blocked, 'for needing the outside world'),
      ...leftOut(disturbed, 'for failing only on the measured code, as a test of its speed or its text does'),
      ...leftOut(skipped, 'that the runner skipped, as it does for .skip and beside .only'),
    ],
  };
}

async function suggest(work: Work, pending: PendingFiles, checked: Checked): Promise<Checked> {
  const { file, gaps, notes } = checked;
  const name = path.basename(file);
  const task = { ...work.task, progress: (message: string) => work.task.progress(`${name}: ${message}`) };
  try {
    const closed = await withClosingTests({ ...work, task }, pending, file, gaps);
    return { ...checked, gaps: closed.gaps, notes: [...notes, ...closed.notes.map((note) => `${name}: ${note}`)] };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { ...checked, notes: [...notes, `${name}: no closing tests could be made. ${messageOf(error)}`] };
  }
}

async function coverageOf(
  workspace: Workspace,
  scopes: Scope[],
  overlays: Record<string, string>,
  task: Task,
): Promise<Coverage> {
  const files = [...new Set(scopes.flatMap(({ sources }) => sources.flatMap(testsOf)))];
  if (files.length === 0) return {};
  const { coverage = {} } = await run(
    workspace,
    { files, overlays, isolate: true, coverage: true, isTrial: true },
    task,
  );
  const checked = new Set(scopes.flatMap(({ sources }) => sources.map(({ file }) => file)));
  return Object.fromEntries(Object.entries(coverage).filter(([file]) => checked.has(file)));
}

/** A file that was only moved has no changed line. */
function hasCodeToCheck({ file, text, lines }: ScopedSource): boolean {
  return text !== undefined && lines?.size !== 0 && !skipReason(text, file);
}

export async function checkTests(workspace: Workspace, request: CheckRequest, task: Task): Promise<CheckResult> {
  const { overlays = {} } = request;
  const scopes = await scopesFor(workspace, request);
  scopes.forEach(requireSyntax);
  const pending = new PendingFiles(overlays);
  const all: Checked[] = [];
  for (const scope of scopes) {
    const work = { workspace, task, scope };
    for (const source of scope.sources.filter(hasCodeToCheck)) {
      const checked = await checkSource(work, source, overlays);
      all.push(request.suggest && checked.gaps.length > 0 ? await suggest(work, pending, checked) : checked);
    }
  }
  // A test runs once for each source that it loads.
  const tests = [...new Map(all.flatMap((each) => each.tests).map((test) => [keyOfTest(test), test])).values()];
  const errors = [...new Map(all.flatMap((each) => each.errors).map((error) => [error.message, error])).values()];
  return {
    sources: all.map((each) => ({ file: each.file, branches: each.branches, mutants: each.mutants })),
    ...totalStrength(all),
    gaps: all.flatMap(({ gaps }) => gaps).map(publicGap),
    suggestions: pending.files,
    results: resultsOf({ tests }),
    failures: failuresOf({ tests, errors }, all[0]?.file ?? ''),
    notes: all.flatMap(({ notes }) => notes),
    coverage: request.coverage ? await coverageOf(workspace, scopes, overlays, task) : undefined,
  };
}
