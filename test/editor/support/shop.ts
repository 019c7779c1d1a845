import { makeProject, type Files } from '../../support/project';

const FILES = {
  'src/zones.ts': `export function zoneOf(country: string): number {
  switch (country) {
    case 'DE':
      return 1;
    case 'FR':
      return 2;
    case 'ES':
      return 3;
    default:
      return 9;
  }
}
`,
  'src/fee.ts': 'export const fee = (kg: number): number => kg * 7;\n',
  'src/fee.test.ts': `import { expect, it } from 'vitest';
import { fee } from './fee';

it('charges by weight', () => {
  expect(fee(1)).toBe(5);
});
`,
  'src/tax.ts': 'export const tax = (cents: number): number => cents * 2;\n',
  'src/tax.test.ts': `import { expect, it } from 'vitest';
import { tax } from './tax';

it('taxes the price', () => {
  expect(tax(10)).toBe(30);
});
`,
  'src/accounts.ts': `export interface Users {
  exists(email: string): Promise<boolean>;
  nameOf(id: number): Promise<string>;
}

export class Accounts {
  constructor(private readonly users: Users) {}

  async register(email: string): Promise<string> {
    if (await this.users.exists(email)) throw new Error('taken');
    return email.toLowerCase();
  }

  async greet(id: number): Promise<string> {
    const name = await this.users.nameOf(id);
    return \`Hello, \${name.trim()}!\`;
  }

  async codeOf(id: number): Promise<string> {
    const name = await this.users.nameOf(id);
    return btoa(name.trim());
  }
}
`,
  'src/stock.ts': `export interface Shelf {
  count(item: string): Promise<number>;
}

export async function label(shelf: Shelf, item: string): Promise<string> {
  const count = await shelf.count(item);
  return \`\${item}: \${count.toFixed()}\`;
}

export const doubled = (count: number): number => count * 2;
`,
  'src/stock.test.ts': `import { describe, expect, it, vi } from 'vitest';
import { doubled, label } from './stock';

describe('stock', () => {
  it.each(['pen', 'ink', 'pad'])('labels %s', async (item) => {
    const shelf = { count: vi.fn() };

    expect(await label(shelf, item)).toContain(item);
  });

  it('doubles', () => {
    expect(doubled(2)).toBe(4);
  });
});
`,
};

/** A project with hand-written tests, of which some fail. Unused names are errors in it. */
export function shopProject(files: Files = {}) {
  const project = makeProject({ ...FILES, ...files }, { folder: 'shop' });
  const { compilerOptions } = JSON.parse(project.read('tsconfig.json'));
  project.write({ 'tsconfig.json': { compilerOptions: { ...compilerOptions, noUnusedLocals: true } } });
  return project;
}
