import path from 'node:path';
import { UserError } from '../../model/errors';
import { isData, parseJsonc, stringsOf, type Data } from '../files/jsonc';
import { firstExisting, isInside } from '../files/paths';
import { readTextFileIfExists } from '../files/text-file';
import { installCommand, installedPackage, type Package } from '../packages';
import type { AngularBuilder, RunnerSetup } from '../project';
import { testCommands } from './test-script';

const UNIT_TEST = '@angular/build:unit-test';
const BASE_CONFIGS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ending) => `vitest-base.config.${ending}`);

function section(data: unknown, ...keys: string[]): Data {
  const found = keys.reduce((owner, key) => (isData(owner) ? owner[key] : undefined), data);
  return isData(found) ? found : {};
}

function targetOf(project: Data, name: string): Data {
  return section(project.architect ?? project.targets, name);
}

function optionsOf(target: Data, configurations = String(target.defaultConfiguration ?? '')): Data {
  const chosen = configurations.split(',').map((name) => section(target, 'configurations', name));
  return Object.assign({}, section(target, 'options'), ...chosen);
}

/** The projects of angular.json, the innermost one that holds the file first. */
function projectsFor(workspace: string, file: string): [name: string, project: Data][] {
  const config = path.join(workspace, 'angular.json');
  const projects = section(parseJsonc(readTextFileIfExists(config)?.text ?? '', config), 'projects');
  const depthOf = ({ root }: Data): number => {
    const folder = path.resolve(workspace, String(root ?? ''));
    return isInside(folder, file) ? folder.length : 0;
  };
  return Object.keys(projects)
    .map((name): [string, Data] => [name, section(projects, name)])
    .toSorted(([, a], [, b]) => depthOf(b) - depthOf(a));
}

function onKarma(workspace: string, name: string): UserError {
  const install = installCommand(workspace, ['vitest@4', 'jsdom']);
  return new UserError(
    `The tests of ${name} run in a browser under Karma, which is not supported.`,
    `Move them to Vitest: run "${install}", and make the builder of its test target in angular.json "${UNIT_TEST}" (Angular 20 or later). Before Angular 20, use jest-preset-angular.`,
  );
}

/** The tsconfig of Angular's tests takes only files that end in `.spec.ts`. */
export function usualSuffixIn(root: string): string {
  return installedPackage(root, '@angular/core') ? '.spec' : '.test';
}

export function startsNgTest(owner: Package): boolean {
  return testCommands(owner).some((words) => /(^|[\s\\/])ng (test|t)(\s|$)/.test(words.join(' ')));
}

/** What `ng test` does for the project that holds a file, if it runs Vitest. Refuses Karma. */
export function angularBuilderOf(workspace: string, file: string): AngularBuilder | undefined {
  const projects = projectsFor(workspace, file);
  const [name, project] = projects[0] ?? [];
  if (name === undefined || !project) return undefined;
  const target = targetOf(project, 'test');
  const options = optionsOf(target);
  if (/:(karma|web-test-runner)$/.test(String(target.builder)) || options.runner === 'karma')
    throw onKarma(workspace, name);
  if (target.builder !== UNIT_TEST) return undefined;
  const [owner, buildName, configurations] = String(options.buildTarget ?? '::development').split(':');
  const built = projects.find(([each]) => each === owner)?.[1] ?? project;
  const build = optionsOf(targetOf(built, buildName || 'build'), configurations);
  const absolute = (each: string): string => path.resolve(workspace, each);
  const root = absolute(String(project.root ?? ''));
  const baseConfig = (): string | undefined =>
    firstExisting(root, BASE_CONFIGS) ?? firstExisting(workspace, BASE_CONFIGS);
  return {
    project: name,
    sourceRoot: absolute(String(project.sourceRoot ?? path.join(root, 'src'))),
    include: stringsOf(options.include ?? '**/*.spec.ts'),
    polyfills: stringsOf(build.polyfills).map((each) => firstExisting(workspace, [each]) ?? each),
    providersFile: stringsOf(options.providersFile).map(absolute)[0],
    setupFiles: stringsOf(options.setupFiles).map(absolute),
    runnerConfig: options.runnerConfig === true ? baseConfig() : stringsOf(options.runnerConfig).map(absolute)[0],
    replacements: [build.fileReplacements]
      .flat()
      .filter(isData)
      .map((each) => [absolute(String(each.replace)), absolute(String(each.with))]),
    define: section(build, 'define'),
    environment: installedPackage(workspace, 'happy-dom') ? 'happy-dom' : 'jsdom',
  };
}

/** The test target of the project that holds a file, if that hands it to Jest. */
export function jestBuilderOf(workspace: string, file: string): RunnerSetup['jestBuilder'] {
  const [, project = {}] = projectsFor(workspace, file)[0] ?? [];
  const target = targetOf(project, 'test');
  if (target.builder !== '@angular-builders/jest:run' || !installedPackage(workspace, '@angular-builders/jest'))
    return undefined;
  return { projectRoot: String(project.root ?? ''), options: optionsOf(target) };
}

/** Names all that the builder lacks in one message. */
export function requireBuilderPackages(workspace: string, { environment }: AngularBuilder): void {
  const lacking = ['vitest', environment].filter((name) => !installedPackage(workspace, name));
  if (lacking.length === 0) return;
  const names = lacking.map((name) => (name === 'vitest' ? 'vitest@4' : name));
  throw new UserError(`"ng test" needs ${lacking.join(' and ')}.`, `Run: ${installCommand(workspace, names)}`);
}
