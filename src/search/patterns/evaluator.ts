import { isDeepStrictEqual } from 'node:util';
import type { Assertion, Code, Relation } from '../../model/test/rule';
import { literal } from '../../model/test/value';
import type { World } from '../../runtime/explore/world';

type Compiled = (values: unknown[]) => unknown;

const RELATIONS: Record<Relation, (actual: number, expected: number) => boolean> = {
  identical: (actual, expected) => actual === expected || Object.is(actual, expected),
  distinct: (actual, expected) => actual !== expected,
  equal: isDeepStrictEqual,
  '<': (actual, expected) => actual < expected,
  '<=': (actual, expected) => actual <= expected,
  '>': (actual, expected) => actual > expected,
  '>=': (actual, expected) => actual >= expected,
};

export interface Judgement {
  holds: boolean;
  actual: unknown;
  /** The assertion in the form that suits the values which it found. */
  assertion: Assertion;
}

/** Works out the expressions of claims and contracts on live values. */
export class Evaluator {
  private readonly compiled = new Map<string, Compiled>();

  /** `valueOf` gives the live value for each part that is not text. */
  evaluate<Part>(code: readonly (string | Part)[], valueOf: (part: Part) => unknown): unknown {
    const values: unknown[] = [];
    // With the comma, a function in a hole is not called as a method of the list.
    const text = code
      .map((part) => (typeof part === 'string' ? part : `(0, $$[${values.push(valueOf(part)) - 1}])`))
      .join('');
    if (!this.compiled.has(text))
      this.compiled.set(text, new Function('$$', `'use strict'; return (${text}\n);`) as Compiled);
    return this.compiled.get(text)!(values);
  }

  inWorld(code: Code, world: World): unknown {
    return this.evaluate(code, (value: Exclude<Code[number], string>) => world.build(value));
  }

  judge(assertion: Extract<Assertion, { actual: Code }>, world: World): Judgement {
    const actual = this.inWorld(assertion.actual, world);
    if (!('expected' in assertion)) {
      const wanted = assertion.is === 'truthy';
      const exact: Assertion = { is: 'identical', actual: assertion.actual, expected: [literal(wanted)] };
      return {
        holds: Boolean(actual) === wanted,
        actual,
        assertion: typeof actual === 'boolean' ? exact : { is: assertion.is, actual: assertion.actual },
      };
    }
    const { is, actual: left, expected: right } = assertion;
    const expected = this.inWorld(right, world);
    const holds = RELATIONS[is](actual as number, expected as number);
    // Matchers order only numbers, and tell 0 from -0.
    const needsOperator =
      is === 'identical'
        ? holds && !Object.is(actual, expected)
        : /[<>]/.test(is) && (typeof actual !== 'number' || typeof expected !== 'number');
    const spelled: Code = ['(', ...left, `) ${is === 'identical' ? '===' : is} (`, ...right, ')'];
    return {
      holds,
      actual,
      assertion: needsOperator
        ? { is: 'identical', actual: spelled, expected: [literal(true)] }
        : { is, actual: left, expected: right },
    };
  }
}
