import path from 'node:path';
import { sitesOf } from '../../instrument/instrument';
import { messageOf, UserError } from '../../model/errors';
import { keyOfTest } from '../../model/mutation-exchange';
import type { Goal, Mutant } from '../../model/sites';
import { counted } from '../../report/counted';
import { percentOf } from '../../report/coverage';
import type { RunOutcome } from '../../runners/runner';
import { skipReason } from '../bulk/skip-reason';
import type { Work } from '../changes/add-tests';
import { scopesFor, type Scope, type ScopedSource } from '../changes/scope';
import { requireSyntax } from '../changes/syntax-check';
import type { CheckRequest, CheckResult, Gap, Strength } from '../check-types';
import type { Share } from '../generation-types';
import { PendingFiles } from '../pending-files';
import { failuresOf, resultsOf } from '../report-items';
import { run } from '../run';
import type { Coverage } from '../run-types';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { runUnmutated } from './baselines';
import { withClosingTests } from './closing-tests';
import { branchGaps, mutantGaps, type Findings, type OpenGap } from './gaps';
import { survivorsAmong } from './kill-mutants';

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
  const testFiles = testsOf(source);
  const sites = sitesOf(text, file);
  const mutated = { ...work, file, sites, overlays };
  const unmutated = await runUnmutated(mutated, testFiles);
  const { baselines, disturbed } = unmutated;
  const failed = baselines.filter(({ test }) => test.status === 'failed' && !disturbed.includes(test));
  const records = unmutated.records.filter((record) => !failed.some((each) => each.record === record));
  const isWanted = ({ line }: Goal | Mutant): boolean => lines?.has(line) ?? true;
  const [reached, infecting] = [
    new Set(records.flatMap(({ goals }) => goals)),
    new Set(records.flatMap((each) => each.infecting)),
  ];
  const findings: Findings = { file, text, sites, reached, infecting, isWanted };

  const branches = [...sites.goals.keys()].filter(
    (id) => sites.goals[id]!.kind === 'branch' && isWanted(sites.goals[id]!),
  );
  const mutants = [...sites.mutants.keys()].filter(
    (id) => isWanted(sites.mutants[id]!) && !sites.mutants[id]!.inLogging,
  );
  const survivors = await survivorsAmong(mutated, mutants, testFiles, unmutated);
  const blocked = failed.filter(({ record }) => record?.wasBlocked).map(({ test }) => test);
  const skipped = unmutated.tests.filter(({ status }) => status === 'skipped');
  const leftOut = (tests: unknown[], why: string): string[] =>
    tests.length > 0 ? [`${path.basename(file)}: left out ${counted(tests.length, 'test')} ${why}.`] : [];
  return {
    file,
    branches: { covered: branches.filter((id) => reached.has(id)).length, total: branches.length },
    mutants: { covered: mutants.length - survivors.size, total: mutants.length },
    gaps: work.workspace.secrets
      .hideIn([...branchGaps(findings), ...mutantGaps(findings, survivors)])
      .sort((a, b) => a.line - b.line || a.column - b.column),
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

function sumOf(shares: Share[]): Share {
  const sum = (key: keyof Share): number => shares.reduce((total, share) => total + share[key], 0);
  return { covered: sum('covered'), total: sum('total') };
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
  const [branches, mutants] = [sumOf(all.map((each) => each.branches)), sumOf(all.map((each) => each.mutants))];
  // A test runs once for each source that it loads.
  const tests = [...new Map(all.flatMap((each) => each.tests).map((test) => [keyOfTest(test), test])).values()];
  const errors = [...new Map(all.flatMap((each) => each.errors).map((error) => [error.message, error])).values()];
  return {
    sources: all.map((each) => ({ file: each.file, branches: each.branches, mutants: each.mutants })),
    branches,
    mutants,
    score: percentOf(sumOf([branches, mutants])) ?? 100,
    gaps: all
      .flatMap(({ gaps }) => gaps)
      .map(({ kind, file, line, column, message, test }): Gap => ({ kind, file, line, column, message, test })),
    suggestions: pending.files,
    results: resultsOf({ tests }),
    failures: failuresOf({ tests, errors }, all[0]?.file ?? ''),
    notes: all.flatMap(({ notes }) => notes),
    coverage: request.coverage ? await coverageOf(workspace, scopes, overlays, task) : undefined,
  };
}
