import { ts } from 'ts-morph';
import { calleeOf } from '../../analysis/boundary/traced';
import { withCasts, withoutCasts } from '../../analysis/syntax/casts';
import { printKey, quote } from '../../render/values/syntax';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { calledName, contains, findAll, rootOf } from '../editing/syntax';
import { hooksOf, scopesOf, type Block } from '../editing/tests';
import type { SourceCall } from './source-call';

export function propertyNamed(literal: ts.ObjectLiteralExpression, name: string): ts.PropertyAssignment | undefined {
  return literal.properties
    .filter(ts.isPropertyAssignment)
    .find((each) => each.name.getText().replace(/['"]/g, '') === name);
}

/** The object literals that a test can be using, the nearest first. */
function visibleLiterals(test: Block): ts.ObjectLiteralExpression[] {
  const declarations = scopesOf(test.call).flatMap(({ statements }) =>
    statements.filter((each) => ts.isVariableStatement(each) || ts.isFunctionDeclaration(each)),
  );
  const places = [
    test.callback,
    ...hooksOf(test.call, /^before(Each|All)?$/).map(({ callback }) => callback),
    ...declarations,
  ];
  return places.flatMap((place) => findAll(place, ts.isObjectLiteralExpression));
}

/** Such as `['deps', 'mailer']` for the inner literal of `deps = { mailer: {} }`. */
function pathTo(literal: ts.Expression): string[] | undefined {
  const { parent } = withCasts(literal);
  if (ts.isVariableDeclaration(parent)) return [parent.name.getText()];
  if (ts.isBinaryExpression(parent) && ts.isIdentifier(parent.left)) return [parent.left.text];
  const outer = ts.isPropertyAssignment(parent) ? pathTo(parent.parent) : undefined;
  return outer && [...outer, (parent as ts.PropertyAssignment).name.getText()];
}

/** The literal that made the double which got the call: by the variable that held it, or else by the type that it poses as. */
export function literalOfDouble(
  { checker }: FixContext,
  test: Block,
  { record, node, name }: SourceCall,
): ts.ObjectLiteralExpression | undefined {
  const literals = visibleLiterals(test);
  const paths = record.reach?.receiver.map((path) => path.join('.')) ?? [];
  const member = checker.getSymbolAtLocation(withoutCasts(calleeOf(node)))?.declarations?.[0];
  const posesAsReceiver = (literal: ts.Expression): boolean => {
    const types = [checker.getTypeAtLocation(withCasts(literal)), checker.getContextualType(withCasts(literal))];
    return member !== undefined && types.some((type) => type?.getProperty(name)?.declarations?.[0] === member);
  };
  return (
    literals.find((literal) => paths.includes(pathTo(literal)?.join('.') ?? '')) ??
    literals.find(posesAsReceiver) ??
    literals.find((literal) => propertyNamed(literal, name))
  );
}

/** The `vi.fn()` or `sinon.stub()` that a literal has for a member, while it has no stub. */
export function bareMockIn(literal: ts.ObjectLiteralExpression, name: string): ts.Expression | undefined {
  const value = propertyNamed(literal, name)?.initializer;
  return value &&
    ts.isCallExpression(value) &&
    value.arguments.length === 0 &&
    rootOf(value) &&
    /^(fn|stub)$/.test(calledName(value) ?? '')
    ? value
    : undefined;
}

/** A literal that holds a mock is too unlike its type for a single cast, unless it has every member. */
export function loosenCast(draft: Draft, literal: ts.ObjectLiteralExpression): void {
  const { parent } = literal;
  if (!ts.isAsExpression(parent) || /^(unknown|any|const|Partial<.*)$/s.test(parent.type.getText())) return;
  const members = draft.context.checker.getTypeAtLocation(parent).getProperties();
  if (members.length > literal.properties.length + 1)
    draft.replaceText(parent.type.getStart(), parent.type.getStart(), 'unknown as ');
}

/** Gives a shared double a mock for one more member, in its declared `Pick<…>` too. */
export function addBareMock(draft: Draft, literal: ts.ObjectLiteralExpression, name: string, newMock: string): void {
  draft.addProperty(literal, printKey(name), newMock);
  loosenCast(draft, literal);
  const { parent } = withCasts(literal);
  const variable = ts.isBinaryExpression(parent)
    ? draft.context.checker.getSymbolAtLocation(parent.left)?.valueDeclaration
    : parent;
  const type =
    variable && ts.isVariableDeclaration(variable) && contains(draft.file, variable) ? variable.type : undefined;
  const pick =
    type && findAll(type, ts.isTypeReferenceNode).find(({ typeName }) => /^(Pick|Record)$/.test(typeName.getText()));
  const keys = pick?.typeArguments?.[pick.typeName.getText() === 'Pick' ? 1 : 0];
  if (keys && !new RegExp(`['"]${name.replaceAll('$', '\\$')}['"]`).test(keys.getText())) {
    draft.replaceRange(keys.end, keys.end, quote(name), (text) => ` | ${text}`);
  }
}
