import type { Primitive } from '../../model/subject/shape';
import { RESULT } from '../../model/test/module-mock';
import { isIdentifier, isKeyword, symbolIn } from '../../model/words/names';
import { DAY_MS, PINNED_NOW } from '../../model/words/samples';

const NEAR_NOW_MS = 5 * 365 * DAY_MS;
const ESCAPES: Record<string, string> = { '\\': '\\\\', "'": "\\'", '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A string literal in which nothing is invisible. Private-use characters are escaped too, which keeps marks.ts sound. */
export function quote(text: string): string {
  const escape = (character: string): string => ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `'${text.replace(/[\\'\p{C}\p{Zl}\p{Zp}\p{M}]|(?! )\p{Zs}/gu, escape)}'`;
}

export function printPrimitive(value: Primitive): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** As `printPrimitive`, but a time in milliseconds reads as its date. */
export function printLiteral(value: Primitive): string {
  const isTime = Number.isInteger(value) && Math.abs(Number(value) - PINNED_NOW) < NEAR_NOW_MS;
  return isTime ? `Date.parse('${new Date(Number(value)).toISOString()}')` : printPrimitive(value);
}

export function access(owner: string, member: string | number): string {
  if (typeof member === 'number') return `${owner}[${member}]`;
  if (symbolIn(member)) return owner + member;
  return isIdentifier(member) ? `${owner}.${member}` : `${owner}[${quote(member)}]`;
}

export function printKey(key: string): string {
  if (key === '__proto__') return `['__proto__']`;
  return isIdentifier(key) || symbolIn(key) ? key : quote(key);
}

export function printObject(entries: readonly (readonly [key: string, value: string])[]): string {
  return `{ ${entries.map(([key, value]) => (key === value && isIdentifier(key) && !isKeyword(key) ? key : `${printKey(key)}: ${value}`)).join(', ')} }`.replace(
    /^\{ {2}\}$/,
    '{}',
  );
}

export function printRegExp(source: string, flags: string): string {
  return String(new RegExp(source, flags));
}

export function printCall(callee: string, args: readonly string[], constructs = false): string {
  return `${constructs ? 'new ' : ''}${callee}(${args.join(', ')})`;
}

/** A double that is itself called holds that mock under the key `()`. */
export function memberOfDouble(double: string, key: string): string {
  return key === RESULT ? double : access(double, key);
}

export function printDouble(entries: readonly (readonly [key: string, value: string])[]): string {
  const [, callable] = entries.find(([key]) => key === RESULT) ?? [];
  const members = entries.filter(([key]) => key !== RESULT);
  if (callable === undefined) return printObject(members);
  return members.length > 0 ? `Object.assign(${callable}, ${printObject(members)})` : callable;
}

/** What to iterate over for a call's result. What an iterator method returns need not be iterable, but its owner is. */
export function iterableOf(expression: string): string {
  return expression.replace(/\[Symbol\.(asyncI|i)terator\]\(\)$/, '');
}

/** An expression as it must stand before a dot. */
export function operand(expression: string): string {
  return expression.startsWith('await ') ? `(${expression})` : expression;
}
