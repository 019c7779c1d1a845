import { beforeAll, expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { copyFixture, type TempProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

let project: TempProject;
let result: Awaited<ReturnType<typeof generated>>;

beforeAll(async () => {
  project = copyFixture('meaning');
  result = await generated(project, 'src/kiosk.ts');
});

it('writes tests that pass and compile, and finds no fault in correct code', async () => {
  expect(result.findings).toEqual([]);
  await expectToPassAndCompile(project);
});

it('matches its snapshot', async () => {
  await expectSnapshot(result.text, 'generation/kiosk.test.ts');
});

it('has no advice for its own tests', async () => {
  const { json } = await utaJson(project, 'run', 'src/kiosk.test.ts');

  expect(json.recommendations).toEqual([]);
});
