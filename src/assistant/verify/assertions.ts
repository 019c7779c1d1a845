import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { contains, findAll, rootOf, usesIn } from '../../fixes/editing/syntax';

/** An `expect(…)` with its chain, or a call of `assert`. */
export interface Assertion {
  whole: ts.Expression;
  actual: ts.Expression;
  /** The arguments of its matcher. */
  expected: readonly ts.Expression[];
}

function chainAround(node: ts.Expression): ts.Expression {
  const { parent } = node;
  const goesOn = (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent)) && parent.expression === node;
  return goesOn ? chainAround(parent) : node;
}

export function assertionsIn(code: ts.Node): Assertion[] {
  return findAll(code, ts.isCallExpression).flatMap((call) => {
    const [actual, ...rest] = call.arguments;
    const callee = call.expression.getText();
    if (actual && /^(\w+\.)?assert(\.\w+)*$/.test(callee)) return { whole: call, actual, expected: rest };
    if (!actual || !/^expect(\.soft)?$/.test(callee)) return [];
    const whole = chainAround(call);
    return { whole, actual, expected: whole !== call && ts.isCallExpression(whole) ? whole.arguments : [] };
  });
}

function isConstant(node: ts.Expression): boolean {
  const value = withoutCasts(node);
  return ts.isLiteralExpression(value) || /^(true|false|null|undefined)$/.test(value.getText());
}

/** Why an assertion holds whatever the code does, as a clause. Undefined for one that can fail. */
export function whyEmpty({ whole, actual, expected }: Assertion): string | undefined {
  const isOfExpect = rootOf(whole)?.text === 'expect';
  const lastName = /\.(\w+)(\(\))?$/.exec(whole.getText());
  if (isOfExpect && whole === actual.parent) return 'has no matcher';
  if (isOfExpect && /^to[A-Z]/.test(lastName?.[1] ?? '') && !lastName![2]) return 'never calls its matcher';
  if (/InlineSnapshot$/.test(lastName?.[1] ?? '')) return 'has no snapshot yet';
  if ([actual, ...expected].every(isConstant)) return 'is about a constant';
  const isItself = ts.isIdentifier(actual) && expected.length === 1 && expected[0]!.getText() === actual.text;
  return isItself ? 'compares a value with itself' : undefined;
}

/** The expected values, and the constants and helpers that serve only to make them. */
export function expectationsIn(test: ts.SourceFile): ts.Node[] {
  const found: ts.Node[] = assertionsIn(test).flatMap(({ expected }) => expected);
  const uses = usesIn(test);
  const declarations = findAll(test, (node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node));
  // What a declaration uses mostly stands above it.
  for (const declaration of declarations.toReversed()) {
    const scope = ts.findAncestor(declaration, (node) => ts.isBlock(node) || ts.isSourceFile(node))!;
    const own = uses.filter((use) => use.text === declaration.name?.getText() && contains(scope, use));
    if (own.length > 0 && own.every((use) => found.some((each) => contains(each, use)))) found.push(declaration);
  }
  return found;
}
