import path from 'node:path';
import { UserError } from '../../model/errors';
import { importsOf } from '../conventions/imported-files';
import { dependsOn, nearestPackage, type Package } from '../packages';
import type { RunnerSetup } from '../project';
import { findTestTsconfig, readTsconfig } from '../tsconfig';
import { runsOnlyInBrowser } from './runner-config';
import { testCommands } from './test-script';

const BY_ENDING: [ending: RegExp, framework: string][] = [[/\.svelte(\.[jt]s)?$/, 'Svelte']];
const BY_JSX: Record<string, string> = { 'solid-js': 'Solid', vue: "Vue's JSX" };

/** These build the tests with a config of their own making, which no file of the project holds. */
const BUILDERS =
  /(?:^|[\s\\/])(ng test|(?:react-scripts|react-app-rewired|craco) test|vue-cli-service test:unit)(?=\s|$)/;

/** The package for which a file's JSX is compiled, if that is one of `BY_JSX`. */
function jsxPackageOf(file: string, text: string): string | undefined {
  const owner = nearestPackage(path.dirname(file));
  const tsconfig = owner && findTestTsconfig(file, owner.folder);
  const imported = importsOf(text).map((specifier) => specifier.split('/')[0]!);
  const declared = Object.keys(BY_JSX).filter((name) => owner && dependsOn(owner, name) && !dependsOn(owner, 'react'));
  return [
    /@jsxImportSource\s+([\w-]+)/.exec(text)?.[1],
    ...imported.filter((name) => name === 'react' || Object.hasOwn(BY_JSX, name)),
    tsconfig && readTsconfig(tsconfig).compilerOptions?.jsxImportSource,
    ...declared,
  ].find(Boolean);
}

function frameworkOf(file: string, text: string): string | undefined {
  if (/\.[jt]sx$/.test(file)) return BY_JSX[jsxPackageOf(file, text) ?? ''];
  return BY_ENDING.find(([ending]) => ending.test(file))?.[1];
}

/** Such a source runs only through its framework's compiler and test bed. Mocking those would test nothing. */
export function refuseUnsupportedFramework(file: string, text: string): void {
  const framework = frameworkOf(file, text);
  if (framework === undefined) return;
  throw new UserError(
    `${path.basename(file)} is written for ${framework}, which is not supported yet.`,
    `Test it by hand, or move its logic into a module that does not use ${framework}.`,
  );
}

/** A run without the builder would be no proof that a test passes under it, or that it leaves the other tests alone. */
export function refuseTestBuilder(owner: Package): void {
  const builder = testCommands(owner)
    .map((words) => BUILDERS.exec(words.join(' '))?.[1])
    .find(Boolean);
  if (builder === undefined) return;
  const framework = builder === 'ng test' ? "Angular's " : '';
  throw new UserError(
    `The tests of ${owner.folder} run through ${framework}"${builder}", which is not supported yet.`,
    'To test plain modules, give Vitest or Jest a config file, or a script "test:unit" that starts it.',
  );
}

/** The search and the guard are Node's code, and must run in the same process as the test. */
export function refuseBrowserMode(runner: RunnerSetup): void {
  if (!runsOnlyInBrowser(runner)) return;
  throw new UserError(
    `${runner.configFile} runs all tests in Vitest's browser mode, which is not supported.`,
    'Add a project with the environment "jsdom" to test.projects.',
  );
}
