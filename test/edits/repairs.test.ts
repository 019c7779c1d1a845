import { mended } from './support';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { AUTHOR } from '../daily/support';
import { commit, initRepository } from '../support/git';
import { makeProject } from '../support/project';

const HEAD = "import { expect, it, vi } from 'vitest';\n";
const DB = `import fs from 'node:fs';
export const LIMIT = 10;
export const tidy = (name: string): string => name.trim().slice(0, LIMIT);
export const load = (name: string): string => fs.readFileSync(name, 'utf8');
`;
const NOW = 'export const now = (): number => Date.now();\n';
const ZONE = "export const zone = (): string => process.env.TZ ?? '';\n";
const YEAR = 'export const year = (): number => new Date(now()).getUTCFullYear();\n';
const user = (imports: string, body: string) =>
  `import { ${imports} } from './db';\nexport const title = (name: string): string => ${body};\n`;

const project = initRepository(makeProject());
commit(project, AUTHOR, {
  'src/db.ts': DB,
  'src/title.ts': user('load', 'load(name)'),
  'src/title.test.ts': `${HEAD}import { title } from './title';

vi.mock('./db', () => ({
  load: vi.fn(() => 'Emma'), // any book
}));

it('loads', () => expect(title('a')).toBe('Emma'));
`,
  'src/old/clock.ts': NOW,
  'src/year.ts': `import { now } from './old/clock';\n${YEAR}`,
  'src/year.test.ts': `${HEAD}import { year } from './year';

vi.mock('./old/clock', () => ({ now: () => 0 }));

it('is 1970', () => expect(year()).toBe(1970));
`,
  'src/system.ts': NOW + ZONE,
  'src/stamp.ts': "import { now, zone } from './system';\nexport const stamp = (): string => now() + zone();\n",
  'src/stamp.test.ts': `${HEAD}import { stamp } from './stamp';

vi.mock('./system', () => ({ now: () => 0, zone: () => 'UTC' }));

it('has both', () => expect(stamp()).toBe('0UTC'));
`,
  'src/roles.ts': "export function isAdmin(role: string): boolean {\n  return role === 'admin';\n}\n",
  'src/roles.test.ts': `${HEAD}import * as roles from './roles';

it('refuses a guest', () => {
  expect(roles.isAdmin('guest')).toBe(false);
});
`,
  'src/rate.ts': 'export const rate = (total: number): number => (total > 100 ? 0 : 5);\n',
  'src/rate.test.ts': `${HEAD}import { rate } from './rate';

it('is 5', () => expect(rate(1)).toBe(5));
`,
  'src/box.ts': "export class Box {\n  describe(): string {\n    return 'box';\n  }\n}\n",
  'src/box.test.ts': `import { describe, expect, it } from 'vitest';
import { Box } from './box';

describe('Box', () => it('has a label', () => expect(new Box().label()).toBe('box')));
`,
  'src/fee.ts': 'export const fee = (base: number, kg: number): number => base + kg;\n',
  'src/fee.test.ts': `${HEAD}import { fee } from './fee';

it('adds', () => {
  const total = fee(
    1,
    2, // in kg
  );
  expect(total).toBe(3);
});
`,
});
fs.rmSync(project.path('src/old'), { recursive: true });
project.write({
  'src/title.ts': user('LIMIT, load, tidy', 'tidy(load(name)).padEnd(LIMIT - 6)'),
  'src/time.ts': NOW,
  'src/rate.ts': 'export const charge = (total: number): number => (total > 100 ? 0 : 7);\n',
  'src/year.ts': `import { now } from './time';\n${YEAR}`,
  'src/system.ts': ZONE,
  'src/stamp.ts':
    "import { zone } from './system';\nimport { now } from './time';\nexport const stamp = (): string => now() + zone();\n",
  'src/roles.ts': "export function isBanned(name: string): boolean {\n  return name === 'mallory';\n}\n",
  'src/fee.ts': 'export const fee = (base: number, kg: number, tip: number): number => base + kg + tip;\n',
});

it.each([
  [
    "gives a mock's factory the real constant and helper",
    'title',
    `vi.mock('./db', async () => ({
  load: vi.fn(() => 'Emma'), // any book
  tidy: (await vi.importActual<typeof import('./db')>('./db')).tidy,
  LIMIT: (await vi.importActual<typeof import('./db')>('./db')).LIMIT,
}));`,
  ],
  ['follows a mocked file', 'year', "vi.mock('./time', () => ({ now: () => 0 }));"],
  [
    'follows a mocked export',
    'stamp',
    "vi.mock('./system', () => ({ zone: () => 'UTC' }));\nvi.mock('./time', () => ({ now: () => 0 }));",
  ],
  ['follows a committed rename to a word that the test holds', 'box', 'new Box().describe()'],
  ['leaves a comment with its argument', 'fee', '    2, // in kg\n    0,\n  );'],
])('%s', async (_, name, after) => {
  const { text, changes, failing } = await mended(project, `src/${name}.test.ts`);

  expect(text).toContain(after);
  expect([changes, failing]).toEqual([[], []]);
});

it('takes no unrelated function for a new name', async () => {
  const { repairs, changes } = await mended(project, 'src/roles.test.ts');

  expect(repairs).toEqual([]);
  expect(changes).toMatchObject([{ was: 'isAdmin', now: 'removed' }]);
});

it('leaves the tests of what may have been renamed and changed at once', async () => {
  const { text, changes } = await mended(project, 'src/rate.test.ts');

  expect(changes).toMatchObject([{ was: 'rate', status: 'manual', reason: expect.stringContaining('charge') }]);
  expect(text).toBe(project.read('src/rate.test.ts'));
});
