import type { CallExpression, Node, OptionalCallExpression } from '@babel/types';
import { isMechanical } from '../model/words/vocabulary';
import type { EditedSource } from './edited-source';
import { isCall, isMember, unwrapped } from './expressions';

const LONGEST_NAME = 40;
const CONVERTS_ARGUMENT = /^(String|Number|Boolean|Object\.(keys|values|entries)|Array\.from)$/;
const CONVERTS_OWNER = /^(trim|toLowerCase|toUpperCase|toString|valueOf|getTime|map)$/;

/** What a local constant holds, once awaited. */
export function heldBy(source: EditedSource, node: Node): Node | undefined {
  const value = source.locals.at(node)?.value;
  const held = value && unwrapped(value);
  return held?.type === 'AwaitExpression' ? unwrapped(held.argument) : held;
}

/** The value that a call only converts, as `id` in `String(id)` and in `id.toString()`. */
function operandOf(
  source: EditedSource,
  { callee, arguments: [first] }: CallExpression | OptionalCallExpression,
): Node | undefined {
  if (CONVERTS_ARGUMENT.test(source.textOf(callee))) return first;
  return isMember(callee) && CONVERTS_OWNER.test(source.textOf(callee.property)) ? callee.object : undefined;
}

export function propertyOf(source: EditedSource, { property }: { property: Node }): string {
  return source.textOf(property).replace(/^#?_*(?=.)/, '');
}

/** A short name for an expression: `this.options?.maxSize` is `options.maxSize`. */
export function nameOf(source: EditedSource, wrapped: Node): string {
  const node = unwrapped(wrapped);
  if (node.type === 'Identifier') {
    const value = isMechanical(node.name) ? heldBy(source, node) : undefined;
    return value && (isMember(value) || isCall(value)) ? nameOf(source, value) : node.name.replace(/^_+(?=.)/, '');
  }
  if (node.type === 'ThisExpression') return 'it';
  if (node.type === 'UnaryExpression' && node.operator === 'void') return 'undefined';
  if (node.type === 'AwaitExpression') return nameOf(source, node.argument);
  if (node.type === 'LogicalExpression' && unwrapped(node.right).type.endsWith('Literal'))
    return nameOf(source, node.left);
  if (node.type === 'AssignmentExpression') return nameOf(source, node.left);
  if (node.type === 'StringLiteral') return `"${node.value.slice(0, LONGEST_NAME)}"`;
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0)
    return `"${node.quasis[0]!.value.raw.slice(0, LONGEST_NAME)}"`;
  if (isMember(node)) {
    const owner = nameOf(source, node.object);
    if (node.computed) return `${owner}[${nameOf(source, node.property)}]`;
    const property = propertyOf(source, node);
    if (property === 'length' && owner.endsWith('.filter'))
      return `the number of matches in ${owner.replace(/\.\w+$/, '')}`;
    if (property === 'length' && owner.endsWith('.split'))
      return `the number of parts in ${owner.replace(/\.\w+$/, '')}`;
    const object = unwrapped(node.object);
    const held = object.type === 'Identifier' && isMechanical(object.name) ? heldBy(source, object) : undefined;
    // What a call gave has no name of its own.
    const isOfAnswer = held !== undefined && isCall(held) && owner === nameOf(source, held.callee);
    if (isOfAnswer && isMechanical(property)) return `the ${property} from ${owner.replace(/.*\./, '')}`;
    if ((isOfAnswer || owner.startsWith('the entry for ')) && !/^(length|size)$/.test(property)) return property;
    return object.type === 'ThisExpression' ? property : `${owner.replace(/^[\w$]+\.(?=[\w$]+$)/, '')}.${property}`;
  }
  if (isCall(node)) {
    const [first] = node.arguments;
    const operand = operandOf(source, node);
    if (operand) return nameOf(source, operand);
    const callee = nameOf(source, node.callee);
    if (first?.type === 'StringLiteral' && /(^|\.)get\w*$/.test(callee)) return first.value;
    if (/\.get$/.test(callee) && first) return `the entry for ${nameOf(source, first)}`;
    if (/\.char(Code)?At$/.test(callee)) return `a character of ${callee.replace(/\.\w+$/, '')}`;
    if (callee === 'Date.now') return 'now';
    const owner = isMember(node.callee) ? unwrapped(node.callee.object) : undefined;
    if (owner && isCall(owner) && /\.(digest|count|size)$/.test(callee)) return `the ${callee.replace(/.*\./, '')}`;
    return callee;
  }
  const text = source
    .textOf(node)
    .replace(/\bthis\.#?_?/g, '')
    .replaceAll('Date.now()', 'now')
    .replace(/\s+/g, ' ');
  return text.length > LONGEST_NAME ? 'the value' : text;
}
