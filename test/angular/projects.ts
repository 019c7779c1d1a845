import fs from 'node:fs';
import path from 'node:path';
import { copyFixture, type Files } from '../support/project';
import { toolchain } from '../support/toolchains.mjs';

async function withToolchain(fixture: string, tools: string, files: Files) {
  const project = copyFixture(fixture, files, { packages: [] });
  const { folder } = await toolchain(tools);
  fs.symlinkSync(path.join(folder, 'node_modules'), project.path('node_modules'), 'junction');
  return project;
}

/** A copy of the example, which is on the builder of `ng test`. */
export const angularProject = (files: Files = {}) => withToolchain('../../examples/angular-library', 'angular', files);

/** The example as it would be with zone.js among its polyfills. */
export async function zoneProject() {
  const project = await withToolchain('../../examples/angular-library', 'angular-zone', {});
  const config = project.read('angular.json').replace('"index": false', '"index": false, "polyfills": ["zone.js"]');
  project.write({ 'angular.json': config });
  return project;
}

/** Angular 17 with modules and zone.js, on jest-preset-angular. */
export const modulesProject = (files: Files = {}) => withToolchain('angular-modules', 'angular-17', files);
