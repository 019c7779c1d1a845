import type { Relation } from '../../model/test/rule';
import type { Dialect } from './dialect';
import { printAssert } from './node-assert';

type Form = Exclude<Relation, 'identical' | 'equal'> | 'truthy' | 'falsy';

/** For each form, what follows `expect(actual)` in Vitest and Jest, and in Chai. `$` stands for the expected value. */
const CHAINS: Record<Form, [expect: string, chai: string]> = {
  distinct: ['not.toBe($)', 'to.not.equal($)'],
  '<': ['toBeLessThan($)', 'to.be.below($)'],
  '<=': ['toBeLessThanOrEqual($)', 'to.be.at.most($)'],
  '>': ['toBeGreaterThan($)', 'to.be.above($)'],
  '>=': ['toBeGreaterThanOrEqual($)', 'to.be.at.least($)'],
  truthy: ['toBeTruthy()', 'to.be.ok'],
  falsy: ['toBeFalsy()', 'to.not.be.ok'],
};

function condition(form: Form, actual: string, expected: string): string {
  if (form === 'truthy') return actual;
  if (form === 'falsy') return `!(${actual})`;
  return `(${actual}) ${form === 'distinct' ? '!==' : form} (${expected})`;
}

/** An assertion that two printed values stand in a relation, or that one is truthy or falsy. */
export function printRelation(
  { assertions, imports }: Dialect,
  form: Relation | 'truthy' | 'falsy',
  actual: string,
  expected = '',
): string {
  if (form === 'identical') return assertions.identical(actual, expected);
  if (form === 'equal') return assertions.equal(actual, expected, false);
  const chain = (text: string): string => text.replace('$', () => expected);
  switch (imports.project.conventions.assertions) {
    case 'expect':
      return `${imports.fromRunner('expect')}(${actual}).${chain(CHAINS[form][0])};`;
    case 'chai':
      return `${imports.named('chai', 'expect')}(${actual}).${chain(CHAINS[form][1])};`;
    case 'node:assert':
      return printAssert(imports, 'ok', condition(form, actual, expected));
  }
}
