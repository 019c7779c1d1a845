import { expect, it } from 'vitest';
import { AUTHOR } from '../daily/support';
import { plainVitest, typeCheck, utaJson } from '../support/commands';
import { commit, initRepository } from '../support/git';
import { makeProject } from '../support/project';
import { everyFeature } from './setups';

const BEFORE = `export const tidy = (text: string): string => text.trim();
export const join = (...parts: string[]): string => parts.join('/');
`;

const AFTER = `export const tidy = (text: string): string => text.trim().toLowerCase();
export const join = (base: string, ...parts: string[]): string => [base, ...parts].join('/');
`;

const TEST = `import { expect, it } from 'vitest';
import { join, tidy } from './text';

it.each([
  ['returns "Ab" when it has spaces', ' Ab ', 'Ab'],
  ['returns "c" when it ends in a space', 'c ', 'c'],
  ['returns "d" when it starts with a space', ' d', 'd'],
])('%s', (_title, input, expected) => {
  expect(tidy(input)).toBe(expected);
});
it.each([
  ['keeps a name', 'Ada'],
  ['keeps a word', 'word'],
  ['keeps a code', 'X1'],
])('%s', (_title, input) => {
  expect(tidy(input)).toBe(input);
});

it('joins nothing', () => {
  expect(join()).toBe('');
});
`;

it.runIf(everyFeature)(
  'accepts results in tables without changing an input, and fills a parameter before a rest',
  async () => {
    const project = initRepository(makeProject());
    commit(project, AUTHOR, { 'src/text.ts': BEFORE, 'src/text.test.ts': TEST });
    project.write({ 'src/text.ts': AFTER });

    const { status, json } = await utaJson(project, 'update', '--accept');

    const text = project.read('src/text.test.ts');
    expect([status, json.failures]).toEqual([0, []]);
    expect(text).toContain(`['returns "ab" when it has spaces', ' Ab ', 'ab'],`);
    expect(text).toContain(
      "['keeps a name', 'Ada', 'ada'],\n  ['keeps a word', 'word', 'word'],\n  ['keeps a code', 'X1', 'x1'],",
    );
    expect(text).toContain("expect(join('')).toBe('');");
    expect(await typeCheck(project)).toMatchObject({ stdout: '' });
    expect(await plainVitest(project)).toMatchObject({ status: 0 });
  },
);
