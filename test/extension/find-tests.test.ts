import { describe, expect, it } from 'vitest';
import { findTests } from '../../src/assistant/outline/find-tests';
import { writtenTestOf } from '../../src/assistant/run/test-selection';
import { looksLikeTests } from '../../src/extension/documents/written-tests';

function selections(text: string, file = 'a.test.ts') {
  return findTests(text, file).map(({ titles, exact }) => titles.join(' > ') + (exact ? '' : ' *'));
}

describe('findTests', () => {
  it('names nested tests by their suites, whatever their modifiers', () => {
    const text = `describe('a', () => {
      describe.skipIf(slow)("b", function () { it.only(\`c "d"\`, { timeout: 1 }, async () => {}); });
      test('e', () => expect(1 as number).toBe(1));
    });`;
    expect(selections(text)).toEqual(['a', 'a > b', 'a > b > c "d"', 'a > e']);
  });

  it('finds the tests of node:test, whose promises may be awaited or discarded, without their subtests', () => {
    const text = `await test('a', { timeout: 1 }, async (t) => { await t.test('inner', () => {}); });
      void describe('b', () => { void it('c', () => {}); });`;
    expect([looksLikeTests(text), selections(text)]).toEqual([true, ['a', 'b', 'b > c']]);
  });

  it('falls back to the nearest plain suite for tables and computed titles', () => {
    const text = `describe('a', () => {
      it.each([1])('row %i', () => {});
      it(\`x \${y}\`, () => {});
      describe(Person.name, () => { it('inner', () => {}); });
    });`;
    expect(selections(text)).toEqual(['a', 'a *', 'a *', 'a *', 'a *']);
  });

  it.each([
    [`[[1, 'a']])('%i is %s, 100%%'`, ['1 is a, 100%']],
    [`['a', 'b'] as const)('%#: %s'`, ['0: a', '1: b']],
    [`[{ n: -1, user: { name: 'Ada' } }])('$user.name has $n, not $other'`, ['Ada has -1, not $other']],
    [`[[Kind.Gift, [1,\n 2]]])('%o and $1'`, ['Kind.Gift and [1, 2]']],
    [`[1, ...more])('%i'`, undefined],
    [`rows)('%i'`, undefined],
  ])('names the rows of it.each(%s)', (table, labels) => {
    const [test] = findTests(`it.each(${table}, () => {});`, 'a.test.ts');
    expect(test!.rows?.map(({ label }) => label)).toEqual(labels);
  });

  it('finds the written test of a result, by its titles and its line', () => {
    const text = `describe(Cart.name, () => {
      it.each(rows)('%s', () => {});
      it.each(rows)('adds %i', () => {});
      it(\`takes \${n}\`, () => {});
    });`;
    const patternAt = (title: string, line: number) =>
      writtenTestOf(findTests(text, 'a.test.ts'), ['Cart', title], line)?.pattern.join(' > ');
    expect([patternAt('adds 1', 2), patternAt('adds 1', 3), patternAt('takes 1', 4)]).toEqual([
      '${} > %s',
      '${} > adds %i',
      '${} > takes ${}',
    ]);
  });

  it('ignores what only looks like a test', () => {
    const text = `// it('comment', () => {});
      const code = "it('string', () => {})";
      /a/.test('b', () => {});
      it.todo('later');
      it('real', () => { render(<p />); test('helper', () => {}); });`;
    expect(selections(text, 'a.test.tsx')).toEqual(['real']);
  });
});
