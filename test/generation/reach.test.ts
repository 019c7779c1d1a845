import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { toolchain } from '../support/toolchains';
import { copyFixture, type TempProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

let project: TempProject;
let result: Awaited<ReturnType<typeof generated>>;

beforeAll(async () => {
  project = copyFixture('reach');
  const { folder } = await toolchain('web');
  fs.symlinkSync(path.join(folder, 'node_modules/rxjs'), project.path('node_modules/rxjs'), 'junction');
  result = await generated(project, 'src/corners.ts');
});

it('reaches every branch, with tests that pass and compile', async () => {
  expect([...result.unreached, ...result.findings, ...result.notes]).toEqual([]);
  await expectToPassAndCompile(project);
});

it('matches its snapshot', async () => {
  await expectSnapshot(result.text, 'generation/corners.test.ts');
});

it.each([
  ['passes forbidden input to a guard', /expect\(\(\) => symbolOf\('invalid' as unknown as Unit\)\)\.toThrow/],
  ['asserts only the type of what a module drew while it loaded', /announce[^]*?type: expect\.any\(String\)/],
  ['makes an async iterable', /countPositive\(streamOf\(\[/],
  ['makes an Observable', /mockReturnValue\((of|from)\(/],
  ['calls an optional method of a result', /\.onStart!\(/],
  ['reaches an overridden protected method through an inherited one', /\.render\(/],
  ['tells a subclass of Map from a plain one', /headings\(\);\s+expect\(result\.size\)/],
  ['gives an error the field that the code asks for', /fails with code "ENOENT"[^]*?\{ code: 'ENOENT' \}/],
  ['gives an error a nested field', /\{ response: \{ status: 429 \} \}/],
  ['gives an error the message that the code asks for', /\(new Error\('Unique constraint'\)\)/],
  ['drains an iterator that is written by hand', /\[\.\.\.countdown\(/],
  ['hands back what the subject gave out', /const (\w+) = cloakroom\.oldest;[^]*?cloakroom\.fetch\(\1!\)/],
  ['calls a callback on the subject that came with it', /callback\.call\(gauge, /],
  [
    "moves the clock as the runner does, past timers that a timer's promise starts",
    /onLost\)\.toHaveBeenCalled\w+\(Date\.parse\('2024-01-15T12:00:00\.001Z'\)\)/,
  ],
])('%s', (_what, code) => {
  expect(result.text).toMatch(code);
});

it("starts each scenario with the module's registry as it was after loading", () => {
  expect(result.text).toMatch(/register\((.*)\);[^]*?register\(\1\)/);
});

it('passes no forbidden input that is not refused', () => {
  expect(result.text.match(/as unknown as/g)).toHaveLength(1);
});
