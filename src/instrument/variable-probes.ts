import type { Node } from '@babel/types';
import getBindingIdentifiers from '@babel/types/lib/retrievers/getBindingIdentifiers';
import { SEARCH_GLOBAL } from '../model/subject/sites';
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

/** Lets the search put the module's top-level state back, so that every scenario starts as the first test of a file does. */
export function addVariableProbe(source: EditedSource): void {
  const declarations = source.program.body.map((statement) =>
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
  if (names.length + containers.length === 0) return;
  const restore = names.map((name, index) => `${name}=__utaSaved[${index}];`).join('');
  const save = `()=>{const __utaSaved=[${names.join(',')}];return()=>{${restore}};}`;
  source.edits.append(`\n;${SEARCH_GLOBAL}.variables(${save},[${containers.join(',')}]);\n`);
}
