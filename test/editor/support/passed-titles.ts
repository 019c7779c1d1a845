import { expect } from 'vitest';
import { plainVitest } from '../../support/commands';
import type { TempProject } from '../../support/project';

/** The titles of the tests as the project's own runner reports them. All must pass. */
export async function passedTitles(project: TempProject, filter: string): Promise<string[]> {
  const { status, stdout } = await plainVitest(project, filter, '--reporter=json');
  expect(status, stdout).toBe(0);
  return JSON.parse(stdout).testResults.flatMap((file) => file.assertionResults.map(({ title }) => title));
}
