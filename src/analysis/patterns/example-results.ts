import { ts } from 'ts-morph';
import { isFreeName, parseCode, unparenthesized } from './expressions';

const MARK = /^(=>|->|→|⇒|==>|>|returns?\b:?|results?:|outputs?:|logs?:)\s*/i;
const ASSERTS = /^assert\.(strictEqual|equal|deepEqual|deepStrictEqual)$/;

/** What an example says that an expression gives. */
export interface StatedResult {
  actual: ts.Expression;
  expected: ts.Expression | 'throws';
}

/** Whether it is a value written out, as opposed to prose that happens to parse. */
function isData(node: ts.Node): boolean {
  if (isFreeName(node))
    return (ts.isNewExpression(node.parent) ? /^(Date|Map|Set)$/ : /^(undefined|NaN|Infinity)$/).test(node.text);
  if (ts.isBinaryExpression(node) || ts.isCallExpression(node) || ts.isFunctionLike(node)) return false;
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isTaggedTemplateExpression(node))
    return false;
  if (ts.isClassExpression(node) || ts.isDeleteExpression(node) || node.kind === ts.SyntaxKind.ThisKeyword)
    return false;
  return !ts.forEachChild(node, (child) => !isData(child));
}

/** The expression that a text is, if it is a value written out. */
export function dataIn(text: string): ts.Expression | undefined {
  const { source, problem } = parseCode(`(${text.replace(/[;.]\s*$/, '')}\n)`);
  const [statement] = source.statements;
  const isOne = !problem && source.statements.length === 1 && ts.isExpressionStatement(statement!);
  return isOne && isData(statement.expression) ? unparenthesized(statement.expression) : undefined;
}

/** The result in the comments after a statement: on its line, or below it after a mark such as `=>`. */
function resultAfter(statement: ts.Statement): StatedResult['expected'] | undefined {
  const { text } = statement.getSourceFile();
  const [comments = ''] = /^\s*(\/\/.*\s*)+/.exec(text.slice(statement.end)) ?? [];
  const lines = comments
    .trim()
    .split('\n')
    .map((line) => line.trim().replace(/^\/\/\s*/, ''));
  if (!MARK.test(lines[0]!) && !/^[ \t]*\/\//.test(comments)) return undefined;
  lines[0] = lines[0]!.replace(MARK, '');
  if (/^throws\b/i.test(lines[0])) return 'throws';
  const candidates = [
    // Backticks around a result are mostly Markdown.
    /^`(.+)`$/.exec(lines[0])?.[1] ?? lines[0],
    ...lines.map((_, index) => lines.slice(0, index + 1).join('\n')),
    lines[0].replace(/\s+\([^()]*\)$/, ''),
  ];
  return candidates.map(dataIn).find(Boolean);
}

/** `expression` is what the statement evaluates. */
export function statedResult(statement: ts.Statement, expression: ts.Expression): StatedResult | undefined {
  const call = ts.isCallExpression(expression) ? expression : undefined;
  const [first, second] = call?.arguments ?? [];
  const callee = call?.expression;
  if (first && second && ASSERTS.test(callee!.getText()))
    return isData(second) ? { actual: first, expected: second } : undefined;
  if (first && ts.isPropertyAccessExpression(callee!) && /^to(Be|Equal|StrictEqual)$/.test(callee.name.text)) {
    const inner = callee.expression;
    const actual =
      ts.isCallExpression(inner) && inner.expression.getText() === 'expect' ? inner.arguments[0] : undefined;
    return actual && isData(first) ? { actual, expected: first } : undefined;
  }
  const expected = resultAfter(statement);
  return expected && { actual: first && !second && callee!.getText() === 'console.log' ? first : expression, expected };
}
