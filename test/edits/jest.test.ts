import { mended } from './support';
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { AUTHOR } from '../daily/support';
import { projectOf, setupNamed, wholeMatrix } from '../matrix/setups';
import { commit, initRepository } from '../support/git';

const LOAD = 'export const load = (): number => Number(process.env.FEE);\n';
const NOW = 'export const now = (): number => Date.now();\n';
const test = (
  clock: string,
  db: string,
  [length, cost]: number[],
) => `import { city, cost, fee, ids, year } from './shop';

jest.mock('./${clock}', () => ({ now: () => 0 }));
jest.mock('./db', () => ({
  load: () => 2,${db}
}));

it('has a fee', () => expect(fee()).toBe(2));
it('is 1970', () => expect(year()).toBe(1970));
it('has ids', () => expect(ids()).toHaveLength(${length}));
it('needs an address', () => expect(() => city({})).toThrow('no address'));
it.each([
  [0, 0],
  [1, ${cost}],
])('%i kg costs %i', (kg, price) => expect(cost(kg)).toBe(price));
`;

it.runIf(wholeMatrix)('repairs mocks and accepts results under Jest', async () => {
  const project = initRepository(await projectOf(setupNamed('Jest 30, ts-jest')));
  const rest = (size: number, rate: number) => `export const year = (): number => new Date(now()).getUTCFullYear();
export const ids = (): number[] => Array(${size}).fill(0);
export const cost = (kg: number): number => kg * ${rate};
export const city = (user: { address?: { city: string } }): string => user.address!.city;
`;
  commit(project, AUTHOR, {
    'src/db.ts': `${LOAD}export const RATE = 1;\n`,
    'src/clock.ts': NOW,
    'src/shop.ts': `import { now } from './clock';\nimport { load } from './db';\nexport const fee = () => load();\n${rest(500, 5)}`,
    'src/shop.test.ts': test('clock', '', [500, 5]),
  });
  fs.renameSync(project.path('src/clock.ts'), project.path('src/time.ts'));
  project.write({
    'src/shop.ts': `import { load, RATE } from './db';\nimport { now } from './time';\nexport const fee = () => load() * RATE;\n${rest(501, 7)}`,
  });

  const { text, failing } = await mended(project, 'src/shop.test.ts');

  expect(text).toBe(test('time', "\n  RATE: jest.requireActual<typeof import('./db')>('./db').RATE,", [501, 7]));
  expect(failing).toEqual(['needs an address']);
});
