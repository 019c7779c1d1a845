import type { Node, Program } from '@babel/types';
import getBindingIdentifiers from '@babel/types/lib/retrievers/getBindingIdentifiers';
import { SEARCH_GLOBAL as PROBE } from '../model/sites';
import type { SiteBuilder } from './site-builder';
import type { Source } from './source';
import { walk, type Path } from './walk';

function isRequire(node: Node | null | undefined): boolean {
  if (node?.type === 'MemberExpression') return isRequire(node.object);
  return node?.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
}

/** The names that a file imports, and the globals that lead outside. */
export function importedNames(program: Program): Set<string> {
  const names = program.body.flatMap((statement): string[] => {
    if (statement.type === 'ImportDeclaration') return statement.specifiers.map((specifier) => specifier.local.name);
    if (statement.type === 'TSImportEqualsDeclaration') return [statement.id.name];
    if (statement.type !== 'VariableDeclaration') return [];
    return statement.declarations
      .filter(({ init }) => isRequire(init))
      .flatMap(({ id }) => Object.keys(getBindingIdentifiers(id)));
  });
  return new Set([...names, 'fetch', 'crypto']);
}

function namesOf(node: Node): string[] | undefined {
  if (node.type === 'Identifier') return [node.name];
  if (node.type !== 'MemberExpression' || node.computed || node.property.type !== 'Identifier') return undefined;
  const owner = namesOf(node.object);
  return owner && [...owner, node.property.name];
}

/** The text that names what a node stores a value in, and that value. */
function storageOf(source: Source, node: Node): [holder: string, value: Node | null | undefined] | undefined {
  if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier') return [node.id.name, node.init];
  if (node.type === 'AssignmentExpression') return [source.textOf(node.left), node.right];
  const isField = node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty';
  return isField ? [`this.${source.textOf(node.key)}`, node.value] : undefined;
}

/** The variables and fields in which a file keeps an instance that it makes of an imported class, with that class. */
export function instanceHolders(source: Source, imported: ReadonlySet<string>): Map<string, string> {
  const holders = new Map<string, string>();
  walk(source.program, ({ node }) => {
    const [holder, value] = storageOf(source, node) ?? [];
    const names = value?.type === 'NewExpression' ? namesOf(value.callee) : undefined;
    if (names && imported.has(names[0]!)) holders.set(holder!, names.join('.'));
  });
  return holders;
}

/** Whether the function here is called, at once or through `promisify`. */
function isCalled({ parent, key }: Path): boolean {
  const call = parent?.node;
  if (call?.type !== 'CallExpression' && call?.type !== 'NewExpression') return false;
  return key === 'callee' || namesOf(call.callee)?.at(-1) === 'promisify';
}

/** Routes a call of an import through the runtime, which can stub it. Returns whether the node belongs to such a callee. */
export function probeSeam(sites: SiteBuilder, path: Path, imported: ReadonlySet<string>): boolean {
  const isOwner = path.key === 'object' && isCalled(path.parent!);
  if (!isOwner && !isCalled(path)) return false;
  const callee = isOwner ? path.parent! : path;
  const names = namesOf(callee.node);
  if (!names || !imported.has(names[0]!)) return false;
  const key = JSON.stringify((callee.parent!.node.type === 'NewExpression' ? 'new ' : '') + names.join('.'));
  if (isOwner) sites.source.wrap(path.node, `(${PROBE}.seamOn(${key},`, `,${JSON.stringify(names.at(-1))}))`);
  else if (names.length === 1) sites.source.wrap(path.node, `(${PROBE}.seam(${key},`, '))');
  return true;
}

/** Routes a method call on such an instance through the runtime, as a call of the class's prototype. */
export function probeInstanceSeam(sites: SiteBuilder, path: Path, holders: ReadonlyMap<string, string>): void {
  const callee = path.parent?.node;
  if (path.key !== 'object' || path.parent!.key !== 'callee' || callee?.type !== 'MemberExpression') return;
  const className = holders.get(sites.source.textOf(path.node));
  if (className === undefined || callee.computed || callee.property.type !== 'Identifier') return;
  const member = callee.property.name;
  const key = JSON.stringify(`${className}.prototype.${member}`);
  sites.source.wrap(path.node, `(${PROBE}.seamOnInstance(${key},`, `,${JSON.stringify(member)},${className}))`);
}
