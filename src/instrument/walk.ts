import type { Node } from '@babel/types';

/** A node with the way down to it. */
export interface Path {
  node: Node;
  parent: Path | undefined;
  /** The property of the parent that holds the node. */
  key: string;
}

/** The only TypeScript nodes that hold code which runs. */
const RUNNING_TYPESCRIPT =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TS(TypeAssertion|ParameterProperty|ExportAssignment|ModuleDeclaration|ModuleBlock)$/;

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && typeof (value as Node).type === 'string';
}

function runs(node: Node): boolean {
  if ('declare' in node && node.declare) return false;
  return !node.type.startsWith('TS') || RUNNING_TYPESCRIPT.test(node.type);
}

export function forEachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key of Object.keys(node)) {
    const value: unknown = node[key as keyof Node];
    if (isNode(value)) visit(value, key);
    else if (Array.isArray(value)) for (const child of value) if (isNode(child)) visit(child, key);
  }
}

/** Visits every node that holds running code, parents first. Returning false skips a node's children. */
export function walk(node: Node, visit: (path: Path) => boolean | void, parent?: Path, key = ''): void {
  const path: Path = { node, parent, key };
  if (!runs(node) || visit(path) === false) return;
  forEachChild(node, (child, childKey) => walk(child, visit, path, childKey));
}
