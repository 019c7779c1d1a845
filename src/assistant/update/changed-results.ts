import { retitle } from '../../fixes/accepting/stale-titles';
import { editsOf } from '../../fixes/editing/verify';
import { retirements } from '../../fixes/repairs/retire-tests';
import type { Recommendation } from '../../model/recommendation';
import { REMOVED, type ChangedResult } from '../update-types';
import type { Mending, Sighted } from './mending';
import { hasStatus } from './repair-set-up';

/** A test stops at its first failed assertion, so each round shows the next. */
const MOST_ROUNDS = 25;
const CANNOT_REWRITE = 'The expectation is not written out in the test. Change it by hand.';
const IS_SNAPSHOT = "It is a snapshot. Update it with the runner's -u.";

/** Skips the tests of what no longer exists. One that still passes is left alone, whatever the types say. */
async function retireTests(mending: Mending): Promise<Sighted<ChangedResult>[]> {
  const { file } = mending;
  const changes: Sighted<ChangedResult>[] = [];
  const tried = new Set<string>();
  for (;;) {
    const result = await mending.run();
    const retirement = retirements(await mending.repairContext()).find(({ name }) => !tried.has(name));
    if (!retirement) return changes;
    const { name, tests, draft } = retirement;
    tried.add(name);
    if (tests.some(({ titles }) => hasStatus(result, titles, 'passed'))) continue;
    const change = { file, column: 1, was: name, now: REMOVED, status: 'accepted' as const, text: mending.text };
    const rewrite = mending.pending.add((await editsOf([draft])).files);
    changes.push(...tests.map((test) => ({ ...change, ...test, rewrite })));
  }
}

async function accept(
  mending: Mending,
  advice: Recommendation,
  isSnapshot: boolean,
): Promise<Pick<ChangedResult, 'status' | 'reason' | 'rewrite'>> {
  const offer = advice.offers.find(({ fix }) => fix === 'accept-new-value');
  const edits = offer && (await mending.editsFor(offer));
  if (Array.isArray(edits) && edits.length > 0) return { status: 'accepted', rewrite: mending.pending.add(edits) };
  const reason = edits instanceof Error ? edits.message : CANNOT_REWRITE;
  return { status: 'manual', reason: isSnapshot ? IS_SNAPSHOT : reason };
}

async function acceptValues(mending: Mending): Promise<Sighted<ChangedResult>[]> {
  const changes: Sighted<ChangedResult>[] = [];
  const stuck = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { text } = mending;
    const { recommendations, tests } = await mending.run();
    const open = recommendations.filter(({ change, test }) => change && !stuck.has(test!.join()));
    if (open.length === 0) break;
    for (const advice of open) {
      const { file, line, column, change, test: titles = [] } = advice;
      mending.work.task.progress(`Looking at the changed result of "${titles.at(-1)}"`);
      const [error] = tests.find((test) => test.titles.join() === titles.join())?.errors ?? [];
      const outcome = await accept(mending, advice, /snapshot/i.test(error?.message.split('\n')[0] ?? ''));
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
    const retitling = change.rewrite && retitle(await mending.fixContext(), change);
    const step = retitling ? mending.pending.add((await editsOf([retitling.draft])).files) : [];
    all.push(retitling ? { ...change, newTitle: retitling.title, rewrite: [...change.rewrite!, ...step] } : change);
  }
  return all;
}

/** Rewrites every expectation that can be, in `mending`, and lists them all. */
export async function acceptChangedResults(mending: Mending): Promise<Sighted<ChangedResult>[]> {
  return [...(await retireTests(mending)), ...(await retitled(mending, await acceptValues(mending)))];
}
