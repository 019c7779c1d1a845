import { ts } from 'ts-morph';
import { findAll } from '../../fixes/editing/syntax';
import { blockAt } from '../../fixes/editing/tests';
import { applyEdits } from '../../model/location';

/** A test file with its suites and tests in the opposite order. Unlike a shuffle, that turns every pair of them round. */
export function withTestsReversed(scope: ts.Block | ts.SourceFile): string {
  const start = scope.statements.pos;
  const code = (statement: ts.Statement): string => {
    const block = blockAt(statement);
    const [body] = block?.isSuite ? findAll(block.callback, ts.isBlock) : [];
    if (!body) return statement.getText();
    const { pos, end } = body.statements;
    const offset = statement.getStart();
    return applyEdits(statement.getText(), [{ start: pos - offset, end: end - offset, text: withTestsReversed(body) }]);
  };
  const tests = scope.statements.filter(blockAt);
  const rest = applyEdits(
    scope.getSourceFile().text.slice(start, scope.statements.end),
    tests.map((test) => ({ start: test.getStart() - start, end: test.end - start, text: ';' })),
  );
  // They move to the end, below whatever their tables use.
  return [rest, ...tests.toReversed().map(code)].join('\n;');
}
