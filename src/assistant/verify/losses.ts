import path from 'node:path';
import { sitesOf } from '../../instrument/instrument';
import { gistOf } from '../../model/errors';
import { ACCIDENT_TEXT } from '../../model/test/assertion';
import { runUnmutated, type Baseline, type Unmutated } from '../check/baselines';
import type { Strength } from '../check/check-types';
import { branchGaps, mutantGap, mutantGaps, type OpenGap } from '../check/gaps';
import { survivorsAmong } from '../check/kill-mutants';
import type { Mutated } from '../check/mutation-run';
import { measureSource, type Measured } from '../check/strength';
import { currentText } from '../edits/files';
import type { Setting } from './candidate';
import { quotedTitle, type Problem } from './verify-types';

/** The goals and mutants of one source that some tests have to do with. */
export interface Touched {
  goals: number[];
  mutants: number[];
}

/** What the tests do to one source, and what their earlier versions did besides. */
export interface Compared extends Strength {
  file: string;
  losses: Problem[];
  lost: OpenGap[];
  /** What neither version has. */
  gaps: OpenGap[];
  /** What each test reaches, whether it passes or not. */
  reach: (Touched & { titles: string[] })[];
  /** The test files that run some of its code in a test. */
  runBy: Set<string>;
  notes: string[];
}

/** A test that fails on a result still ran its case, and deleting it loses that. One that crashed ran it by accident. */
function counts({ test, record }: Baseline): boolean {
  return test.status === 'passed' || (!record?.wasBlocked && !ACCIDENT_TEXT.test(test.errors[0]?.message ?? ''));
}

function reachOf({ test, record }: Baseline): Compared['reach'][number] {
  return { titles: test.titles, goals: record?.goals ?? [], mutants: record?.infecting ?? [] };
}

function lossOf(gap: OpenGap, earlier: Baseline | undefined): Problem {
  const { file, line, column } = gap;
  const test = earlier?.test;
  const who = test ? `The earlier ${quotedTitle(test.titles)}` : 'The earlier version';
  const aside = test?.status === 'failed' ? ', though it fails on the source as it is now' : '';
  return {
    kind: gap.kind === 'branch' ? 'lost-branch' : 'lost-mutant',
    ...{ file, line, column },
    message: `${gap.message} ${who} did${aside}.`,
    earlierTest: test && { file: test.file, line: test.location?.line ?? 1, titles: test.titles },
  };
}

/** Compares versions of the tests of one source with their earlier version. Both run on the source as it is now. */
export class Comparison {
  private readonly mutated: Mutated;
  private readonly text: string;
  private before: Unmutated | undefined;
  /** The mutants that the earlier version was tried on, and those of them that it kills. */
  private readonly tried = new Set<number>();
  private readonly killers = new Map<number, Baseline | undefined>();

  constructor(
    { workspace, task, project, overlays }: Setting,
    file: string,
    private readonly earlier: Record<string, string>,
  ) {
    this.text = currentText(file, overlays)!;
    this.mutated = { workspace, task, scope: { project }, file, sites: sitesOf(this.text, file), overlays };
  }

  async with(texts: Record<string, string>): Promise<Compared> {
    const files = Object.keys(texts);
    const now = await measureSource(this.under(texts), this.text, files);
    const older = files.filter((file) => file in this.earlier);
    const hasChanged = older.some((file) => this.earlier[file] !== texts[file]);
    const lost = hasChanged ? await this.lostSince(older, now, now.failed.map(reachOf)) : new Map<OpenGap, Baseline>();
    const isLost = (gap: OpenGap): boolean =>
      [...lost.keys()].some(({ goal, mutant }) => goal === gap.goal && mutant === gap.mutant);
    const [unloaded] = this.before?.tests.length === 0 ? this.before.errors : [];
    const name = path.basename(this.mutated.file);
    return {
      file: this.mutated.file,
      branches: now.branches,
      mutants: now.mutants,
      losses: [...lost].map(([gap, test]) => lossOf(gap, test)).sort((a, b) => a.line - b.line || a.column - b.column),
      lost: [...lost.keys()],
      gaps: now.gaps.filter((gap) => !isLost(gap)),
      reach: now.unmutated.baselines.map(reachOf),
      runBy: new Set(now.unmutated.records.flatMap(({ file, titles, goals }) => (titles && goals.length ? file : []))),
      notes: unloaded
        ? [`The earlier tests of ${name} do not load, so no loss can show: ${gistOf(unloaded.message)}.`]
        : [],
    };
  }

  private under(texts: Record<string, string>): Mutated {
    return { ...this.mutated, overlays: { ...this.mutated.overlays, ...texts } };
  }

  /** What a failing test reaches is not called lost as well, since mending that test may bring it back. */
  private async lostSince(
    files: string[],
    now: Measured,
    failing: Touched[],
  ): Promise<Map<OpenGap, Baseline | undefined>> {
    const mutated = this.under(this.earlier);
    const before = (this.before ??= await runUnmutated(mutated, files));
    const excused = (key: keyof Touched, id: number): boolean => failing.some((each) => each[key].includes(id));

    const witnesses = before.baselines.filter(counts);
    // Of the tests that reach a place, the one that reaches least else is the one that is about it.
    witnesses.sort((a, b) => (a.record?.goals.length ?? 0) - (b.record?.goals.length ?? 0));
    const records = [...witnesses.map(({ record }) => record), ...before.records.filter(({ titles }) => !titles)];
    const reached = records.flatMap((record) => record?.goals ?? []).filter((id) => !excused('goals', id));
    const wanted = new Set<object>(reached.map((id) => mutated.sites.goals[id]!));
    const branches = branchGaps({ ...now.findings, isWanted: (goal) => wanted.has(goal) });

    const open = [...now.survivors].filter((id) => !excused('mutants', id));
    const untried = open.filter((id) => !this.tried.has(id));
    if (untried.length > 0) {
      const { survivors, killers } = await survivorsAmong(mutated, untried, files, before);
      for (const id of untried) this.tried.add(id);
      for (const id of untried) if (!survivors.has(id)) this.killers.set(id, killers.get(id));
    }
    const revived = open.filter((id) => this.killers.has(id));
    // Those in code that no test runs any more are told by the loss of that code.
    const mutants =
      branches.length > 0 ? mutantGaps(now.findings, revived) : revived.map((id) => mutantGap(now.findings, id));
    return new Map([
      ...branches.map((gap) => [gap, witnesses.find(({ record }) => record?.goals.includes(gap.goal!))] as const),
      ...mutants.map((gap) => [gap, this.killers.get(gap.mutant!)] as const),
    ]);
  }
}
