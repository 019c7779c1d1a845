import fs from 'node:fs';
import { copyFixture, type Files, type ProjectOptions, type TempProject } from '../support/project';

/** A copy of the application fixture, with its own two packages installed. */
export function applicationProject(files: Files = {}, options: ProjectOptions = {}): TempProject {
  const project = copyFixture('application', files, options);
  for (const name of fs.readdirSync(project.path('packages')))
    fs.renameSync(project.path(`packages/${name}`), project.path(`node_modules/${name}`));
  return project;
}
