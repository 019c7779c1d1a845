import { ts } from 'ts-morph';
import { COMMON, type Member } from '../../../model/subject/shape';
import { sampleStrings } from '../../../model/words/samples';
import { URL_INPUT, type Input } from '../model/view';
import type { PackageUse } from './footprint';
import { nodesIn } from './syntax';

/** Where a subject without an address of its own starts, so that going to `/` shows as a navigation. */
export const START = '/start';

/** The names that code reads from the result of one call. */
function namesReadFrom(call: ts.Node): string[] {
  const { parent } = call;
  if (ts.isPropertyAccessExpression(parent)) return [parent.name.text];
  if (ts.isAsExpression(parent)) return namesReadFrom(parent);
  return ts.isVariableDeclaration(parent) ? namesReadThrough(parent.name) : [];
}

/** The members that code takes from a variable or a parameter. */
export function namesReadThrough(name: ts.BindingName): string[] {
  if (ts.isObjectBindingPattern(name)) return name.elements.map((each) => (each.propertyName ?? each.name).getText());
  return nodesIn(ts.findAncestor(name, ts.isFunctionLike) ?? name.parent, ts.isPropertyAccessExpression)
    .filter(({ expression }) => expression.getText() === name.getText())
    .map((access) => access.name.text);
}

/** The names that code reads from the results of a hook. */
export function namesReadBy(hook: string, uses: readonly PackageUse[]): string[] {
  return [...new Set(uses.filter(({ name }) => name === hook).flatMap(({ node }) => namesReadFrom(node.parent)))];
}

export function sampleFor(name: string): string {
  if (/redirect|next|return/i.test(name) && !/ur[il]$/i.test(name)) return '/settings';
  return encodeURIComponent(/(^id|Id|page)$/.test(name) ? '42' : sampleStrings(name)[0]!);
}

export function withQuery(path: string, query: readonly (readonly [key: string, value: string])[]): string {
  return query.length > 0 ? `${path}?${query.map((pair) => pair.join('=')).join('&')}` : path;
}

export function pathsIn(file: ts.SourceFile): string[] {
  return nodesIn(file, ts.isStringLiteral).flatMap(({ text }) => (/^\/[\w/-]+$/.test(text) ? [text] : []));
}

export function urlInput(fallback: string, others: readonly string[]): Input & Pick<Member, 'shape'> {
  const variants = [...new Set(others)].filter((each) => each !== fallback);
  return { name: URL_INPUT, type: ['string'], shape: COMMON.string, isOptional: true, fallback, variants };
}
