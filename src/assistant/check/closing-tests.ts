import { ts } from 'ts-morph';
import { findTest, testsIn, titlesOf } from '../../fixes/editing/tests';
import type { MeasuredTest } from '../../model/exchange/search';
import { titlePattern } from '../../model/test/test-titles';
import { normalPath } from '../../project/files/paths';
import { addTests, type Work } from '../changes/add-tests';
import type { PendingFiles } from '../edits/pending-files';
import type { Gap } from './check-types';
import type { OpenGap } from './gaps';

function closes({ goals, kills }: Pick<MeasuredTest, 'goals' | 'kills'>, { goal, mutant }: OpenGap): boolean {
  return goal === undefined ? kills.includes(mutant) : goals.includes(goal);
}

/** Few tests that close all the gaps which any closes, in their own order. */
export function fewestClosing(tests: MeasuredTest[], gaps: OpenGap[]): MeasuredTest[] {
  const chosen = new Set<MeasuredTest>();
  for (let open = gaps; ;) {
    const worth = (test: MeasuredTest): number => open.filter((gap) => closes(test, gap)).length;
    const [best] = tests.filter(worth).sort((a, b) => worth(b) - worth(a));
    if (!best) return tests.filter((test) => chosen.has(test));
    chosen.add(best);
    open = open.filter((gap) => !closes(best, gap));
  }
}

/** The test may have moved into a suite with another title, and the newest of its name comes last. */
function testIn(source: ts.SourceFile, titles: string[]): Gap['test'] {
  const testLine = source.getLineStarts().length;
  const found =
    findTest(source, { test: titles, testLine }) ??
    testsIn(source).findLast((test) => new RegExp(`^${titlePattern(titlesOf(test).slice(-1))}$`).test(titles.at(-1)!));
  if (!found) return undefined;
  const statement = found.call.parent;
  const { character: margin } = source.getLineAndCharacterOfPosition(statement.getStart());
  const code = statement.getText().replace(new RegExp(`\\r?\\n[ \\t]{0,${margin}}`, 'g'), '\n');
  return { file: normalPath(source.fileName), titles, code };
}

/** Gives each gap the test that closes it, where the search finds one, and adds those tests to `pending`. The notes tell of dropped ones. */
export async function withClosingTests(
  work: Work,
  pending: PendingFiles,
  file: string,
  gaps: OpenGap[],
): Promise<{ gaps: OpenGap[]; notes: string[] }> {
  const pick = (tests: MeasuredTest[]): MeasuredTest[] => fewestClosing(tests, gaps);
  const { testFile, text, tests, reach = [], notes, dropped } = await addTests(work, pending, file, { pick });
  const source = ts.createSourceFile(testFile, text, ts.ScriptTarget.Latest, true);
  const closed = gaps.map((gap) => {
    const titles = tests[reach.findIndex((each) => closes(each, gap))];
    return { ...gap, test: titles && testIn(source, titles) };
  });
  return { gaps: closed, notes: dropped > 0 && closed.some(({ test }) => !test) ? notes : [] };
}
