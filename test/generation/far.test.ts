import { beforeAll, expect, it } from 'vitest';
import { copyFixture, type TempProject } from '../support/project';
import { expectToPassAndCompile, generated } from './support';

let project: TempProject;
let result: Awaited<ReturnType<typeof generated>>;

beforeAll(async () => {
  project = copyFixture('far');
  result = await generated(project, 'src/far.ts');
});

it('reaches every branch, with tests that pass and compile', async () => {
  expect([...result.unreached, ...result.findings, ...result.notes]).toEqual([]);
  await expectToPassAndCompile(project);
});

it.each([
  ['stubs an import that no input gets past', /vi\.mocked\(readLicence\)\.mockReturnValue\(\{ seats: /],
  ['ends a loop with the second answer of its mock', /mockResolvedValueOnce\('running'\)/],
  ['gives headers the key that the code reads', /new Headers\(\{ accept: 'text\/csv' \}\)/],
  ['gives a URL the parameter that the code reads', /sortOf\('https:\/\/example\.com\?sort=/],
  ['makes a cursor from a list', /Readable\.from\(\[\{ kilos: /],
  ['gives a type guard the type that it proves', /postage\(\{ kilos: /],
  ['expects an error with a tag of its own', /Only parcels are taken/],
  ['goes on after the code has removed a global', /asText\(/],
  ['waits as long as the timer takes', /advanceTimersByTimeAsync\(420_?003\)/],
  ["calls the methods of a literal that has a library's type", /\.has!\(/],
])('%s', (_what, code) => {
  expect(result.text).toMatch(code);
});

it('lets an import run where input can steer it', () => {
  expect(result.text).not.toMatch(/mocked\((tidy|isParcel)\)/);
});
