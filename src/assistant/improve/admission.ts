import { isUnparsable } from '../../instrument/parse';
import type { Location } from '../../model/location';
import { HIDDEN } from '../../model/words/secrets';
import { formatCode } from '../../project/conventions/format';
import type { Setting } from '../verify/candidate';
import { Gate, NO_VERDICT } from '../verify/gate';
import { quotedTitle, type Problem } from '../verify/verify-types';
import { assembled } from './assemble';
import type { Suspicions } from './suspicions';
import { Version, type Case } from './version';

/** Each costs a whole pass through the gate. */
const MOST_TRIES = 4;

/** A reason why a version cannot be taken as it is. */
export type Fault = Location & Pick<Problem, 'message' | 'test' | 'earlierTest' | 'mismatch'> & { kind: string };

function isLoss({ kind }: Fault): boolean {
  return kind.startsWith('lost-');
}

/** Puts texts of one test file through the gate, each once, and lays them out as that file is. */
export class Examiner {
  private readonly gate: Gate;
  private readonly judged = new Map<string, Version>();
  private isFormatted: boolean | undefined;

  constructor(
    private readonly setting: Setting,
    source: string,
    private readonly file: string,
    private readonly originalText: string,
  ) {
    this.gate = new Gate(setting, originalText ? { [file]: originalText } : {}, source);
  }

  async judge(text: string): Promise<Version> {
    const { file, gate, judged } = this;
    if (!judged.has(text))
      judged.set(text, new Version(file, text, text ? await gate.judge({ [file]: text }) : NO_VERDICT));
    return judged.get(text)!;
  }

  /** A file that the formatter would change is a person's, whose layout a model keeps better than the formatter. */
  async laidOut(text: string): Promise<string> {
    const { originalText: like, file, setting } = this;
    const format = (code: string): Promise<string> => formatCode(setting.project, file, code, { like });
    this.isFormatted ??= (await format(like).catch(() => undefined)) === like;
    const result = this.isFormatted ? await format(text).catch(() => text) : text;
    return result.replace(/\r?\n/g, like.includes('\r\n') ? '\r\n' : '\n');
  }
}

/** Decides how much of a model's file may be kept. */
export class Admission {
  constructor(
    private readonly examiner: Examiner,
    private readonly original: Version,
    private readonly suspicions: Suspicions,
  ) {}

  /** What is wrong with a version and was not with the original. In a model's code, a warning is as bad as a problem. */
  faultsOf(version: Version): Fault[] {
    const { file, text, verdict } = version;
    const keyOf = ({ kind, test, message }: Fault): string => JSON.stringify([kind, test ?? message]);
    const known = [...this.original.verdict.problems, ...this.original.verdict.warnings].map(keyOf);
    const isKnown = (fault: Fault): boolean =>
      known.includes(keyOf(fault)) && (!fault.test || version.casesAt(fault).every((each) => this.original.has(each)));
    const marks = text.split('\n').flatMap((line, index) => {
      const message = `${HIDDEN} stands for a secret. Leave its line as it was, or use an invented value.`;
      const isNew = line.includes(HIDDEN) && !this.original.text.includes(line.trim());
      return isNew ? { kind: 'hidden', file, line: index + 1, column: 1, message } : [];
    });
    const givenIn = this.suspicions.givenIn(version).map(({ lines: [line], path, runs: [test] }) => ({
      ...{ kind: 'gives-in', file, line, column: 1, test },
      message: `${quotedTitle(path)} now expects what the code gives, after it had expected something else.`,
    }));
    const skipped = verdict.tests
      .filter(({ status }) => status === 'skipped')
      .map(({ titles: test, location }) => ({
        ...{ kind: 'skipped', file, line: location?.line ?? 1, column: 1, test },
        message: `${quotedTitle(test)} does not run.`,
      }))
      .filter((fault) => !version.casesAt(fault).every((each) => this.original.has(each)));
    return [
      ...[...verdict.problems, ...verdict.warnings].filter((each) => !isKnown(each)),
      ...marks,
      ...givenIn,
      ...skipped,
    ];
  }

  /**
   * Takes out the tests at fault, and puts back the original's tests that had their titles or had what is lost.
   * The result has no fault, or only losses. Undefined when a fault lies in what the tests share.
   */
  async salvage(proposal: Version): Promise<Version | undefined> {
    const { original } = this;
    const [dropped, restored, unfit] = [new Set<Case>(), new Set<Case>(), new Set<Case>()];
    const namesakesIn = ({ cases }: Version, { path }: Case): Case[] =>
      cases.filter((each) => each.path.join() === path.join());
    let tries = 0;
    const restore = (test: Case): void => {
      // A failing test hides the losses around it, so each try may bring back others that fail. The last only takes out.
      if (unfit.has(test) || tries === MOST_TRIES - 1) return;
      restored.add(test);
      for (const each of namesakesIn(proposal, test)) dropped.add(each);
    };
    let [version, best] = [proposal, undefined as Version | undefined];
    for (; ; tries++) {
      const faults = this.faultsOf(version);
      if (faults.every(isLoss)) best = version;
      if (faults.length === 0 || tries === MOST_TRIES) return best;
      for (const fault of faults.filter((each) => !isLoss(each))) {
        const culprits = version.casesAt(fault);
        if (culprits.length === 0) return best;
        for (const { key, given, claims } of culprits) {
          // It stands in one of the model's suites now, so its titles may be others.
          const back = [...restored].find((each) => each.given === given && each.claims === claims);
          if (back && restored.delete(back)) unfit.add(back);
          const own = proposal.cases.filter((each) => each.key === key);
          for (const each of own) dropped.add(each);
          for (const each of own.flatMap((test) => namesakesIn(original, test))) restore(each);
        }
      }
      for (const { earlierTest } of faults)
        if (earlierTest) original.casesAt({ test: earlierTest.titles, line: earlierTest.line }).forEach(restore);
      const text = await this.rebuilt(proposal, [...dropped], [...restored]);
      if (text === undefined || text === version.text) return best;
      version = await this.examiner.judge(text);
    }
  }

  private async rebuilt(proposal: Version, dropped: Case[], restored: Case[]): Promise<string | undefined> {
    try {
      return await this.examiner.laidOut(assembled(proposal, dropped, this.original, restored));
    } catch (error) {
      // A test that is no statement of its own, as in `rows.map((row) => it(…))`, cannot be cut out.
      if (isUnparsable(error)) return undefined;
      throw error;
    }
  }
}
