import type { Path } from './walk';

const DECLARES = /^(input|model|output|outputFromObservable|(view|content)Child(ren)?)$/;

/** The value of a field such as `name = input.required()`, which a framework's compiler finds by its spelling. */
export function isReadByCompiler({ node, parent, key }: Path): boolean {
  if (key !== 'value' || parent?.node.type !== 'ClassProperty' || node.type !== 'CallExpression') return false;
  const callee = node.callee.type === 'MemberExpression' ? node.callee.object : node.callee;
  return callee.type === 'Identifier' && DECLARES.test(callee.name);
}
