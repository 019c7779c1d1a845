import { UserError } from './errors';

/** Parsers and our own readers recurse, and the stack ends not far beyond this. */
const DEEPEST = 500;

export class NestedTooDeeply extends UserError {
  constructor(file: string) {
    super(
      `${file} nests its code too deeply to be read: the limit is ${DEEPEST} levels, or about 200 of brackets.`,
      'Split the longest expression or chain of "else if" in it.',
    );
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/** Goes through a syntax tree level by level, which takes no stack. */
export function isNestedTooDeeply<Node>(
  root: Node,
  forEachChild: (node: Node, visit: (child: Node) => void) => void,
): boolean {
  let level = [root];
  for (let depth = 0; level.length > 0 && depth <= DEEPEST; depth++) {
    const next: Node[] = [];
    const add = (child: Node): void => void next.push(child);
    for (const node of level) forEachChild(node, add);
    level = next;
  }
  return level.length > 0;
}
