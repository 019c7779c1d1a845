import path from 'node:path';
import { UserError } from '../../model/errors';
import { firstExisting } from '../files/paths';
import { dependsOn, installCommand, installedPackage, type Package } from '../packages';
import type { AngularBuilder, RunnerSetup } from '../project';
import { angularBuilderOf, jestBuilderOf, requireBuilderPackages, startsNgTest } from './angular-setup';
import { hasNodeTests, nodeTestCommand, nodeTestSetup } from './node-test-setup';
import { refusePlugAndPlay } from './plug-and-play';
import { configText, whyExportsAreFrozen } from './runner-config';
import { RUNNER_NAMES, type RunnerName } from './runner-names';
import { optionValues, runnerArguments, runnerCommand } from './test-script';
import { refuseTestBuilder } from './unsupported';

const endings = (stem: string, list: string): string[] => list.split(' ').map((ending) => `${stem}.${ending}`);

const RUNNERS = {
  vitest: {
    title: 'Vitest',
    oldest: 2,
    configs: ['vitest.config', 'vite.config'].flatMap((stem) => endings(stem, 'ts mts cts js mjs cjs')),
  },
  jest: { title: 'Jest', oldest: 27, configs: endings('jest.config', 'js ts mjs mts cjs cts json') },
  mocha: { title: 'Mocha', oldest: 10, configs: endings('.mocharc', 'cjs js mjs yaml yml jsonc json') },
};

type InstalledRunner = keyof typeof RUNNERS;
const INSTALLED = Object.keys(RUNNERS) as InstalledRunner[];

export function runnerTitle(name: RunnerName): string {
  return name === 'node:test' ? name : RUNNERS[name].title;
}

function configOf(owner: Package, name: InstalledRunner): string | undefined {
  const words = runnerArguments(runnerCommand(owner, name), name);
  const [root = '.'] = name === 'vitest' ? optionValues(words, '--root', '-r') : [];
  const folder = path.resolve(owner.folder, root);
  const [named] = optionValues(words, '--config', '-c');
  // Jest also takes a whole config as JSON there.
  if (named && !/^[-{]/.test(named)) return path.resolve(folder, named);
  const inManifest = name !== 'vitest' && name in owner.manifest;
  const file = firstExisting(folder, RUNNERS[name].configs);
  return file ?? (inManifest ? path.join(owner.folder, 'package.json') : undefined);
}

/** A Vite config shows that the project tests with Vitest only if it has a section for that. */
function configuresTests(config: string | undefined): boolean {
  if (config === undefined) return false;
  return !path.basename(config).startsWith('vite.') || /\btest\s*:\s*\{/.test(configText(config));
}

/** The strongest sign wins, and a package's own signs come before its monorepo's. */
function declaredRunner(packages: Package[]): RunnerName | undefined {
  return packages.flatMap((owner): RunnerName[] => [
    ...INSTALLED.filter((name) => runnerCommand(owner, name).length > 0),
    ...(nodeTestCommand(owner).length > 0 ? (['node:test'] as const) : []),
    ...INSTALLED.filter((name) => configuresTests(configOf(owner, name))),
    ...INSTALLED.filter((name) => dependsOn(owner, name)),
  ])[0];
}

/** A field in package.json is no sign, since a builder reads its own additions from there. */
function startsRunnerItself(owner: Package): boolean {
  const hasConfigFile = (name: InstalledRunner): boolean => {
    const config = configOf(owner, name);
    return configuresTests(config) && path.basename(config!) !== 'package.json';
  };
  return RUNNER_NAMES.some((name) => runnerCommand(owner, name).length > 0) || INSTALLED.some(hasConfigFile);
}

/** The latest Vitest does not run on Node 20. */
function vitestForThisNode(): string {
  return parseInt(process.versions.node) < 22 ? 'vitest@4' : 'vitest';
}

function standInFor(root: string): RunnerSetup {
  const missing = { installCommand: installCommand(root, [vitestForThisNode()]) };
  return {
    name: 'vitest',
    version: '4',
    folder: root,
    cwd: root,
    configFile: undefined,
    command: [],
    nativeEsm: false,
    replacesModules: true,
    missing,
  };
}

function notInstalled(packages: Package[], name: RunnerName | undefined): UserError {
  const root = packages[0]!.folder;
  const cause = name ? `${runnerTitle(name)} is not installed in ${root}.` : `${root} has no test runner.`;
  const isDeclared = name !== undefined && packages.some((owner) => dependsOn(owner, name));
  const command = installCommand(root, [name && name !== 'vitest' ? name : vitestForThisNode()]);
  return new UserError(cause, `Run: ${isDeclared ? `${command.split(' ')[0]} install` : command}`);
}

function withFrozenExports(setup: RunnerSetup): RunnerSetup {
  return { ...setup, frozenExports: whyExportsAreFrozen(setup) };
}

/** The builder bundles each test with what it imports, so a test can replace only what is injected. */
function builtBy(builder: AngularBuilder, own: Package, vitest: Pick<RunnerSetup, 'version' | 'folder'>): RunnerSetup {
  return {
    ...vitest,
    name: 'vitest',
    cwd: own.folder,
    configFile: builder.runnerConfig,
    command: [],
    nativeEsm: false,
    frozenExports: 'the builder of "ng test" bundles them',
    replacesModules: false,
    isBuiltByAngular: true,
    ownCommand: '"ng test"',
    builder,
  };
}

/** `packages` are the file's own and its monorepo's root. */
export function detectRunner(
  packages: Package[],
  file: string,
  chosen: RunnerName | undefined,
  standIn: boolean,
): RunnerSetup {
  const own = packages[0]!;
  const isLeftToBuilder = !chosen && !startsRunnerItself(own);
  const isNgTest = isLeftToBuilder || (!chosen && startsNgTest(own));
  const builder = isNgTest ? angularBuilderOf(own.folder, file) : undefined;
  const jestBuilder =
    isNgTest || RUNNER_NAMES.every((name) => runnerCommand(own, name).length === 0)
      ? jestBuilderOf(own.folder, file)
      : undefined;
  if (builder) requireBuilderPackages(own.folder, builder);
  else if (isLeftToBuilder && !jestBuilder) refuseTestBuilder(own);
  const name =
    (builder ? 'vitest' : chosen) ??
    (jestBuilder && 'jest') ??
    declaredRunner(packages) ??
    (hasNodeTests(own, file) ? 'node:test' : INSTALLED.find((it) => installedPackage(own.folder, it)));
  const installed = name && name !== 'node:test' ? installedPackage(own.folder, name) : undefined;
  if (!installed) refusePlugAndPlay(packages);
  if (name === 'node:test') return withFrozenExports(nodeTestSetup(packages, file));
  if (!name && standIn) return standInFor(own.folder);
  if (!name || !installed) throw notInstalled(packages, name);
  const version = String(installed.manifest.version);
  const { title, oldest } = RUNNERS[name];
  if (parseInt(version) < oldest) {
    const upgrade = installCommand(own.folder, [`${name}@${oldest}`]);
    throw new UserError(`${title} ${version} is too old: ${oldest} or later is needed.`, `Run: ${upgrade}`);
  }
  const oldestNode = Math.min(
    ...(String(Object(installed.manifest.engines).node).match(/(?<![.\d])\d+/g) ?? [0]).map(Number),
  );
  if (parseInt(process.versions.node) < oldestNode) {
    const cause = `${title} ${version} needs Node ${oldestNode} or later, but this is Node ${process.versions.node}.`;
    throw new UserError(
      cause,
      'Start uta with a newer Node; in VS Code, name one in the setting for the path to Node.',
    );
  }
  if (builder) return builtBy(builder, own, { version, folder: installed.folder });
  const configured = packages.find((owner) => configOf(owner, name) ?? runnerCommand(owner, name).length > 0) ?? own;
  const command = runnerCommand(configured, name);
  const nativeEsm = {
    vitest: false,
    jest: command.some((word) => word.includes('--experimental-vm-modules')),
    mocha: own.manifest.type === 'module',
  }[name];
  const configFile = configOf(configured, name);
  if (configured !== own && configText(configFile).includes('getJestProjects')) {
    const remedy = `Run: nx generate @nx/jest:configuration --project=${path.basename(own.folder)}`;
    throw new UserError(`The Nx project in ${own.folder} has no config of a test runner.`, remedy);
  }
  return withFrozenExports({
    name,
    version,
    folder: installed.folder,
    cwd: configured.folder,
    configFile,
    command,
    nativeEsm,
    replacesModules: name !== 'mocha' || !nativeEsm,
    ...(name === 'jest' && jestBuilder && { jestBuilder }),
    ...(name === 'vitest' &&
      configText(configFile).includes('@analogjs/') && {
        isBuiltByAngular: true,
        ownCommand: "The project's own Vitest",
      }),
  });
}
