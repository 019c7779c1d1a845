import { describe, expect, it } from 'vitest';
import { ParsedFiles } from '../../src/analysis/compiler/parsed-files';
import { Program } from '../../src/analysis/compiler/program';
import { instrument } from '../../src/instrument/instrument';
import { loadProject } from '../../src/project/load-project';
import { JobSources } from '../../src/runners/job-sources';
import { cli, runCommand, uta } from '../support/commands';
import { makeProject } from '../support/project';

const DRINK = "export const drink = (cups: number): string => (cups > 1 ? 'café' : 'tea');\n";
const legacy = (text: string) => Buffer.from(text, 'latin1');
const wide = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const importing = (name: string) => `import { drink } from './${name}';\nexport const order = () => drink(2);\n`;
const giving = (expression: string) => `export const drink = (cups: number) => ${expression};\n`;

const project = makeProject({
  'tsconfig.json': { compilerOptions: { module: 'Preserve', lib: ['ES2022'], types: [] } },
  'legacy.ts': legacy(DRINK),
  'wide.ts': wide(DRINK),
  'unmarked.ts': Buffer.from(DRINK, 'utf16le'),
  'plain.ts': DRINK,
  'plain.test.ts': wide('// to come\n'),
  'uses-legacy.ts': importing('legacy'),
  'sum.ts': giving(`cups${' + 1'.repeat(5000)}`),
  'brackets.ts': giving(`${'('.repeat(5000)}cups${')'.repeat(5000)}`),
  'barrel.ts': "export * from './sum';",
  'uses-sum.ts': importing('barrel'),
  'uses-brackets.ts': importing('brackets'),
});

it.each([
  ['legacy.ts', /\blegacy\.ts is saved in a legacy code page.* Save it as UTF-8\.$/],
  ['uses-legacy.ts', /[\\/]legacy\.ts is saved in a legacy code page/],
  ['wide.ts', /wide\.ts is saved as UTF-16.* Save it as UTF-8\.$/],
  ['unmarked.ts', /unmarked\.ts is saved as UTF-16/],
  ['plain.ts', /plain\.test\.ts is saved as UTF-16/],
  ['sum.ts', /sum\.ts nests its code too deeply to be read: the limit is 500 levels/],
])('generates nothing for %s, and says why in one line', async (file, message) => {
  const before = project.list();

  const { status, stderr } = await uta(project, 'generate', file);

  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  expect([status, project.list()]).toEqual([2, before]);
});

it.each(['', '{ "type": "module", }', '// note\n{}', wide('{}')])(
  'refuses the package.json %j, as Node does',
  (text) => {
    const { root } = makeProject({ 'package.json': text });

    expect(() => loadProject(root)).toThrow(/Node cannot read .*package\.json\. Save it as UTF-8/);
  },
);

it("names a runner's config that is saved as UTF-16", async () => {
  const { stdout } = await uta(makeProject({ 'vitest.config.ts': wide('export default {};') }), 'doctor');

  expect(stdout).toContain('vitest.config.ts is saved as UTF-16');
});

it('serves a runner what it would read from disk, also for a text that is yet to be saved', () => {
  const file = project.path('legacy.ts');

  expect(new JobSources().read(file).code).toContain("'caf\uFFFD'");
  expect(new JobSources({ [file]: "'thé'" }).read(file).code).toBe("'th\uFFFD'");
  expect(() => new JobSources().read(project.path('wide.ts'))).toThrow('Save it as UTF-8');
});

describe('code that is nested too deeply', () => {
  it('is named when it is imported, and does not spoil the warm compiler', () => {
    const files = new ParsedFiles(loadProject(project.path('plain.ts')));
    const compile = (file: string, program = new Program(files)) => (
      program.open(project.path(file)),
      program.compiler
    );

    for (const name of ['sum', 'brackets'])
      expect(() => compile(`uses-${name}.ts`)).toThrow(`${project.path(`${name}.ts`)} nests its code too deeply`);
    expect(() => compile('plain.ts')).not.toThrow();
  });

  it('runs without probes', () => {
    expect(instrument(project.read('sum.ts'), 'sum.ts', { calls: true })).toBeUndefined();
  });

  it.each([
    ['operators', `cups${' + 1'.repeat(490)}`],
    ['brackets', `${'String(['.repeat(100)}cups${'])'.repeat(100)}`],
  ])('begins only beyond the stated limit of %s', (_, expression) => {
    expect(instrument(giving(expression), 'a.ts', { calls: true, search: true })).toBeDefined();
  });
});

it('names the version of a Node that lacks what the runners are started with', async () => {
  const likeNode22 = '--import=data:text/javascript,delete process.getBuiltinModule';

  const { status, stderr } = await runCommand(project.root, process.execPath, [likeNode22, cli, 'doctor']);

  expect([status, stderr]).toEqual([2, expect.stringMatching(/which is too old\. Install .* 22\.3 or later/)]);
});
