import fs from 'node:fs';
import path from 'node:path';
import { copyFixture, type Files } from '../support/project';
import { toolchain } from '../support/toolchains.mjs';

/** A copy of the example, with all the packages of a toolchain. */
export async function angularProject(files: Files = {}, tools = 'angular') {
  const project = copyFixture('../../examples/angular-library', files, { packages: [] });
  const { folder } = await toolchain(tools);
  fs.symlinkSync(path.join(folder, 'node_modules'), project.path('node_modules'), 'junction');
  return project;
}
