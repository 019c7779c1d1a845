import { mended } from './support';
import { expect, it } from 'vitest';
import { AUTHOR } from '../daily/support';
import { commit, initRepository } from '../support/git';
import { makeProject } from '../support/project';

const HEAD = "import { expect, it, vi } from 'vitest';\n";
const LOG = `import { execSync } from 'node:child_process';
export interface Entry { id: string; body: string }
export const log = (from: string | undefined): Entry[] => [{ id: from ?? 'all', body: String(execSync('echo')) }];
export const count = (from: string | undefined): number => (from === undefined ? 9 : from.length * 100);
`;
const words = (last: string) => `export const words = () => [...Array(60).fill('word'), '${last}'];\n`;

const project = initRepository(makeProject());
commit(project, AUTHOR, {
  'src/filter.ts': 'export const keeps = (name: string, ignored: Set<string>): boolean => !ignored.has(name);\n',
  'src/filter.test.ts': `${HEAD}import { keeps } from './filter';

const ignored: Parameters<typeof keeps>[1] = new Set(['bot']);
const isKept = (name: string) => keeps(name, ignored);

it('drops a bot', () => expect(keeps('bot', new Set(['bot']))).toBe(false));

it('drops it with shared data', () => expect(isKept('bot')).toBe(false));
`,
  'src/log.ts': LOG,
  'src/log.test.ts': `${HEAD}import { count, log } from './log';

it('lists', () => expect(log(undefined).map(({ body: _, ...rest }) => rest)).toEqual([{ id: 'all' }]));

it('counts all', () => expect(count()).toBe(9));
`,
  'src/shell.ts': `import { execSync } from 'node:child_process';
export const say = (text: string): string => String(execSync(\`echo \${text}\`));
`,
  'src/shell.test.ts': `${HEAD}import { say } from './shell';

it('echoes', () => expect(say('a')).toBe('a\\n'));
`,
  'src/client.ts': 'export const get = async (): Promise<number> => (await fetch("http://127.0.0.1:9")).status;\n',
  'src/collect.ts':
    "import { get } from './client';\nexport const collect = async (): Promise<number> => (await get()) + 1;\n",
  'src/report.ts':
    "import { collect } from './collect';\nexport const report = async (): Promise<number> => await collect();\n",
  'src/report.test.ts': `${HEAD}import { report } from './report';

vi.mock('./client', () => ({ get: async () => 41 }));

it('works from end to end', async () => expect(await report()).toBe(42));
`,
  'src/words.ts': words('old'),
  'src/words.test.ts': `${HEAD}import { words } from './words';

it('ends', () => expect(words()).toEqual([...Array(60).fill('word'), 'old']));
`,
});
project.write({
  'src/filter.ts':
    'export const keeps = (name: string, patterns?: RegExp[]): boolean => ![...(patterns ?? [])].some((each) => each.test?.(name));\n',
  'src/log.ts': `${LOG}export const LIMIT = 1;\n`,
  'src/shell.ts': project.read('src/shell.ts').replace('text: string', 'text: string, flags: string[]'),
  'src/collect.ts':
    'export const collect = async (): Promise<number> => (await fetch("http://127.0.0.1:9")).status + 1;\n',
  'src/words.ts': words('new'),
});

it.each([
  ['drops no argument whose parameter has only taken another form, and accepts no result of it', 'filter'],
  ['takes neither the rest of an object for a removed member, nor an old type error for a new parameter', 'log'],
  ['makes up no argument for a test that cannot run isolated', 'shell'],
  ['stubs no call that the test has always made, when it comes to lead outside', 'report'],
])('%s', async (_, name) => {
  const file = `src/${name}.test.ts`;

  const { text, repairs } = await mended(project, file);

  expect(repairs).toEqual([]);
  expect(text).toBe(project.read(file));
});

it('shows two long values where they differ', async () => {
  const { changes } = await mended(project, 'src/words.test.ts');

  expect(changes).toMatchObject([{ was: expect.stringMatching(/^….*old/), now: expect.stringMatching(/^….*new/) }]);
});
