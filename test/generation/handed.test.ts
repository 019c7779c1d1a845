import { beforeAll, expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { copyFixture, type TempProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

let project: TempProject;
let notes: Awaited<ReturnType<typeof generated>>;
let theme: typeof notes;
let logger: typeof notes;
let visits: typeof notes;

beforeAll(async () => {
  project = copyFixture('handed');
  notes = await generated(project, 'src/notes.ts');
  theme = await generated(project, 'src/theme.ts');
  logger = await generated(project, 'src/logger.ts');
  visits = await generated(project, 'src/visits.ts');
});

it('reaches every branch, with tests that pass and compile', async () => {
  for (const { unreached, findings, notes: said } of [notes, theme, logger, visits])
    expect([...unreached, ...findings, ...said]).toEqual([]);
  await expectToPassAndCompile(project);
});

it('matches its snapshot', async () => {
  await expectSnapshot(notes.text, 'generation/notes.test.ts');
});

it.each([
  ['calls a handler that was registered', /const handler = post\.mock\.calls\[0\]\[0\]\.handler;/],
  ['makes doubles of the way to a far call', /\{ api: \{ v1: \{ notes: \{ post \} \} \} \}/],
  ['asserts the command that a decision withholds', /does not remove the note[^]*?remove\)\.not\.toHaveBeenCalled/],
  ['looks up what is there', /archive\.name\((\d+), ('\w+')\);\s+expect\(archive\.titleOf\(\1\)\)\.toBe\(\2\)/],
  ['gives all options in one test', /filter = \{ tag: '[\w-]+', limit: \d+, author: '\w+' \}[^]*?queryOf\(filter\)/],
  ['leaves out a member that the code checks for', /countTags\(\{\} as /],
  ['reaches the default of an exhaustive switch', /iconOf\('invalid' as /],
  ['gives a guard in another file the type that it proves', /widthOf\(\{ kind: 'image', width: \d+ \}\)/],
  ['gives an instance of the subclass that the code asks for', /radiusOf\(new Circle\(\)\)/],
  ['gives a class where the type asks for one', /isOfClass\(.*, (Shape|Circle)\)/],
  ['gives as many bytes as the code asks for', /checkKey\(new Uint8Array\(32\)\)/],
])('%s', (_what, code) => {
  expect(notes.text).toMatch(code);
});

it('gives a handler only what it reads', () => {
  expect(notes.text).not.toMatch(/startedAt|new Server/);
});

it("stubs a browser's globals, and says so", async () => {
  expect(theme.text).toMatch(/vi\.stubGlobal\('window', [^]*vi\.stubGlobal\('localStorage', /);
  expect(theme.text).toMatch(/setItem\)\.toHaveBeenCalled\w+\('theme', /);
  const { json } = await utaJson(project, 'explain', 'src/theme.ts');
  expect(json.collaborators).toContainEqual(
    expect.objectContaining({ name: 'window', reason: expect.stringContaining('no DOM') }),
  );
});

it('loads the source again for a test that needs its state fresh', () => {
  expect(visits.text).toMatch(/returns true[^]*?vi\.resetModules\(\);\s+const \{ isFirstVisit \} = await import/);
});

it('shows what a check accepts', () => {
  expect(visits.text).toMatch(/requireEmail\('ada@example\.com'\)\)\.not\.toThrow/);
});

it('asserts what a logger passes on', () => {
  expect(logger.text).toMatch(/warn\)\.toHaveBeenCalled\w+\('\[notes\] hello world'\)/);
  expect(logger.text).toMatch(/warn\)\.not\.toHaveBeenCalled/);
});
