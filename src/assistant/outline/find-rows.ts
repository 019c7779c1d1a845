import type { Node } from '@babel/types';

/** A row of an `it.each`, which is a test of its own. */
export interface WrittenRow {
  start: number;
  end: number;
  /** The table's title with this row's values. One that is no text is shown as its code. */
  label: string;
  /** The first text among its values. */
  caption?: string;
}

const SLOT = /%[%#$sdifjopO]|\$#|\$\w+(?:\.\w+)*/g;

function withoutCasts(node: Node): Node {
  const isWrapper =
    node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression' || node.type === 'ParenthesizedExpression';
  return isWrapper ? withoutCasts(node.expression) : node;
}

export function plainText(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  const isPlain = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlain ? node.quasis[0]?.value.cooked : undefined;
}

/** Undefined unless each element is written out. */
function elementsOf(node: Node): Node[] | undefined {
  const list = withoutCasts(node);
  if (list.type !== 'ArrayExpression') return undefined;
  const written = list.elements.filter((each) => each !== null).filter(({ type }) => type !== 'SpreadElement');
  return written.length === list.elements.length ? written : undefined;
}

function partsOf(node: Node): Map<string, Node> {
  const value = withoutCasts(node);
  if (value.type !== 'ObjectExpression') return new Map(elementsOf(value)?.map((each, at) => [String(at), each]));
  const plain = value.properties.filter((each) => each.type === 'ObjectProperty');
  return new Map(plain.map(({ key, value }) => [key.type === 'Identifier' ? key.name : (plainText(key) ?? ''), value]));
}

function labelOf(title: string, row: Node, index: number, text: string): string {
  const cells = elementsOf(row) ?? [row];
  const show = (cell: Node | undefined): string | undefined =>
    cell && (plainText(withoutCasts(cell)) ?? text.slice(cell.start!, cell.end!).replace(/\s+/g, ' '));
  const named = (slot: string): Node | undefined =>
    slot
      .slice(1)
      .split('.')
      .reduce<Node | undefined>((node, key) => node && partsOf(node).get(key), row);
  return title.replace(SLOT, (slot) => {
    if (slot === '%%') return '%';
    if (slot.endsWith('#')) return String(index);
    if (slot === '%$') return String(index + 1);
    return show(slot.startsWith('%') ? cells.shift() : named(slot)) ?? slot;
  });
}

/** The rows of a table that is written in its call. `callee` is the `it.each([…])` before the title. */
export function findRows(callee: Node, title: string, text: string): WrittenRow[] | undefined {
  const table = callee.type === 'CallExpression' ? callee.arguments[0] : undefined;
  const rows = table && elementsOf(table);
  if (!rows?.length) return undefined;
  return rows.map((row, index) => ({
    start: row.start!,
    end: row.end!,
    label: labelOf(title, row, index, text),
    caption: [row, ...partsOf(row).values()].map(plainText).find(Boolean),
  }));
}
