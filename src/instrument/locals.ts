import type { Node, Program } from '@babel/types';
import { walk, type Path } from './walk';

/** A variable inside a function. */
export interface Local {
  /** What a constant holds. */
  value?: Node;
}

interface Declared extends Local {
  name: string;
  scope: Node;
}

/** Whether no test calls the function itself, and so none shows the names of its parameters. */
function isHidden({ node, parent, key }: Path, exportsInPlace: boolean): boolean {
  if (node.type === 'ClassMethod') return isPrivate(node);
  const holder = parent?.node.type === 'VariableDeclarator' ? parent.parent!.parent : parent;
  if (node.type === 'FunctionDeclaration' || holder !== parent)
    return exportsInPlace && !holder!.node.type.startsWith('Export');
  return key === 'arguments' || node.type === 'ClassPrivateMethod';
}

function isPrivate(node: Node): boolean {
  return 'accessibility' in node && (node.accessibility === 'private' || node.accessibility === 'protected');
}

/** What a name or a pattern declares. */
function namesOf(node: Node | null | undefined): string[] {
  if (node?.type === 'ObjectPattern')
    return node.properties.flatMap((each) => namesOf(each.type === 'RestElement' ? each : each.value));
  if (node?.type === 'ArrayPattern') return node.elements.flatMap(namesOf);
  if (node?.type === 'AssignmentPattern') return namesOf(node.left);
  if (node?.type === 'RestElement') return namesOf(node.argument);
  if (node?.type === 'TSParameterProperty') return namesOf(node.parameter);
  return node?.type === 'Identifier' ? [node.name] : [];
}

/** Finds the local variable that a name stands for, by the blocks around it. */
export class Locals {
  private readonly declared: Declared[] = [];

  constructor(program: Program) {
    const exportsInPlace = program.body.some(
      (each) => 'declaration' in each && each.declaration?.type !== 'Identifier' && each.declaration,
    );
    const declare = (pattern: Node, scope: Node, value?: Node): void =>
      void this.declared.push(...namesOf(pattern).map((name) => ({ name, scope, value })));
    walk(program, ({ node, parent, key }) => {
      if (key === 'params' && isHidden(parent!, exportsInPlace)) declare(node, parent!.node);
      if (node.type !== 'VariableDeclarator' || parent?.node.type !== 'VariableDeclaration') return;
      const scope = parent.parent!.node;
      if (scope.type === 'Program' || scope.type === 'ExportNamedDeclaration') return;
      const isPlainConstant = parent.node.kind === 'const' && node.id.type === 'Identifier';
      declare(node.id, scope, (isPlainConstant && node.init) || undefined);
    });
  }

  at(node: Node): Local | undefined {
    if (node.type !== 'Identifier') return undefined;
    return this.declared.findLast(
      ({ name, scope, value }) =>
        name === node.name &&
        scope.start! <= node.start! &&
        node.end! <= scope.end! &&
        (value?.end ?? 0) <= node.start!,
    );
  }
}
