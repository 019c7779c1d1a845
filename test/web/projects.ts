import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { runCommand, utaJson } from '../support/commands';
import { copyFixture, linkPackage, type Files, type TempProject } from '../support/project';
import { toolchain } from '../support/toolchains';

export const example = (name: string) => `../../examples/${name}`;

/** A copy of a fixture with the whole toolchain, and Vitest from this checkout unless it is on Jest. */
export async function webProject(
  fixture: string,
  { tools = 'web', files = {} as Files, without = [] as string[], vitest = true } = {},
) {
  const { folder, versions } = await toolchain(tools);
  const packages = Object.keys(versions).filter((name) => !without.includes(name) && !(vitest && /jest/.test(name)));
  const project = copyFixture(fixture, files, { from: folder, packages });
  if (vitest) linkPackage(project, 'vitest');
  return project;
}

/** Generates for one source, and insists that nothing had to be dropped. */
export async function generated(project: TempProject, source: string, ...flags: string[]) {
  const { json, stderr } = await utaJson(project, 'generate', source, ...flags);
  expect(json.error ?? stderr).toBe('');
  const [file] = json.files;
  const text: string = fs.readFileSync(path.resolve(project.root, file.file), 'utf8');
  expect(file.dropped, file.notes.join('\n')).toBe(0);
  const { covered, total } = file.branches;
  return {
    text,
    /** Without white space, so that line breaks do not matter. */
    code: text.replace(/\s+/g, '').replace(/,(?=[)\]}])/g, ''),
    titles: [...text.matchAll(/\bit\('(.*)', /g)].map(([, title]) => title),
    notes: file.notes.join('\n') as string,
    findings: json.findings,
    branchShare: covered / total,
  };
}

/** Whether each test file passes under plain Jest. */
export async function plainJest(project: TempProject) {
  const { stdout } = await runCommand(project.root, process.execPath, [
    project.path('node_modules/jest/bin/jest.js'),
    '--json',
    '-i',
  ]);
  const results: { name: string; status: string }[] = JSON.parse(stdout).testResults;
  return Object.fromEntries(results.map(({ name, status }) => [path.basename(name), status]));
}
