import type { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Reference } from '../../../model/test/reference';
import { constant, element, type Code } from '../../dom/model/code';
import { propsTypeOf } from './props';

/** The elements that HTML allows around the parts of a table. */
const HTML_PARENTS: Record<string, string[]> = {
  thead: ['table'],
  tbody: ['table'],
  tfoot: ['table'],
  caption: ['table'],
  tr: ['table', 'tbody'],
  td: ['table', 'tbody', 'tr'],
  th: ['table', 'thead', 'tr'],
  // Component libraries agree on these names.
  TableBody: ['table'],
  TableRow: ['table', 'tbody'],
  TableCell: ['table', 'tbody', 'tr'],
};

export function htmlParentsOf(tag: string): Code[] {
  return (Object.hasOwn(HTML_PARENTS, tag) ? HTML_PARENTS[tag]! : []).map((name) => element(name));
}

/**
 * What a part of a compound component may have to stand in, going by the names that its file exports:
 * `MenuItem` in `Menu`, or in `Menu` and `MenuContent`.
 */
export function parentsOf(builder: ShapeBuilder, name: string): Code[][] {
  const exports = [...builder.references.exportsOfFile(builder.file)];
  const opened = ([symbol, reference]: [ts.Symbol, Reference]): Code =>
    element(reference, propsTypeOf(builder.checker, symbol)?.getProperty('open') ? { open: constant(true) } : {});
  const roots = exports
    .filter(
      ([symbol, other]) => other.name !== name && name.startsWith(other.name) && propsTypeOf(builder.checker, symbol),
    )
    .toSorted(([, a], [, b]) => a.name.length - b.name.length);
  const chain = roots.flatMap((root) => [
    root,
    ...exports.filter(
      ([, other]) => other.name !== name && /^(Content|List)$/.test(other.name.replace(root[1].name, '')),
    ),
  ]);
  return chain.map((_, index) => chain.slice(0, index + 1).map(opened));
}
