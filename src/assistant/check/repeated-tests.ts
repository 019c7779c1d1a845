import type { Node, Statement } from '@babel/types';
import { isInSourceTests } from '../../instrument/in-source-tests';
import { parseProgram } from '../../instrument/parse';
import { walk } from '../../instrument/walk';
import { applyEdits } from '../../model/location';
import { findTests, type WrittenTest } from '../outline/find-tests';

function holds({ start, end }: Node, test: WrittenTest): boolean {
  return start! <= test.start && test.end <= end!;
}

/** A loop around such a block would count as code of the source. */
function outOfInSourceBlock(statement: Statement): Statement[] {
  if (statement.type !== 'IfStatement' || !isInSourceTests(statement)) return [statement];
  return statement.consequent.type === 'BlockStatement' ? statement.consequent.body : [statement.consequent];
}

function withLoops(text: string, loops: [statement: Node, times: number][]): string {
  return applyEdits(
    text,
    loops.map(([{ start, end }, times]) => ({
      start: start!,
      end: end!,
      text: `{for (let utaTurn = 0; utaTurn < ${times}; utaTurn++) {${text.slice(start!, end!)}}}`,
    })),
  );
}

/** A test file that declares its top-level suites and tests several times, under the same titles and on the same lines. */
export function withSuitesRepeated(text: string, file: string, times: number): string {
  const tests = findTests(text, file);
  const declaring = parseProgram(text, file)
    .body.flatMap(outOfInSourceBlock)
    .filter((statement) => !statement.type.endsWith('Declaration') && tests.some((test) => holds(statement, test)));
  return withLoops(
    text,
    declaring.map((statement) => [statement, times]),
  );
}

/** A test file that declares some tests several times in a row. `times` has the count for a line of each such test. */
export function withTestsRepeated(text: string, file: string, times: [line: number, times: number][]): string {
  const tests = findTests(text, file).filter(({ isSuite }) => !isSuite);
  const innermost = new Map<WrittenTest, Node>();
  walk(parseProgram(text, file), ({ node }) => {
    if (node.type === 'ExpressionStatement') for (const test of tests) if (holds(node, test)) innermost.set(test, node);
  });
  const loops = [...new Set(innermost.values())].flatMap((statement): [Node, number][] => {
    const { start, end } = statement.loc!;
    const counts = times.filter(([line]) => start.line <= line && line <= end.line).map(([, count]) => count);
    return counts.length > 0 ? [[statement, Math.max(...counts)]] : [];
  });
  const isOutermost = ([inner]: [Node, number]): boolean =>
    !loops.some(([outer]) => outer !== inner && outer.start! <= inner.start! && inner.end! <= outer.end!);
  return withLoops(text, loops.filter(isOutermost));
}
