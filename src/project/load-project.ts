import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../model/errors';
import { COMPONENT_EXTENSION, scriptOf } from '../model/source-format';
import { learnConventions } from './conventions/conventions';
import { existingTests, sampleTests } from './conventions/existing-tests';
import { ancestors, CODE_EXTENSION, firstExisting, isInside, realPath } from './files/paths';
import { readTextFileIfExists } from './files/text-file';
import {
  installCommand,
  installedPackage,
  nearestPackage,
  requireStrictManifest,
  withMonorepo,
  type Package,
} from './packages';
import type { Project } from './project';
import { detectRunner } from './runner/detect-runner';
import { refuseBrowserMode } from './runner/unsupported';
import { loadSettings } from './settings/settings';
import { findTestTsconfig } from './tsconfig';

export interface Overrides {
  mocks?: 'native' | 'sinon';
  /** Accepts a project with no runner at all; see `RunnerSetup.missing`. */
  standIn?: boolean;
}

/** A folder stands for its first source file, or for one that it might have. */
export function fileFor(target: string): string {
  const real = realPath(target);
  if (!fs.statSync(real, { throwIfNoEntry: false })?.isDirectory()) return real;
  const folder = firstExisting(real, ['src', 'lib']) ?? real;
  const isTyped = ancestors(folder).some(
    (it) => isInside(nearestPackage(folder)?.folder ?? real, it) && firstExisting(it, ['tsconfig.json']),
  );
  const isSource = (name: string): boolean =>
    CODE_EXTENSION.test(name) && !/^\.|[._-](test|spec|config|d)\./.test(name);
  return path.join(folder, fs.readdirSync(folder).sort().find(isSource) ?? (isTyped ? 'example.ts' : 'example.js'));
}

export function packageOf(file: string): Package {
  const own = nearestPackage(path.dirname(file));
  if (own) return own;
  const remedy = 'Run "npm init -y" in the root of the project.';
  throw new UserError(`There is no package.json in ${path.dirname(file)} or above it.`, remedy);
}

/** Finds out all about the package that owns a file or folder, without running any of its code. */
export function loadProject(target: string, overrides: Overrides = {}): Project {
  const file = fileFor(target);
  const packages = withMonorepo(packageOf(file));
  requireStrictManifest(packages[0]!);
  const root = packages[0]!.folder;
  const saved = loadSettings(root);
  const settings = { ...saved, mocks: overrides.mocks ?? saved.mocks };
  const runner = detectRunner(packages, file, settings.runner, overrides.standIn ?? false);
  refuseBrowserMode(runner);
  if (settings.mocks === 'sinon' && !installedPackage(root, 'sinon')) {
    const install = installCommand(root, ['sinon', '@types/sinon']);
    throw new UserError(`Sinon mocks were asked for, but Sinon is not installed in ${root}.`, `Run: ${install}`);
  }
  const project = { root, tsconfig: findTestTsconfig(file, packages.at(-1)!.folder), runner, settings };
  const { text, ending } = scriptOf(readTextFileIfExists(file)?.text ?? '', file);
  const source = { file: file.replace(COMPONENT_EXTENSION, ending), text };
  const tests = sampleTests(existingTests(root, file));
  return { ...project, conventions: learnConventions({ ...project, packages, source, tests }) };
}
