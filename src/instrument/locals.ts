import type { Node, Program } from '@babel/types';
import { walk } from './walk';

/** A variable inside a function. */
export interface Local {
  /** What a constant holds. */
  value?: Node;
}

interface Declared extends Local {
  name: string;
  scope: Node;
}

/** Finds the local variable that a name stands for, by the blocks around it. */
export class Locals {
  private readonly declared: Declared[] = [];

  constructor(program: Program) {
    walk(program, ({ node, parent }) => {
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
