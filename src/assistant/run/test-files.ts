import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { UserError } from '../../model/errors';
import { TEST_GLOBS } from '../../project/conventions/existing-tests';
import { CODE_ENDINGS, realPath } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { loadProject, packageOf } from '../../project/load-project';
import type { Project } from '../../project/project';
import { EndToEndTests, usesEndToEndTool } from '../../project/runner/end-to-end';
import { withConfigFor } from '../../project/runner/other-configs';
import { readRunnerConfig } from '../../project/runner/runner-config';

const NAMED_AS_TEST = /[._-](test|spec)\.\w+$/;

export interface ProjectTests {
  project: Project;
  files: string[];
}

function candidatesIn(folder: string): string[] {
  const ignore = ['**/node_modules/**', '**/*.d.ts', '**/{dist,coverage}/**'];
  const patterns = /^(tests?|spec|__tests__)$/.test(path.basename(folder)) ? [`**/*.${CODE_ENDINGS}`] : TEST_GLOBS;
  // A test file may be a link, but a linked folder holds another project's tests.
  const isInOwnFolder = (file: string): boolean => realPath(path.dirname(file)) === path.dirname(file);
  const found = globSync(patterns, { cwd: folder, ignore });
  // A workspace keeps these in packages of their own, under the names of unit tests.
  const drivesBrowser = (file: string): boolean => usesEndToEndTool(readTextFile(file).text);
  return found
    .sort()
    .map((file) => path.join(folder, file))
    .filter((file) => isInOwnFolder(file) && !drivesBrowser(file));
}

/** A file that is named runs whatever the runner's config says; of a folder, only what the config picks up. */
export function testFilesOf(targets: readonly string[], overlays: Record<string, string>): ProjectTests[] {
  const named = new Set<string>();
  const byPackage = new Map<string, Set<string>>();
  for (const target of targets.map(realPath)) {
    const stats = fs.statSync(target, { throwIfNoEntry: false });
    if (!stats && !(target in overlays)) throw new UserError(`${target} does not exist.`, 'Check the path.');
    if (!stats?.isDirectory()) named.add(target);
    for (const file of stats?.isDirectory() ? candidatesIn(target) : [target]) {
      const { folder } = packageOf(file);
      byPackage.set(folder, (byPackage.get(folder) ?? new Set<string>()).add(file));
    }
  }
  const groups = [...byPackage.values()].map((set) => {
    const project = loadProject([...set][0]!);
    const endToEnd = new EndToEndTests(project.root);
    const candidates = [...set].filter((file) => named.has(file) || !endToEnd.has(file));
    const { picksUp } = readRunnerConfig(project.runner);
    // A config that picks up none of the tests was not understood.
    const isTest = candidates.some(picksUp) ? picksUp : (file: string) => NAMED_AS_TEST.test(file);
    const files = candidates.filter((file) => named.has(file) || isTest(file));
    const areNamed = files.every((file) => named.has(file));
    return {
      project: areNamed ? withConfigFor(project, files) : project,
      files: [...new Set(files.map((file) => realPath(file)))],
    };
  });
  const found = groups.filter(({ files }) => files.length > 0);
  if (found.length > 0) return found;
  throw new UserError(`There is no test file in ${targets.join(', ')}.`, 'Name one, or write one with "uta generate".');
}
