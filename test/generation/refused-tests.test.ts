import { expect, it } from 'vitest';
import { refusedTests } from '../../src/assistant/generation/refused-tests';

const TEXT = `describe('pay', () => {
  beforeEach(() => {
    card = 1;
  });
  it('charges the owner\\'s card', () => {
    pay(card);
  });
  it('refuses', () => {
    pay(null);
  });
});`;
const tests = [{ titles: ['pay', "charges the owner's card"] }, { titles: ['pay', 'refuses'] }];

it.each([
  [[6], [tests[0]]],
  [[9], [tests[1]]],
  [[3, 9], []],
])('blames type errors in the lines %j on the tests that hold them, unless one is in the set-up', (lines, blamed) => {
  const message = lines.map((line) => `src/pay.test.ts:${line}:5 - error TS2345: Wrong.`).join('\n');

  expect(refusedTests('src/pay.test.ts', TEXT, tests, { tests: [], errors: [{ message }] })).toEqual(blamed);
});
