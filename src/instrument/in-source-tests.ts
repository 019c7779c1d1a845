import type { Node } from '@babel/types';

/** `if (import.meta.vitest) { … }`, which holds a source's own tests and is no part of its code. */
export function isInSourceTests(node: Node): boolean {
  if (node.type !== 'IfStatement' || node.test.type !== 'MemberExpression') return false;
  const { object, property } = node.test;
  return object.type === 'MetaProperty' && property.type === 'Identifier' && property.name === 'vitest';
}
