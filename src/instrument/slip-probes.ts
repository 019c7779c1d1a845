import type { Node, ObjectExpression, Program } from '@babel/types';
import { REMOVED, SEARCH_GLOBAL as PROBE } from '../model/subject/sites';
import { isLoggingCall } from '../model/words/vocabulary';
import { keyName } from './call-probes-names';
import { isCall, isMember, unwrapped } from './expressions';
import { runsOnDemand, type SiteBuilder } from './site-builder';
import type { Path } from './walk';

const MOST_ENTRIES = 12;

function isPlainName(node: Node): boolean {
  if (!isMember(node)) return /^(Identifier|ThisExpression)$/.test(node.type);
  return isPlainName(node.object) && (!node.computed || isPlainName(node.property));
}

/** A mutant's copy of code has no probes, so it may call nothing that a test would stub. */
function isCopyable(text: string): boolean {
  return !/[\n`/]|\b(await|yield)\b/.test(text) && !text.replace(/\b(this\.\w+|Number)\(/g, '').includes('(');
}

/** Expressions with a part forgotten: `sum = price` for `sum += price`, `[item]` for `[...items, item]`, or one item too many. */
export function slipsOf({ source }: SiteBuilder, { node, parent }: Path): string[] {
  const textsOf = (parts: readonly (Node | null)[]): string[] => parts.map((part) => (part ? source.textOf(part) : ''));
  const slips = (): string[] => {
    if (node.type === 'AssignmentExpression' && node.operator === '+=')
      return [`(${textsOf([node.left, node.right]).join(' = ')})`];
    if (node.type === 'ArrayExpression' && node.elements.length > 1 && node.elements[0]?.type === 'SpreadElement')
      return [`[${textsOf(node.elements.slice(1)).join(', ')}]`];
    if (node.type === 'CallExpression' && /^Math\.(min|max)$/.test(source.textOf(node.callee)))
      return node.arguments.length === 2 && node.arguments.every(isPlainName) ? textsOf(node.arguments) : [];
    const call = parent?.node;
    const cuts = call && isCall(call) && /\.(slice|substring)$/.test(source.textOf(call.callee));
    return node.type === 'NumericLiteral' && node.value > 1 && cuts ? [String(node.value + 1)] : [];
  };
  return slips().filter((text) => isCopyable(text.replace(/^\(/, '')));
}

/** `matches(password, hash)` becomes `matches(...swap(mutant, password, hash))`. */
export function probeArgumentOrder(sites: SiteBuilder, path: Path): void {
  const { node } = path;
  if (!isCall(node) && node.type !== 'NewExpression') return;
  if (/^(super|require|import|Math\.(min|max)|Object\.is)$/.test(sites.source.textOf(node.callee))) return;
  const at = node.arguments.findIndex(
    (each, index, all) => index > 0 && isPlainName(each) && isPlainName(all[index - 1]!),
  );
  if (at < 0) return;
  const [first, second] = [node.arguments[at - 1]!, node.arguments[at]!];
  const pair = { ...first, end: second.end };
  const swapped = `${sites.source.textOf(second)}, ${sites.source.textOf(first)}`;
  for (const mutant of sites.mutants({ node: pair, parent: path, key: 'arguments' }, [swapped]))
    sites.source.wrap(pair, `...${PROBE}.swap(${mutant},`, ')');
}

/** An assignment or a call is left out. One that is alone in its block is left to the block's own mutant. */
export function probeRemoval(sites: SiteBuilder, path: Path): void {
  const { node, parent } = path;
  if (node.type !== 'ExpressionStatement' || parent?.node.type === 'LabeledStatement') return;
  if (parent?.node.type === 'BlockStatement' && parent.node.body.length === 1) return;
  const written = unwrapped(node.expression);
  const effect = written.type === 'AwaitExpression' ? unwrapped(written.argument) : written;
  const callee = isCall(effect) ? sites.source.textOf(effect.callee) : undefined;
  if (callee === undefined ? effect.type !== 'AssignmentExpression' : callee === 'super' || isLoggingCall(callee))
    return;
  for (const mutant of sites.mutants({ ...path, node: node.expression }, [REMOVED]))
    sites.source.wrap(node, `if(${PROBE}.on(${mutant}));else `, '');
}

/** The object literals that the module's constants hold, by name. */
function tablesOf({ body }: Program): Map<string, ObjectExpression> {
  const statements = body.map((each) => (each.type === 'ExportNamedDeclaration' && each.declaration) || each);
  const constants = statements.flatMap((each) =>
    each.type === 'VariableDeclaration' && each.kind === 'const' ? each.declarations : [],
  );
  return new Map(
    constants.flatMap(({ id, init }) => {
      const value = init && unwrapped(init);
      return id.type === 'Identifier' && value?.type === 'ObjectExpression' ? [[id.name, value] as const] : [];
    }),
  );
}

/** `RATES[zone]` becomes `RATES[entry(site, zone)]`, with a mutant for each entry that gives it another's value. */
export function tableProbes(sites: SiteBuilder): (path: Path) => void {
  const { source } = sites;
  const tables = tablesOf(source.program);
  const siteOfTable = new Map<ObjectExpression, number>();
  const siteOf = (table: ObjectExpression, use: Path): number => {
    const entries = table.properties.flatMap((each) => {
      const key = each.type === 'ObjectProperty' ? keyName(each.key, each.computed) : undefined;
      return each.type === 'ObjectProperty' && key !== undefined
        ? [{ key, node: each.value, text: source.textOf(each.value) }]
        : [];
    });
    const pairs = entries.flatMap((entry, index) => {
      const other = [...entries.slice(index), ...entries].find(({ text }) => text !== entry.text);
      return other && entries.length <= MOST_ENTRIES ? [{ entry, other }] : [];
    });
    const mutants = pairs.flatMap(({ entry, other }) => sites.mutants({ ...use, node: entry.node }, [other.text]));
    const site = sites.site([], mutants);
    sites.table.sites[site]!.entries = pairs.map(({ entry, other }) => [entry.key, other.key]);
    return site;
  };
  return (path) => {
    const { node, parent, key } = path;
    const access = parent?.node;
    if (key !== 'property' || !access || !isMember(access) || !access.computed || node.type.endsWith('Literal')) return;
    const table =
      access.object.type === 'Identifier' && !source.locals.at(access.object) && tables.get(access.object.name);
    if (!table || (parent.key === 'left' && parent.parent?.node.type === 'AssignmentExpression') || !runsOnDemand(path))
      return;
    if (!siteOfTable.has(table)) siteOfTable.set(table, siteOf(table, path));
    sites.through(node, 'entry', siteOfTable.get(table));
  };
}
