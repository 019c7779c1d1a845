import path from 'node:path';
import picomatch from 'picomatch';
import { isData, stringsOf, type Data } from '../files/jsonc';
import { firstExisting, isInside, relativePath } from '../files/paths';
import { readTextFileIfExists } from '../files/text-file';
import type { RunnerSetup } from '../project';
import { readLiteralConfig, readLiteralList } from './literal-config';
import { isBuildOutput, readNodeTestCommand } from './node-test-command';
import { isLoadedByNode } from './runner-names';
import { optionValues, runnerArguments } from './test-script';

/** What can be told of a runner's config without running it. */
export interface RunnerConfig {
  globals: boolean;
  restoresMocks: boolean;
  /** The files that run before each test file. */
  setupFiles: string[];
  /** Where the manual mocks of packages have their folder. */
  rootFolder: string;
  /** Folders that the config names as holding tests. */
  testFolders: string[];
  /** Whether the project's own test command would run a file at this path. */
  picksUp(file: string): boolean;
}

const SUFFIXED = '**/*.{test,spec}.?(c|m)[jt]s?(x)';
/** Where Vitest 2 and 3 keep their projects. */
const WORKSPACE_FILES = ['ts', 'mts', 'js', 'mjs', 'json'].map((ending) => `vitest.workspace.${ending}`);
const COMPILER =
  /(^|[\s=])(tsx|ts-node|ts-mocha|tsimp|jiti|sucrase|esbuild-register|@(swc|swc-node|babel|oxc-node))($|[\s/])/;

function section(data: Data, key: string): Data {
  return isData(data[key]) ? data[key] : {};
}

function byGlobs(base: string, globs: string[]): Pick<RunnerConfig, 'testFolders' | 'picksUp'> {
  const wanted = globs.filter((glob) => !glob.startsWith('!')).map((glob) => glob.replace(/^\.\//, ''));
  const ignore = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const matches = picomatch(wanted, { dot: true, ignore });
  return {
    testFolders: wanted.map((glob) => path.resolve(base, picomatch.scan(glob).base)),
    picksUp: (file) => matches(relativePath(base, file)),
  };
}

/** The last value of each of these options in the test script, which wins over the config's. */
function givenOptions({ command, name }: RunnerSetup, ...options: string[]): Data {
  const words = runnerArguments(command, name);
  return Object.fromEntries(options.flatMap((option) => optionValues(words, `--${option}`).map((it) => [option, it])));
}

function vitestConfig(data: Data, runner: RunnerSetup): RunnerConfig {
  const { cwd, command } = runner;
  const test = { ...section(data, 'test'), ...givenOptions(runner, 'root', 'dir') };
  const workspace = firstExisting(cwd, WORKSPACE_FILES);
  const inlineProjects = [test.projects ?? test.workspace ?? (workspace && readLiteralList(workspace))]
    .flat()
    .filter(isData);
  const sections = inlineProjects.length > 0 ? inlineProjects.map((project) => section(project, 'test')) : [test];
  const parts = sections.map((own) => {
    const base = path.resolve(cwd, stringsOf([own.dir, own.root, test.dir, test.root, data.root])[0] ?? '.');
    const [include = [SUFFIXED]] = [own.include, test.include].map(stringsOf).filter((list) => list.length > 0);
    return byGlobs(base, [...include, ...stringsOf(own.exclude).map((glob) => `!${glob}`)]);
  });
  const isOn = (key: string): boolean =>
    sections.every((own, index) => (own[key] ?? (inlineProjects[index]?.extends === true && test[key])) === true);
  return {
    globals: isOn('globals') || command.includes('--globals'),
    restoresMocks: isOn('restoreMocks'),
    setupFiles: [test, ...sections].flatMap((own) => stringsOf(own.setupFiles)).map((file) => path.resolve(cwd, file)),
    rootFolder: cwd,
    testFolders: parts.flatMap((part) => part.testFolders),
    picksUp: (file) => parts.some((part) => part.picksUp(file)),
  };
}

function jestRoot(data: Data, folder: string): string {
  return path.resolve(folder, stringsOf(data.rootDir)[0]?.replace('<rootDir>', '.') ?? '.');
}

function jestProject(data: Data, folder: string): Pick<RunnerConfig, 'testFolders' | 'picksUp'> {
  const rootDir = jestRoot(data, folder);
  const fromRoot = (key: string): string[] => stringsOf(data[key]).map((it) => it.replace(/<rootDir>\/?/, ''));
  const roots = (data.roots ? fromRoot('roots') : ['.']).map((root) => path.resolve(rootDir, root));
  const globs = byGlobs(rootDir, data.testMatch ? fromRoot('testMatch') : ['**/__tests__/**/*', SUFFIXED]);
  const matchesAny = (key: string, file: string): boolean =>
    stringsOf(data[key]).some((source) =>
      new RegExp(source.replace(/^\^?<rootDir>\/?/, '^/')).test(`/${relativePath(rootDir, file)}`),
    );
  return {
    testFolders: [...roots, ...globs.testFolders],
    picksUp: (file) =>
      roots.some((root) => isInside(root, file)) &&
      !matchesAny('testPathIgnorePatterns', file) &&
      (data.testRegex ? matchesAny('testRegex', file) : globs.picksUp(file)),
  };
}

function jestConfig(literals: Data, runner: RunnerSetup): RunnerConfig {
  const { cwd, configFile } = runner;
  const data = { ...literals, ...givenOptions(runner, 'rootDir', 'roots', 'testMatch', 'testRegex') };
  const inlineProjects = [data.projects].flat().filter(isData);
  const sections = inlineProjects.length > 0 ? inlineProjects : [data];
  const folder = configFile ? path.dirname(configFile) : cwd;
  const parts = sections.map((own) => jestProject(own, folder));
  return {
    setupFiles: sections.flatMap((own) =>
      [own.setupFiles, own.setupFilesAfterEnv]
        .flatMap(stringsOf)
        .map((file) => path.resolve(jestRoot(own, folder), file.replace('<rootDir>', '.'))),
    ),
    rootFolder: jestRoot(data, folder),
    globals: data.injectGlobals !== false,
    restoresMocks: sections.every((own) => own.restoreMocks === true),
    testFolders: parts.flatMap((part) => part.testFolders),
    picksUp: (file) => parts.some((part) => part.picksUp(file)),
  };
}

function mochaConfig(data: Data, { cwd, command }: RunnerSetup): RunnerConfig {
  const words = runnerArguments(command, 'mocha');
  const isValue = (index: number): boolean =>
    /^--?(?!recursive|exit|parallel|bail)[\w-]+$/.test(words[index - 1] ?? '');
  const named = words.filter((word, index) => !word.startsWith('-') && !isValue(index));
  const specs = [...stringsOf(data.spec), ...optionValues(words, '--spec'), ...named].map((spec) =>
    spec.replaceAll('\\', '/'),
  );
  const below = data.recursive === true || words.includes('--recursive') ? '**/*' : '*';
  const globs = (specs.length > 0 ? specs : ['test']).map((spec) =>
    picomatch.scan(spec).isGlob || path.extname(spec) ? spec : path.posix.join(spec, below),
  );
  return { globals: true, restoresMocks: false, setupFiles: [], rootFolder: cwd, ...byGlobs(cwd, globs) };
}

/** What `node --test` runs when it is given no files, or a folder. */
const NODE_TESTS = ['**/*[._-]test.?(c|m)[jt]s', '**/test?(-*).?(c|m)[jt]s', '**/test/**/*.?(c|m)[jt]s'];

function nodeTestConfig(_: Data, { cwd, command }: RunnerSetup): RunnerConfig {
  const { specs, setupFiles } = readNodeTestCommand(command);
  const named = specs.filter((spec) => !isBuildOutput(spec)).map((spec) => spec.replaceAll('\\', '/'));
  const globs = (named.length > 0 ? named : ['.']).flatMap((spec) =>
    picomatch.scan(spec).isGlob || path.extname(spec) ? spec : NODE_TESTS.map((glob) => path.posix.join(spec, glob)),
  );
  const files = setupFiles.map((file) => path.resolve(cwd, file));
  return { globals: false, restoresMocks: false, setupFiles: files, rootFolder: cwd, ...byGlobs(cwd, globs) };
}

/** Whether the config leaves Vitest no project that runs in Node, as far as its literals tell. */
export function runsOnlyInBrowser(runner: RunnerSetup): boolean {
  const test = runner.name === 'vitest' ? section(literalsOf(runner), 'test') : {};
  const projects = [test.projects ?? test.workspace ?? { test }].flat();
  const isTurnedOff = runner.command.some((word) => /^--(no-browser|browser(\.enabled)?=false)$/.test(word));
  const isInBrowser = (each: unknown): boolean =>
    isData(each) && section(section(each, 'test'), 'browser').enabled === true;
  return !isTurnedOff && projects.length > 0 && projects.every(isInBrowser);
}

function literalsOf({ name, configFile }: RunnerSetup): Data {
  const whole = configFile === undefined ? {} : readLiteralConfig(configFile);
  return configFile?.endsWith('package.json') ? section(whole, name) : whole;
}

export function readRunnerConfig(runner: RunnerSetup): RunnerConfig {
  if (runner.builder) {
    const { setupFiles, sourceRoot, include } = runner.builder;
    const own = vitestConfig(literalsOf(runner), runner);
    return { ...own, globals: true, setupFiles: [...setupFiles, ...own.setupFiles], ...byGlobs(sourceRoot, include) };
  }
  return { vitest: vitestConfig, jest: jestConfig, mocha: mochaConfig, 'node:test': nodeTestConfig }[runner.name](
    literalsOf(runner),
    runner,
  );
}

/** The words of the test script and the texts of the config, in which loaders are named. */
function loaderWords(runner: RunnerSetup): string {
  const options = Object.entries(literalsOf(runner)).filter(([name]) => name !== 'extension' && name !== 'spec');
  return [...runner.command, ...options.flatMap(([, value]) => stringsOf(value))].join(' ');
}

/** Whether the runner leaves TypeScript to Node's own type stripping. A script that it loads first may register a compiler. */
export function stripsTypes(runner: RunnerSetup): 'yes' | 'perhaps' | 'no' {
  if (runner.compiler === 'node') return 'yes';
  const words = loaderWords(runner);
  if (runner.name !== 'mocha' || COMPILER.test(words)) return 'no';
  return /(?<!mocha|mocharc)\.[cm]?js\b|register/.test(words) ? 'perhaps' : 'yes';
}

function jestConfigText(runner: RunnerSetup): string {
  return runner.configFile?.endsWith('package.json')
    ? JSON.stringify(literalsOf(runner))
    : configText(runner.configFile);
}

/** Whether the runner gives TypeScript to TypeScript's own compiler. */
export function compilesWithTsc(runner: RunnerSetup): boolean {
  if (runner.name !== 'jest') return /\bts-(node|mocha)\b/.test(loaderWords(runner));
  return jestConfigText(runner).includes('ts-jest');
}

/** Whether Jest gives the tests to SWC, by itself or through Next.js. */
export function jestCompilesWithSwc(runner: RunnerSetup): boolean {
  return runner.name === 'jest' && /@swc(-node)?\/jest|next\/jest/.test(jestConfigText(runner));
}

/** Whether the runner itself resolves an alias. Under Jest it may be the compiler that does, and only in imports. */
export function resolvesAlias(runner: RunnerSetup, prefix: string): boolean {
  if (runner.name !== 'jest' || /pathsToModuleNameMapper|\bresolver\b|jest\.preset/.test(jestConfigText(runner)))
    return true;
  const data = literalsOf(runner);
  const patterns = [data, ...[data.projects].flat().filter(isData)].flatMap((own) =>
    Object.keys(section(own, 'moduleNameMapper')),
  );
  return patterns.some((pattern) => pattern.replaceAll('\\', '').replace(/^\^/, '').startsWith(prefix));
}

export function configText(configFile: string | undefined): string {
  return (configFile && readTextFileIfExists(configFile)?.text) ?? '';
}

export function whyExportsAreFrozen(runner: RunnerSetup): string | undefined {
  if (runner.nativeEsm) return 'the exports of a native ES module are read-only';
  if (!isLoadedByNode(runner)) return undefined;
  if (runner.compiler === 'tsx') return 'tsx compiles exports to read-only getters';
  const compiler = /(?:^|[\s=])(tsx|esbuild-register|@swc(?:-node)?\/register)(?:$|[\s/])/.exec(
    loaderWords(runner),
  )?.[1];
  return compiler && `${compiler} compiles exports to read-only getters`;
}
