import type { ts } from 'ts-morph';
import { retitle } from '../../fixes/accepting/stale-titles';
import { codeBehind } from '../../fixes/editing/locals';
import { lineOf } from '../../fixes/editing/syntax';
import { findTest } from '../../fixes/editing/tests';
import { firstSound } from '../../fixes/editing/verify';
import { retirements } from '../../fixes/repairs/retire-tests';
import type { FixResult, FixTarget } from '../../model/trace/fix-offer';
import type { Recommendation } from '../../model/trace/recommendation';
import { orReason, type Mending, type Sighted } from './mending';
import { REMOVED, type ChangedResult } from './update-types';
import { newTypeErrors } from './what-remains';

/** A test stops at its first failed assertion, so each round shows the next. */
const MOST_ROUNDS = 25;

/** Skips the tests of what no longer exists. */
async function retireTests(mending: Mending): Promise<Sighted<ChangedResult>[]> {
  const { file } = mending;
  const changes: Sighted<ChangedResult>[] = [];
  const tried = new Set<string>();
  for (;;) {
    const context = await mending.repairContext();
    const retirement = retirements(context).find(({ name }) => !tried.has(name));
    if (!retirement) return changes;
    const { name, mayNowBe, tests, draft } = retirement;
    tried.add(name);
    const change = { file, column: 1, was: name, now: REMOVED, text: mending.text };
    const files = mayNowBe
      ? new Error(`It may be ${mayNowBe} now, which gives other results. Rename it in the tests, or delete them.`)
      : await orReason(firstSound(context, [draft]));
    const outcome = outcomeOf(mending, files instanceof Error ? files : { files });
    changes.push(...tests.map((test) => ({ ...change, ...test, ...outcome })));
  }
}

type Outcome = Pick<ChangedResult, 'status' | 'reason' | 'rewrite' | 'note'>;

function outcomeOf(mending: Mending, made: Pick<FixResult, 'files' | 'note'> | Error): Outcome {
  if (made instanceof Error) return { status: 'manual', reason: made.message };
  if (made.files.length === 0) return { status: 'manual', reason: 'The test fails only in some runs.' };
  return { status: 'accepted', rewrite: mending.pending.add(made.files), note: made.note };
}

/** Whether the change has brought a type error into the test or its set-up. */
async function isUnfit(mending: Mending, target: FixTarget): Promise<boolean> {
  const errors = await newTypeErrors(mending);
  if (errors.length === 0) return false;
  const { file } = await mending.fixContext();
  const test = findTest(file, target);
  const holdsError = (part: ts.Node): boolean =>
    errors.some(({ line }) => lineOf(part) <= line && line <= file.getLineAndCharacterOfPosition(part.end).line + 1);
  return test !== undefined && codeBehind(test).some(holdsError);
}

async function accept(mending: Mending, { offers, change }: Recommendation): Promise<Outcome> {
  const offer = offers.find(({ fix }) => fix === 'accept-new-value');
  if (!offer) return { status: 'manual', reason: change!.leftBecause };
  if (await isUnfit(mending, offer.target))
    return { status: 'manual', reason: 'The test no longer compiles, so its input may not fit. Correct that first.' };
  return outcomeOf(mending, await mending.fix(offer));
}

async function acceptValues(mending: Mending, listed: readonly ChangedResult[]): Promise<Sighted<ChangedResult>[]> {
  const changes: Sighted<ChangedResult>[] = [];
  const stuck = new Set(listed.map(({ titles }) => titles.join()));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { text } = mending;
    const { recommendations } = await mending.run();
    const open = recommendations.filter(({ change, test }) => change && !stuck.has(test!.join()));
    if (open.length === 0) break;
    for (const advice of open) {
      const { file, line, column, change, test: titles = [] } = advice;
      mending.work.task.progress(`Looking at the changed result of "${titles.at(-1)}"`);
      const outcome = await accept(mending, advice);
      // An earlier rewrite of this round may have changed the assertion that the rows of a table share.
      if (outcome.status === 'manual' && mending.text !== text) continue;
      if (outcome.status === 'manual') stuck.add(titles.join());
      changes.push({ file, line, column, titles, was: change!.old, now: change!.new, text, ...outcome });
    }
  }
  return changes;
}

/** Last of all, since it is by their titles that tests are found. */
async function retitled(mending: Mending, changes: Sighted<ChangedResult>[]): Promise<Sighted<ChangedResult>[]> {
  const all: Sighted<ChangedResult>[] = [];
  for (const change of changes) {
    const context = change.rewrite && (await mending.fixContext());
    const retitling = context && retitle(context, change);
    const files = retitling && (await orReason(firstSound(context, [retitling.draft])));
    const step = Array.isArray(files) && mending.pending.add(files);
    all.push(step ? { ...change, newTitle: retitling!.title, rewrite: [...change.rewrite!, ...step] } : change);
  }
  return all;
}

/** Rewrites every expectation that can be, in `mending`, and lists them all. */
export async function acceptChangedResults(mending: Mending): Promise<Sighted<ChangedResult>[]> {
  const retired = await retireTests(mending);
  return [...retired, ...(await retitled(mending, await acceptValues(mending, retired)))];
}
