import { expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

it('follows mockable patterns, custom stubs, factories and the Tested Set', async () => {
  const project = makeProject({
    'uta.config.json': { mockableMethods: ['Rates.of'], testedSet: ['$FOLDER'], external: 'stub' },
    'lib/round.ts': 'export function round(value: number): number { return Math.round(value); }',
    'src/rates.ts': `export class Rates { static of(currency: string): number { return currency.length; } }
      export function taxOf(country: string): number { return country.length; }
      export function half(value: number): number { return value / 2; }
      export interface Basket { total: number; currency: string }`,
    'src/rates.stub.ts': `/** @uta.stub src/rates#taxOf */
      export function stubTaxOf(): (country: string) => number { return () => 19; }`,
    'test/baskets.ts': `import type { Basket } from '../src/rates';
      export function buildBasket(overrides: Partial<Basket> = {}): Basket { return { total: 40, currency: 'EUR', ...overrides }; }`,
    'src/price.ts': `import { round } from '../lib/round';
      import { half, Rates, taxOf, type Basket } from './rates';
      export function priceOf(basket: Basket): number {
        return round(half(basket.total) * Rates.of(basket.currency)) + taxOf(basket.currency);
      }`,
  });

  const { text } = await generated(project, 'src/price.ts', '--out', 'src/price.test.ts');

  await expectSnapshot(text, 'generation/price.test.ts');
  expect(text).toContain("vi.spyOn(Rates, 'of')");
  expect(text).toContain('vi.mocked(taxOf).mockImplementation(stubTaxOf())');
  expect(text).toContain('vi.mocked(round)');
  expect(text).toContain('buildBasket(');
  expect(text).not.toContain('half');
  await expectToPassAndCompile(project);
});
