import { expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

it('stubs, on the prototype, those calls on instances of its own making that must not be real', async () => {
  const project = makeProject({
    'uta.config.json': { mockableMethods: ['Rates.of'] },
    'stock.txt': '7',
    'src/parts.ts': `import { readFileSync, writeFileSync } from 'node:fs';
      export class Stock { count(): number { return Number(readFileSync('stock.txt', 'utf8')); } }
      export class Journal { note(line: string): void { writeFileSync('journal.txt', line); } }
      export class Archive { async has(id: number): Promise<boolean> { return (await fetch('http://127.0.0.1:1/' + id)).ok; } }
      export class Rates { of(currency: string): number { return currency.length; } }
      export class Doubler { twice(value: number): number { return value * 2; } }`,
    'src/shop.ts': `import { Archive, Doubler, Journal, Rates, Stock } from './parts';
      const rates = new Rates()
      export class Shop {
        private readonly stock = new Stock()
        readonly #journal: Journal
        private readonly doubler = new Doubler()
        constructor() { this.#journal = new Journal() }
        isSoldOut(): boolean { return this.stock.count() === 0 }
        sell(name: string): void {
          const line = 'sold ' + name
          this.#journal.note(line)
        }
        price(currency: string): number { return this.doubler.twice(rates.of(currency)) }
        async state(id: number): Promise<string> {
          const archive = new Archive()
          return (await archive.has(id)) ? 'archived' : 'open'
        }
      }`,
  });

  const { text, branches } = await generated(project, 'src/shop.ts');

  await expectSnapshot(text, 'generation/shop.test.ts');
  expect(text).toContain("spyOn(Stock.prototype, 'count')");
  expect(text).toContain("spyOn(Journal.prototype, 'note')");
  expect(text).toContain("spyOn(Archive.prototype, 'has')");
  expect(text).toContain("spyOn(Rates.prototype, 'of')");
  expect(text).not.toContain('Doubler');
  expect(text).not.toMatch(/it\(.*prototype/);
  expect(branches.covered).toBe(branches.total);
  await expectToPassAndCompile(project);
});
