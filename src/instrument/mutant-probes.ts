import type { Node } from '@babel/types';
import { SEARCH_GLOBAL as PROBE } from '../model/subject/sites';
import { regexpMutants } from './regexp-mutants';
import type { SiteBuilder } from './site-builder';
import { slipsOf } from './slip-probes';
import type { Path } from './walk';

/** Methods whose arguments teach the search something. */
const WATCHED = /^(includes|indexOf|lastIndexOf|split|has|get|test|exec|match|replace|replaceAll|search|parse)$/;
const SKIPPABLE = /^(trim|slice|substring|substr|filter|sort|toSorted|reverse|charAt|to(Upper|Lower)Case)$/;
const MIXED_UP = new Map([
  ['splice', 'slice'],
  ...[
    ['startsWith', 'endsWith'],
    ['toUpperCase', 'toLowerCase'],
    ['trimStart', 'trimEnd'],
    ['some', 'every'],
    ['min', 'max'],
    ['shift', 'pop'],
  ].flatMap(([one, other]) => [[one!, other!] as const, [other!, one!] as const]),
]);

/** The expression that a mutant puts in a node's place. */
function replacementsOf(sites: SiteBuilder, node: Node): string[] {
  switch (node.type) {
    case 'StringLiteral':
      return [node.value === '' ? '"mutated"' : '""'];
    case 'TemplateLiteral':
      return ['""'];
    case 'BooleanLiteral':
      return [String(!node.value)];
    case 'ArrayExpression':
      return [node.elements.length === 0 ? '["mutated"]' : '[]'];
    case 'ObjectExpression':
      return node.properties.length === 0 ? [] : ['{}'];
    case 'RegExpLiteral':
      return regexpMutants(node.pattern).map((pattern) => `/${pattern}/${node.flags}`);
    case 'UpdateExpression': {
      const target = sites.source.textOf(node.argument);
      const opposite = node.operator === '++' ? '--' : '++';
      return /^[\w$.#]+$/.test(target) ? [node.prefix ? opposite + target : target + opposite] : [];
    }
    default:
      return [];
  }
}

function mustStayAsWritten({ parent, key }: Path): boolean {
  const owner = parent!.node;
  if (key === 'key' || key === 'id' || key === 'exported' || key === 'local') return true;
  if (owner.type === 'TSAsExpression')
    return (
      owner.typeAnnotation.type === 'TSTypeReference' &&
      owner.typeAnnotation.typeName.type === 'Identifier' &&
      owner.typeAnnotation.typeName.name === 'const'
    );
  return (
    owner.type === 'CallExpression' &&
    (owner.callee.type === 'Import' || (owner.callee.type === 'Identifier' && owner.callee.name === 'require'))
  );
}

/** Mutants of literals, signs, negations, increments and compound assignments. */
export function probeMutableValue(sites: SiteBuilder, path: Path): void {
  const { node, parent, key } = path;
  if (!parent || mustStayAsWritten(path)) return;
  const owner = parent.node;
  const flips = owner.type === 'UnaryExpression' && owner.operator === '!';
  const negates =
    (owner.type === 'UnaryExpression' && owner.operator === '-') ||
    (owner.type === 'AssignmentExpression' && key === 'right' && /^[-+]=$/.test(owner.operator));
  for (const mutant of sites.mutants(path, flips || negates ? [flips ? '!' : '-'] : []))
    sites.through(node, flips ? 'flip' : 'negate', mutant);
  const replacements = [...replacementsOf(sites, node), ...slipsOf(sites, path)];
  sites.mutants(path, replacements).forEach((mutant, index) => {
    sites.source.wrap(node, `(${PROBE}.on(${mutant})?${replacements[index]}:`, ')');
  });
}

/** `text.includes(part)` becomes `method(site, text).includes(part)`, a stand-in that watches the call. */
export function probeMethod(sites: SiteBuilder, path: Path): void {
  const { node, parent, key } = path;
  const callee = parent?.node;
  if (
    key !== 'object' ||
    callee?.type !== 'MemberExpression' ||
    parent!.key !== 'callee' ||
    parent!.parent!.node.type !== 'CallExpression'
  )
    return;
  if (callee.computed || callee.property.type !== 'Identifier' || node.type === 'Super') return;
  const { name } = callee.property;
  // `-` skips the call.
  const replacements = [MIXED_UP.get(name) ?? [], SKIPPABLE.test(name) ? '-' : []].flat();
  if (replacements.length > 0 || WATCHED.test(name))
    sites.through(node, 'method', sites.site([], sites.mutants(path, replacements), name));
}
