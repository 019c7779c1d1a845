import type { Node } from '@babel/types';
import getBindingIdentifiers from '@babel/types/lib/retrievers/getBindingIdentifiers';
import { isComponentFile, scriptBlocksOf } from '../model/source-format';
import { SEARCH_GLOBAL } from '../model/subject/sites';
import { isOfInstance } from './component-code';
import type { EditedSource } from './edited-source';
import { unwrapped } from './expressions';

const MAKES_CONTAINER = /^(New|Array|Object)Expression$/;

/** The names of what a statement makes that can hold state: a collection, an object, or a class with static fields. */
function containersOf(node: Node | null | undefined): string[] {
  if (node?.type === 'ClassDeclaration') return node.id && !node.declare ? [node.id.name] : [];
  if (node?.type !== 'VariableDeclaration') return [];
  return node.declarations.flatMap(({ id, init }) =>
    id.type === 'Identifier' && init && MAKES_CONTAINER.test(unwrapped(init).type) ? [id.name] : [],
  );
}

/** The statements that give a reactive value its first content again, through the setters that tell its readers. */
function resetsOf(source: EditedSource, node: Node | null | undefined): string[] {
  if (node?.type !== 'VariableDeclaration') return [];
  return node.declarations.flatMap(({ id, init }) => {
    const call = init && unwrapped(init);
    if (id.type !== 'Identifier' || call?.type !== 'CallExpression') return [];
    const [maker, first] = [
      source.textOf(call.callee),
      call.arguments[0] ? source.textOf(call.arguments[0]) : 'void 0',
    ];
    if (/^(shallowR|r)ef$/.test(maker)) return `${id.name}.value=(${first});`;
    if (maker !== 'reactive') return [];
    return first.startsWith('[') ? `${id.name}.splice(0,Infinity,...${first});` : `Object.assign(${id.name},${first});`;
  });
}

/** Lets the search put the module's top-level state back, so that every scenario starts as the first test of a file does. */
export function addVariableProbe(source: EditedSource): void {
  const declarations = source.program.body
    .filter((statement) => !isOfInstance(statement))
    .map((statement) =>
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration'
        ? statement.declaration
        : statement,
    );
  const names = declarations.flatMap((node) =>
    node?.type === 'VariableDeclaration' && /^(let|var)$/.test(node.kind) && !node.declare
      ? Object.keys(getBindingIdentifiers(node))
      : [],
  );
  const containers = declarations.flatMap(containersOf);
  const resets = declarations.flatMap((node) => resetsOf(source, node));
  if (names.length + containers.length + resets.length === 0) return;
  const restore = names.map((name, index) => `${name}=__utaSaved[${index}];`).join('') + resets.join('');
  const save = `()=>{const __utaSaved=[${names.join(',')}];return()=>{${restore}};}`;
  const probe = `\n;${SEARCH_GLOBAL}.variables(${save},[${containers.join(',')}]);\n`;
  const blocks = isComponentFile(source.file) ? scriptBlocksOf(source.text) : [];
  const block = blocks.find(({ attributes }) => !attributes.has('setup'));
  if (block) source.edits.appendRight(block.end, probe);
  else source.edits.append(probe);
}
