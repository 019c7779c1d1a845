import { ts } from 'ts-morph';
import { declarationOf, resolveAlias, visitAll } from '../../../analysis/compiler/symbols';
import { escapeRegExp } from '../../../model/words/text-patterns';

export function isHookName(name: string): boolean {
  return /^use([A-Z0-9]|$)/.test(name);
}

export function isComponentName(name: string): boolean {
  return /^[A-Z]/.test(name) && (name.length === 1 || /[a-z]/.test(name));
}

export function nodesIn<Found extends ts.Node>(code: ts.Node, is: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  visitAll(code, (node) => is(node) && found.push(node));
  return found;
}

export function tagsIn(code: ts.Node): ts.JsxOpeningLikeElement[] {
  return nodesIn(code, ts.isJsxOpeningLikeElement);
}

/** The last name of what is called, as `useContext` in `React.useContext(…)`, and `create` in `create<State>()(…)`. */
export function calledName({ expression }: ts.CallExpression): string {
  if (ts.isCallExpression(expression)) return calledName(expression);
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  return ts.isIdentifier(name) ? name.text : '';
}

export function callsIn(code: ts.Node, name: RegExp): ts.CallExpression[] {
  return nodesIn(code, ts.isCallExpression).filter((call) => name.test(calledName(call)));
}

/** What a name stands for, past every import. */
export function symbolAt(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && resolveAlias(checker, symbol);
}

/** The code that makes a value. For a destructured name, that is the whole variable declaration. */
export function codeOf(symbol: ts.Symbol | undefined): ts.Node | undefined {
  const declaration = symbol?.declarations?.findLast(ts.isFunctionDeclaration) ?? declarationOf(symbol);
  return declaration && ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
}

/** What a text that is written out, or a template, matches. */
export function patternOf(argument: ts.Expression | undefined): string | undefined {
  if (argument && ts.isStringLiteralLike(argument)) return `^${escapeRegExp(argument.text)}$`;
  if (!argument || !ts.isTemplateExpression(argument)) return undefined;
  const texts = [argument.head, ...argument.templateSpans.map(({ literal }) => literal)];
  return `^${texts.map(({ text }) => escapeRegExp(text)).join('.*')}$`;
}

/** The call whose result a variable holds. */
export function makingCallOf(code: ts.Node | undefined): ts.CallExpression | undefined {
  const value = code && ts.isVariableDeclaration(code) ? code.initializer : undefined;
  return value && ts.isCallExpression(value) ? value : undefined;
}
