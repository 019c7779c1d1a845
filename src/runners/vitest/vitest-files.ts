import path from 'node:path';
import type { TestProject } from 'vitest/node';
import { isScript, type HostJob } from '../host-protocol';
import { environmentDocblock, hostedJob, SCRIPT_BODY } from '../hosted-job';

/** It lies in the project, unwritten, so that it imports the same `vitest` as the tests. */
export function setupFileOf(project: TestProject): string {
  return `${project.config.root}/.uta-setup.js`;
}

function setupText(job: HostJob): string {
  const built = JSON.stringify(path.join(__dirname, 'vitest-setup.js'));
  return `import * as vitest from 'vitest';
import { createRequire } from 'node:module';
createRequire(${built})(${built}).setUp(vitest, ${JSON.stringify(hostedJob(job))}, ${JSON.stringify(job.probes)});`;
}

function scriptText(docblock: string, resetsMocks: boolean): string {
  return `${docblock}
import { expect, test, vi } from 'vitest';
test('script', { timeout: 0, retry: 0 }, async () => {
  await ${SCRIPT_BODY}({
    format: 'esm',
    library: vi,
    load: (specifier) => import(/* @vite-ignore */ specifier),
    replace: (specifier, make, needsOriginal) =>
      vi.doMock(specifier, make && (async (original) => make(needsOriginal ? await original() : undefined))),
    beforeEachTest: () => ${resetsMocks} && vi.resetAllMocks(),
  });
  expect('the config may require an assertion').toBeTruthy();
});`;
}

/** The files that we add to a job, by path. */
export function addedFiles(job: HostJob, projects: TestProject[]): Record<string, string> {
  const files = Object.fromEntries(projects.map((project) => [setupFileOf(project), setupText(job)]));
  if (!isScript(job)) return files;
  const resetsMocks = projects.some(({ config }) => config.mockReset);
  return { ...files, [job.testFile]: scriptText(environmentDocblock(job, job.testFile), resetsMocks) };
}
