import { deadMocks } from '../../fixes/repairs/follow-mocks';
import { nextRepair, passesIn } from '../../fixes/repairs/next-repair';
import type { Recommendation } from '../../model/trace/recommendation';
import { hasCall } from '../../model/trace/trace';
import type { RunResult } from '../run/run-types';
import type { Mending, Sighted } from './mending';
import type { Remark } from './update-types';

const MOST_REPAIRS = 60;

export function hasStatus({ tests }: RunResult, titles: string[] | undefined, status: 'passed' | 'failed'): boolean {
  return tests.some((test) => test.status === status && test.titles.join() === titles?.join());
}

async function followDeclarations(mending: Mending): Promise<Sighted<Remark>[]> {
  const { file } = mending;
  const remarks: Sighted<Remark>[] = [];
  const tried = new Set<string>();
  while (remarks.length < MOST_REPAIRS) {
    const context = await mending.repairContext();
    const { errorsAt, run } = context;
    const isWell = errorsAt.length + run.errors.length === 0 && run.tests.every(({ status }) => status !== 'failed');
    const repair = isWell && deadMocks(context).length === 0 ? undefined : await nextRepair(context, tried);
    if (!repair) break;
    remarks.push({ file, line: repair.line, column: 1, message: repair.summary, text: mending.text });
    mending.pending.add(repair.files);
  }
  return remarks;
}

function madeCall({ tests }: RunResult, { test: titles, offers }: Recommendation): boolean {
  const label = offers[0]!.target.call?.label;
  return tests.some(
    (test) => test.titles.join() === titles?.join() && hasCall(test.flow, (node) => node.label === label),
  );
}

/** Stubs the calls that make a test fail and that it did not make before the change. */
async function stubNewCalls(mending: Mending): Promise<Sighted<Remark>[]> {
  const remarks: Sighted<Remark>[] = [];
  const tried = new Set<string>();
  const identityOf = ({ test, offers }: Recommendation): string =>
    JSON.stringify([test, offers[0]?.target.call?.label]);
  let earlier: RunResult | undefined;
  while (remarks.length < MOST_REPAIRS) {
    const result = await mending.run();
    const advice = result.recommendations.find(
      (each) =>
        each.offers[0]?.fix === 'mock-it' && hasStatus(result, each.test, 'failed') && !tried.has(identityOf(each)),
    );
    if (!advice) break;
    tried.add(identityOf(advice));
    const { overlaysBefore, text } = mending;
    earlier ??= overlaysBefore && (await mending.runWith(overlaysBefore));
    const passedBefore = earlier !== undefined && hasStatus(earlier, advice.test, 'passed');
    const isNew = passedBefore && !madeCall(earlier!, advice);
    // A call that a passing test made before is part of what it tests, wherever that call now leads.
    if (!isNew && (advice.kind !== 'unstubbed-call' || passedBefore)) continue;
    const offer = advice.offers[0]!;
    const made = await mending.fix(offer);
    if (made instanceof Error || made.files.length === 0) continue;
    const { files: edits, selection } = made;
    const attempt = mending.pending.copy();
    attempt.add(edits);
    if (!isNew && passesIn(await mending.runWith(attempt.overlays)) <= passesIn(result)) continue;
    mending.pending.add(edits);
    const { file, line, column, test: titles } = advice;
    remarks.push({
      file,
      line,
      column,
      titles,
      text,
      message: `Stubbed the new call ${offer.target.call?.label}${selection ? ', with a value that is a guess' : ''}.`,
    });
  }
  return remarks;
}

/** Brings what a file sets up in line with the sources, and leaves what it expects. */
export async function repairSetUp(mending: Mending, isHelper: boolean): Promise<Sighted<Remark>[]> {
  return [...(await followDeclarations(mending)), ...(isHelper ? [] : await stubNewCalls(mending))];
}
