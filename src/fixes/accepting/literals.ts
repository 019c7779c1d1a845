import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/casts';
import { literalOf } from '../../analysis/literals';
import type { Expected } from '../../model/scenario';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import { quote } from '../../render/values/syntax';
import type { Draft } from '../editing/draft';
import { calledName, findAll, gist } from '../editing/syntax';

export const COMPARES_PART = /^(toMatchObject|include|objectContaining|match|assertMatches)$/;

/** Changes only the literals that differ, so that the rest of what the user wrote stays. */
export function updateValue(draft: Draft, wrapped: ts.Expression, now: Expected, inPart = false): void {
  const node = withoutCasts(wrapped);
  const text = (): string => new ExpectedPrinter(draft.dialect, String).value(now);
  if (ts.isCallExpression(node) && COMPARES_PART.test(calledName(node) ?? '') && node.arguments[0])
    return updateValue(draft, node.arguments[0], now, true);
  if (ts.isArrayLiteralExpression(node) && now.kind === 'array' && now.items.length === node.elements.length) {
    return node.elements.forEach((element, index) => updateValue(draft, element, now.items[index]!, inPart));
  }
  if (ts.isObjectLiteralExpression(node) && now.kind === 'object') {
    const entries = new Map(now.entries);
    const keys = node.properties.map(({ name }) => name?.getText().replace(/['"]/g, '') ?? '');
    if (keys.every((key) => entries.has(key)) && (inPart || keys.length === entries.size)) {
      return node.properties.forEach(
        (each, index) =>
          ts.isPropertyAssignment(each) && updateValue(draft, each.initializer, entries.get(keys[index]!)!, inPart),
      );
    }
  }
  const isSame =
    now.kind === 'literal' && literalOf(node)
      ? Object.is(literalOf(node)!.value, now.value)
      : gist(node.getText()) === gist(text());
  const isWritten = !ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node);
  if (!isSame && (isWritten || node.getText() === 'undefined')) draft.replace(node, text());
}

export function updateError(draft: Draft, args: ts.Expression[], now: Expected): void {
  if (now.kind !== 'error') return;
  const message = args.flatMap((each) =>
    findAll(each, (node) => ts.isStringLiteralLike(node) || ts.isRegularExpressionLiteral(node)),
  )[0];
  const className = args.map((each) => (ts.isNewExpression(each) ? each.expression : each)).find(ts.isIdentifier);
  if (message) draft.replace(message, quote(now.message));
  if (className && /Error$/.test(className.text) && className.text !== now.className)
    draft.replace(className, now.className);
}
