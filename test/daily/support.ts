import fs from 'node:fs';
import path from 'node:path';
import { commit, initRepository } from '../support/git';
import { checkout, copyFixture, type TempProject } from '../support/project';

export const AUTHOR = 'Cy Current <cy@example.com>';

/** test/fixtures/changing: committed as it was before, with the changed source laid over it. */
export function changedProject(): TempProject {
  const project = initRepository(copyFixture('changing/before'));
  commit(project, AUTHOR);
  fs.cpSync(path.join(checkout, 'test/fixtures/changing/after'), project.root, { recursive: true });
  return project;
}

/** Every file with its bytes, apart from git's own. */
export function contentsOf(project: TempProject): Record<string, string> {
  const files = project.list().filter((file) => !file.startsWith('.git/'));
  return Object.fromEntries(files.map((file) => [file, project.read(file)]));
}
