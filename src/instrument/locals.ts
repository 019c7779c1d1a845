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
  if (node.type === 'ClassMethod') return node.accessibility === 'private';
  if (node.type === 'FunctionDeclaration') return exportsInPlace && !parent!.node.type.startsWith('Export');
  return key === 'arguments' || node.type === 'ClassPrivateMethod';
}

/** Finds the local variable that a name stands for, by the blocks around it. */
export class Locals {
  private readonly declared: Declared[] = [];

  constructor(program: Program) {
    const exportsInPlace = program.body.some(
      (each) => 'declaration' in each && each.declaration?.type !== 'Identifier' && each.declaration,
    );
    walk(program, ({ node, parent, key }) => {
      if (key === 'params' && node.type === 'Identifier' && isHidden(parent!, exportsInPlace))
        this.declared.push({ name: node.name, scope: parent!.node });
      if (
        node.type !== 'VariableDeclarator' ||
        node.id.type !== 'Identifier' ||
        parent?.node.type !== 'VariableDeclaration'
      )
        return;
      const scope = parent.parent!.node;
      if (scope.type === 'Program' || scope.type === 'ExportNamedDeclaration') return;
      const value = parent.node.kind === 'const' && node.init ? node.init : undefined;
      this.declared.push({ name: node.id.name, scope, value });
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
