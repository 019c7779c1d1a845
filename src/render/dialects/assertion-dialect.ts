import type { Imports } from '../file/imports';
import { expectMatchers, sinonDialect, sinonName, type Matchers } from './mock-dialect';
import { PLAIN_MATCHERS, printAssert, printMatch } from './node-assert';

/** What is known of an error, printed. With `whole`, an equal error can be constructed. */
export interface ErrorText {
  whole?: string;
  className?: string;
  message?: string;
  /** An object with the data that it carries, and its message if that says more. */
  entries?: string;
  /** What was thrown, when it is no error. */
  value?: string;
}

/** How one assertion library says things. Every method returns a statement. */
export interface AssertionDialect {
  matchers: Matchers;
  identical(actual: string, expected: string): string;
  /** `hasMatchers` when `expected` holds stand-ins from `matchers`. */
  equal(actual: string, expected: string, hasMatchers: boolean): string;
  /** Also of the same class, where `equal` does not mind that. */
  strictlyEqual?(actual: string, expected: string): string;
  /** The object has at least these entries. */
  contains(actual: string, entries: string, hasMatchers: boolean): string;
  instanceOf(actual: string, className: string): string;
  defined(actual: string): string;
  throws(expression: string, error: ErrorText): string;
  rejects(promise: string, error: ErrorText): string;
  doesNotThrow(expression: string): string;
}

export function expectDialect(imports: Imports): AssertionDialect {
  const expect = (actual: string): string => `${imports.fromRunner('expect')}(${actual})`;
  const matchers = expectMatchers(imports);
  const described = ({ whole, entries, message, className }: ErrorText): string =>
    whole ?? (entries && matchers.containing(entries)) ?? message ?? className ?? '';
  const rejection = (error: ErrorText): string => {
    if (error.value !== undefined) return `toEqual(${error.value})`;
    if (error.entries !== undefined) return `toMatchObject(${error.entries})`;
    // Jest's `toThrow` compares only the messages of two errors.
    const losesClass =
      imports.project.runner.name === 'jest' && error.whole && !/^(Error)?$/.test(error.className ?? '');
    return `${losesClass ? 'toStrictEqual' : 'toThrow'}(${described(error)})`;
  };
  const shorthands: Record<string, string> = { undefined: 'toBeUndefined()', null: 'toBeNull()', NaN: 'toBeNaN()' };
  return {
    matchers,
    identical: (actual, expected) =>
      `${expect(actual)}.${Object.hasOwn(shorthands, expected) ? shorthands[expected] : `toBe(${expected})`};`,
    equal: (actual, expected) => `${expect(actual)}.toEqual(${expected});`,
    strictlyEqual: (actual, expected) => `${expect(actual)}.toStrictEqual(${expected});`,
    contains: (actual, entries) => `${expect(actual)}.toMatchObject(${entries});`,
    instanceOf: (actual, className) => `${expect(actual)}.toBeInstanceOf(${className});`,
    defined: (actual) => `${expect(actual)}.toBeDefined();`,
    throws: (expression, error) => `${expect(`() => ${expression}`)}.toThrow(${described(error)});`,
    rejects: (promise, error) => `await ${expect(promise)}.rejects.${rejection(error)};`,
    doesNotThrow: (expression) => `${expect(`() => ${expression}`)}.not.toThrow();`,
  };
}

/** Node's `assert` has no matchers, so Sinon's stand in where the project has it. */
export function nodeDialect(imports: Imports): AssertionDialect {
  const assert = (name: string, ...args: string[]): string => printAssert(imports, name, ...args);
  const hasSinon = imports.project.conventions.mocks === 'sinon';
  const match = (actual: string, expected: string): string =>
    hasSinon ? `${sinonName(imports)}.assert.match(${actual}, ${expected});` : printMatch(imports, actual, expected);
  const described = ({ whole, entries, message, className, value }: ErrorText): string =>
    whole ??
    entries ??
    (value && message ? `(thrown) => thrown === ${value}` : undefined) ??
    (message ? `{ message: ${message} }` : (className ?? ''));
  return {
    matchers: hasSinon ? sinonDialect(imports).matchers : PLAIN_MATCHERS,
    identical: (actual, expected) => assert('equal', actual, expected),
    equal: (actual, expected, hasMatchers) =>
      hasMatchers ? match(actual, expected) : assert('deepEqual', actual, expected),
    contains: match,
    instanceOf: (actual, className) => assert('ok', `${actual} instanceof ${className}`),
    defined: (actual) => assert('notEqual', actual, 'undefined'),
    throws: (expression, error) => assert('throws', `() => ${expression}`, described(error)),
    rejects: (promise, error) => `await ${assert('rejects', promise, described(error))}`,
    doesNotThrow: (expression) => assert('doesNotThrow', `() => ${expression}`),
  };
}

/** Chai alone cannot wait for a rejection, so Node's `assert` does that. */
export function chaiDialect(imports: Imports): AssertionDialect {
  const node = nodeDialect(imports);
  const expect = (actual: string): string => `${imports.named('chai', 'expect')}(${actual})`;
  return {
    ...node,
    identical: (actual, expected) => `${expect(actual)}.to.${expected === 'NaN' ? 'deep.' : ''}equal(${expected});`,
    equal: (actual, expected, hasMatchers) =>
      hasMatchers ? node.equal(actual, expected, true) : `${expect(actual)}.to.deep.equal(${expected});`,
    contains: (actual, entries, hasMatchers) =>
      hasMatchers ? node.contains(actual, entries, true) : `${expect(actual)}.to.deep.include(${entries});`,
    instanceOf: (actual, className) => `${expect(actual)}.to.be.instanceOf(${className});`,
    defined: (actual) => `${expect(actual)}.to.not.equal(undefined);`,
    throws: (expression, error) =>
      error.entries
        ? node.throws(expression, error)
        : `${expect(`() => ${expression}`)}.to.throw(${[error.className, error.message].filter(Boolean).join(', ')});`,
    doesNotThrow: (expression) => `${expect(`() => ${expression}`)}.to.not.throw();`,
  };
}
