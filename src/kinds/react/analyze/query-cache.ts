import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import { camelCase, wordsOf } from '../../../model/words/names';
import { member } from '../../dom/analyze/shapes';
import { calledName, callsIn, codeOf, nodesIn, symbolAt } from '../../dom/analyze/syntax';
import type { CachedEntry } from '../../dom/model/view';

const USES_CACHE = /^[gs]etQuer(y|ies)Data$/;
const DEEPEST = 8;

/** The texts that are written in a query's key, through constants, key factories and `queryOptions`. */
function wordsIn(checker: ts.TypeChecker, node: ts.Node | undefined, depth = 0): string[] {
  if (!node || depth > DEEPEST) return [];
  const inner = (other: ts.Node | undefined): string[] => wordsIn(checker, other, depth + 1);
  const keyIn = (code: ts.Node | undefined): ts.Node | undefined =>
    code && nodesIn(code, ts.isObjectLiteralElementLike).find(({ name }) => name?.getText() === 'queryKey');
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(inner);
  if (ts.isObjectLiteralExpression(node)) return depth === 0 ? inner(keyIn(node)) : [];
  if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) return wordsIn(checker, node.initializer, depth);
  if (ts.isShorthandPropertyAssignment(node)) return inner(codeOf(symbolAt(checker, node.name)));
  if (ts.isSpreadElement(node) || ts.isAsExpression(node) || ts.isCallExpression(node))
    return wordsIn(checker, node.expression, depth);
  if (ts.isFunctionLike(node)) return inner(nodesIn(node, ts.isArrayLiteralExpression)[0]);
  if (ts.isPropertyAccessExpression(node) && node.name.text === 'queryKey') {
    const owner = ts.isCallExpression(node.expression) ? node.expression.expression : node.expression;
    return inner(keyIn(codeOf(symbolAt(checker, owner))));
  }
  return ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? inner(codeOf(symbolAt(checker, node))) : [];
}

/** What the code takes an entry for: by the result, by its updater's parameter, or by what either is cast to. */
function typeOfEntry(checker: ts.TypeChecker, use: ts.CallExpression): ts.Type | undefined {
  const [, updater] = use.arguments;
  const updating =
    updater && ts.isFunctionLike(updater) ? [...updater.parameters, ...nodesIn(updater, ts.isAsExpression)] : [];
  const places = calledName(use) === 'getQueryData' ? [ts.isAsExpression(use.parent) ? use.parent : use] : updating;
  return places
    .map((place) => checker.getTypeAtLocation(place))
    .find((type) => !isUntyped(type))
    ?.getNonNullableType();
}

function flagsIn(code: readonly ts.Node[]): CachedEntry['flags'] {
  const flags = code
    .flatMap((each) => nodesIn(each, ts.isObjectLiteralExpression))
    .filter(({ properties }) => properties.some(ts.isSpreadAssignment))
    .flatMap(({ properties }) => properties.filter(ts.isPropertyAssignment))
    .filter(({ initializer }) => /^(true|false)$/.test(initializer.getText()));
  return Object.fromEntries(flags.map(({ name, initializer }) => [name.getText(), initializer.getText() === 'true']));
}

/** The entries of a query client's cache that the subject's own code reads or changes, as an optimistic update does. */
export function cachedEntries(
  builder: ShapeBuilder,
  ownCode: readonly ts.Node[],
): (CachedEntry & { member: Member })[] {
  const entries = ownCode
    .flatMap((code) => callsIn(code, USES_CACHE))
    .flatMap((use) => {
      const type = typeOfEntry(builder.checker, use);
      if (!type) return [];
      const words = wordsIn(builder.checker, use.arguments[0]);
      const typeName = builder.checker.isArrayType(type) ? undefined : (type.aliasSymbol ?? type.getSymbol())?.name;
      const input = camelCase([
        'cached',
        ...wordsOf(typeName && /^[A-Z]/.test(typeName) ? typeName : (words[0] ?? 'data')),
      ]);
      return [{ words, input, flags: flagsIn(ownCode), member: member(input, builder.idOf(type), true) }];
    });
  return entries.filter((entry, at) => entries.findIndex(({ input }) => input === entry.input) === at);
}
