import { COMMON } from '../../model/subject/shape';
import { callGlobal, literal, newGlobal, type CallValue } from '../../model/test/value';

const OF_BYTES = /^(Buffer|Uint8Array)$/;

/** Undefined for a value that is no `Buffer` or `Uint8Array`. */
export function byteLengthOf({ callee, args: [content] }: CallValue): number | undefined {
  if (callee.module !== undefined || !OF_BYTES.test(callee.name)) return undefined;
  if (content?.kind !== 'literal') return content?.kind === 'array' ? content.items.length : undefined;
  return typeof content.value === 'number' ? content.value : Buffer.byteLength(String(content.value));
}

/** Whether it is made from its length alone, which the search must not vary like any number. */
export function isOfLength({ callee, args: [content] }: CallValue): boolean {
  return OF_BYTES.test(callee.name) && content?.kind === 'literal' && typeof content.value === 'number';
}

/** Bytes of the same class, where only their number matters, as it does for a key. */
export function zeroBytes({ callee, slot }: CallValue, length: number): CallValue {
  const args = [literal(length, COMMON.number)];
  return callee.name === 'Buffer' ? callGlobal('Buffer.alloc', args, slot) : newGlobal('Uint8Array', args, slot);
}
