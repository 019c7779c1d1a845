import { UserError } from '../../model/errors';
import { fingerprint } from '../../model/test/value';
import type { FileEdits, FixResult } from '../../model/trace/fix-offer';
import { alreadyDone, type FixContext, type DraftTest } from '../context';
import type { Draft } from '../editing/draft';
import { firstSound, withheld } from '../editing/verify';
import type { Answer } from './answers';
import { approachesTo, type Approach } from './approaches';
import { asGuess } from './guess-mark';
import { MockTrial, testsThatNeedFailure } from './mock-trial';
import { solvedValues } from './solved-answers';
import { answering, type StubRequest } from './stub-call';

/** Each costs a run of the file. */
const MOST_SOLVED = 8;

/** The first result that is not withheld. If all are, the first reason stands. */
export async function firstKept<T>(tries: (() => Promise<T>)[]): Promise<T> {
  const refusals: UserError[] = [];
  for (const attempt of tries) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refusals.push(error);
    }
  }
  throw refusals[0];
}

/** A stub that compiles, is hit and harms no other test, with how its own test fared. */
interface Tried {
  answer: Answer | undefined;
  files: FileEdits[];
  test: DraftTest;
  needsNextMock: boolean;
}

/** Tries answers until the test passes: those that its expectations call for, and then the likely ones. */
async function search(
  context: FixContext,
  { call, choices }: StubRequest,
  first: Tried,
  mustPass: boolean,
  attempt: (answer: Answer) => Promise<Tried | undefined>,
): Promise<Tried[]> {
  const isEnough = ({ test, needsNextMock }: Tried): boolean =>
    test.status === 'passed' || (needsNextMock && !mustPass);
  const all = [first];
  const seen = new Set<string>();
  const solved: Answer[] = [];
  let others: Answer[] | undefined;
  let solvedCount = 0;
  for (let last: Tried | undefined = first; !last || !isEnough(last);) {
    const { answer, test } = last ?? {};
    if (answer && test && (answer.does === 'return' || answer.does === 'resolve'))
      solved.push(...solvedValues(context, call.shapes, answer.value, test).map((value) => ({ ...answer, value })));
    const isSolved = solved.length > 0 && solvedCount++ < MOST_SOLVED;
    const next = isSolved ? solved.shift() : (others ??= choices!.others()).shift();
    if (!next) break;
    const key = next.does + fingerprint(next.value);
    last = seen.has(key) ? undefined : await attempt(next);
    seen.add(key);
    if (last) all.push(last);
  }
  return all;
}

async function stubBy(context: FixContext, asked: StubRequest, approach: Approach): Promise<FixResult> {
  const { call, choices } = asked;
  const request = approach.affectsFile ? { ...asked, failsIn: await testsThatNeedFailure(context, call) } : asked;
  const { label } = call.record;
  const trial = new MockTrial(context, call);
  const tried = (answer: Answer | undefined, files: FileEdits[]): Tried => ({
    answer,
    files,
    test: trial.after!,
    needsNextMock: trial.needsNextMock,
  });
  let chosen = -1;
  function* counted(): Iterable<Draft> {
    for (const draft of approach.attempts(request)) {
      chosen++;
      yield draft;
    }
  }
  const files = await firstSound(context, counted(), trial.demands);
  if (files.length === 0) return alreadyDone(`${label} is already mocked.`);
  const summary = `Mocked ${label}.`;
  if (!choices) return { files, summary };

  const mustPass = trial.before!.status === 'passed';
  const all = await search(context, request, tried(choices.first, files), mustPass, (answer) => {
    const sameWay = [...approach.attempts({ ...request, stubbing: answering(call, answer) })].slice(chosen, chosen + 1);
    return firstKept<Tried | undefined>([
      async () => tried(answer, await firstSound(context, sameWay, trial.demands)),
      async () => undefined,
    ]);
  });
  const last = all.at(-1)!;
  if (last.test.status === 'passed' || (last.needsNextMock && !mustPass)) return { files: last.files, summary };
  // It may pass only when it is not isolated.
  if (mustPass || context.target.passed) {
    throw withheld(
      `the test passes now and would fail with each answer tried for ${label}`,
      'Write the stub by hand, or choose "Mock it with a value that covers more code" and accept the new value.',
    );
  }
  const [furthest] = all.toSorted((a, b) => (b.test.assertions ?? 0) - (a.test.assertions ?? 0));
  return furthest!.answer && !call.record.discarded
    ? asGuess(context, { files: furthest!.files, summary })
    : { files, summary };
}

/** Stubs a call in the first way that compiles and is hit, with an answer that lets the test pass if one does. */
export function stub(context: FixContext, request: StubRequest): Promise<FixResult> {
  return firstKept(approachesTo(context, request.call).map((approach) => () => stubBy(context, request, approach)));
}
