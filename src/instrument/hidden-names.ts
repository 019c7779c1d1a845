import type { Node } from '@babel/types';
import type { HiddenName } from '../model/sites';
import { escapeRegExp } from '../model/text-patterns';
import type { EditedSource } from './edited-source';
import { isMember } from './expressions';
import { heldBy, propertyOf } from './name-of';
import { walk } from './walk';

function namesIn(source: EditedSource, code: Node, found: Map<string, boolean>, seen: Set<Node>): void {
  walk(code, ({ node, parent, key }) => {
    if (
      isMember(node) &&
      node.object.type === 'ThisExpression' &&
      source.locals.isPrivate(source.textOf(node.property))
    )
      found.set(propertyOf(source, node), true);
    const isLabel = key === 'property' && parent !== undefined && isMember(parent.node) && !parent.node.computed;
    if (node.type !== 'Identifier' || isLabel || !source.locals.at(node)) return;
    found.set(node.name.replace(/^_+(?=.)/, ''), false);
    const held = heldBy(source, node);
    if (held && !seen.has(held)) namesIn(source, held, found, seen.add(held));
  });
}

/** The hidden names in the phrase for a piece of code. */
export function hiddenNames(source: EditedSource, code: Node, phrase: string): HiddenName[] {
  const found = new Map<string, boolean>();
  namesIn(source, code, found, new Set());
  return [...found]
    .map(([name, isMember]) => ({ name, isMember }))
    .filter(({ name }) => new RegExp(`(?<![\\w$."])${escapeRegExp(name)}(?![\\w$])`).test(phrase));
}
