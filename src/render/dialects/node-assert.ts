import { MATCH_HELPER } from '../../model/words/vocabulary';
import type { Imports } from '../file/imports';
import { printRegExp } from '../values/syntax';
import type { Matchers } from './mock-terms';

/** A statement that calls a function of Node's `assert`. */
export function printAssert(imports: Imports, name: string, ...args: string[]): string {
  const library = imports.value({ module: 'node:assert/strict', exported: 'default', name: 'assert', path: [] });
  return `${library}.${name}(${args.filter(Boolean).join(', ')});`;
}

/** The stand-ins that `printMatch` understands. */
export const PLAIN_MATCHERS: Matchers = {
  any: (type) => type,
  anything: () => 'Object',
  containing: (object) => object,
  textContaining: (text) => printRegExp(new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).source, ''),
  textMatching: (pattern) => pattern,
};

function declareMatcher(imports: Imports, name: string): string {
  const assert = (method: string, ...args: string[]): string => printAssert(imports, method, ...args);
  const parameters = imports.typed ? '(actual: unknown, expected: unknown): void' : '(actual, expected)';
  return `/** Compares the keys that \`expected\` has. A class there stands for any instance, and a pattern for any text that fits. */
function ${name}${parameters} {
  if (typeof expected === 'function' && actual !== expected) {
    ${assert('ok', 'actual !== undefined && actual !== null && Object(actual) instanceof expected')}
  } else if (expected instanceof RegExp && typeof actual === 'string') {
    ${assert('match', 'actual', 'expected')}
  } else if (actual && expected && (Array.isArray(expected) || expected.constructor === Object)) {
    if (Array.isArray(expected)) ${assert('equal', 'Object(actual).length', 'expected.length')}
    for (const [key, part] of Object.entries(expected)) ${name}(Object(actual)[key], part);
  } else ${assert('deepEqual', 'actual', 'expected')}
}`;
}

/** Node's `assert` has no matchers, so a test file that needs them gets a function for it. */
export function printMatch(imports: Imports, actual: string, expected: string): string {
  if (expected.startsWith('/')) return printAssert(imports, 'match', `String(${actual})`, expected);
  if (/^(String|Number|Boolean|Symbol)$/.test(expected))
    return printAssert(imports, 'equal', `typeof ${actual}`, `'${expected.toLowerCase()}'`);
  return `${imports.helper(MATCH_HELPER, (name) => declareMatcher(imports, name))}(${actual}, ${expected});`;
}
