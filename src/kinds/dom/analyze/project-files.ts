import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { NOT_SOURCES } from '../../../project/files/paths';
import type { Project } from '../../../project/project';
import { readRunnerConfig } from '../../../project/runner/runner-config';

const MOST_FILES = 5;

export function filesMatching(root: string, globs: string[]): string[] {
  const ignore = [...NOT_SOURCES, '**/*.{test,spec,d}.*'];
  return globSync(globs, { cwd: root, ignore, followSymbolicLinks: false, deep: 8 })
    .sort()
    .map((file) => path.join(root, file));
}

export function filesHolding(root: string, globs: string[], holds: (text: string) => boolean): string[] {
  return filesMatching(root, globs)
    .filter((file) => holds(fs.readFileSync(file, 'utf8')))
    .slice(0, MOST_FILES);
}

/** The runner's set-up files, also those that a config names in a way that only running it would resolve. */
export function setUpFiles({ runner }: Project): string[] {
  const config = runner.configFile ? fs.readFileSync(runner.configFile, 'utf8') : '';
  const named = [...config.matchAll(/['"](?:<rootDir>\/)?([^'"\s]*setup[^'"\s]*\.[cm]?[jt]sx?)['"]/gi)];
  const files = [...readRunnerConfig(runner).setupFiles, ...named.map(([, file]) => path.resolve(runner.cwd, file!))];
  return [...new Set(files)].filter((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}
