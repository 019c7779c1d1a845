import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../model/errors';
import { dependsOn, installCommand, installedPackage, type Package } from './packages';
import { ancestors, firstExisting } from './paths';
import type { RunnerSetup } from './project';
import { whyExportsAreFrozen } from './runner-config';
import { RUNNER_NAMES, type RunnerName } from './runner-names';
import { optionValues, runnerArguments, runnerCommand } from './test-script';

const endings = (stem: string, list: string): string[] => list.split(' ').map((ending) => `${stem}.${ending}`);

const RUNNERS = {
  vitest: {
    title: 'Vitest',
    oldest: 3,
    configs: ['vitest.config', 'vite.config'].flatMap((stem) => endings(stem, 'ts mts cts js mjs cjs')),
  },
  jest: { title: 'Jest', oldest: 29, configs: endings('jest.config', 'js ts mjs mts cjs cts json') },
  mocha: { title: 'Mocha', oldest: 10, configs: endings('.mocharc', 'cjs js mjs yaml yml jsonc json') },
};

export function runnerTitle(name: RunnerName): string {
  return RUNNERS[name].title;
}

function configOf(owner: Package, name: RunnerName): string | undefined {
  const [named] = optionValues(runnerArguments(runnerCommand(owner, name), name), '--config', '-c');
  if (named && !named.startsWith('-')) return path.resolve(owner.folder, named);
  const inManifest = name !== 'vitest' && name in owner.manifest;
  const file = firstExisting(owner.folder, RUNNERS[name].configs);
  return file ?? (inManifest ? path.join(owner.folder, 'package.json') : undefined);
}

/** The strongest sign wins, and a package's own signs come before its monorepo's. */
function declaredRunner(packages: Package[]): RunnerName | undefined {
  return packages.flatMap((owner) => [
    ...RUNNER_NAMES.filter((name) => runnerCommand(owner, name).length > 0),
    // A Vite config alone does not show that the project tests with Vitest.
    ...RUNNER_NAMES.filter((name) => !path.basename(configOf(owner, name) ?? 'vite.').startsWith('vite.')),
    ...RUNNER_NAMES.filter((name) => dependsOn(owner, name)),
  ])[0];
}

function usesPlugAndPlay(root: string): boolean {
  return ancestors(root).some((folder) => fs.existsSync(path.join(folder, '.pnp.cjs')));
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
  if (usesPlugAndPlay(root)) {
    return new UserError(
      `${root} uses Yarn Plug'n'Play, which leaves no node_modules to load the test runner from.`,
      'Put "nodeLinker: node-modules" in .yarnrc.yml and run: yarn install',
    );
  }
  const cause = name ? `${runnerTitle(name)} is not installed in ${root}.` : `${root} has no test runner.`;
  const isDeclared = name !== undefined && packages.some((owner) => dependsOn(owner, name));
  const command = installCommand(root, [name && name !== 'vitest' ? name : vitestForThisNode()]);
  return new UserError(cause, `Run: ${isDeclared ? `${command.split(' ')[0]} install` : command}`);
}

/** `packages` are the file's own and its monorepo's root. */
export function detectRunner(packages: Package[], chosen: RunnerName | undefined, standIn: boolean): RunnerSetup {
  const own = packages[0]!;
  const name = chosen ?? declaredRunner(packages) ?? RUNNER_NAMES.find((it) => installedPackage(own.folder, it));
  const installed = name && installedPackage(own.folder, name);
  if (!name && standIn && !usesPlugAndPlay(own.folder)) return standInFor(own.folder);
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
  const configured = packages.find((owner) => configOf(owner, name) ?? runnerCommand(owner, name).length > 0) ?? own;
  const command = runnerCommand(configured, name);
  const nativeEsm = {
    vitest: false,
    jest: command.some((word) => word.includes('--experimental-vm-modules')),
    mocha: own.manifest.type === 'module',
  }[name];
  const configFile = configOf(configured, name);
  const setup = {
    name,
    version,
    folder: installed.folder,
    cwd: configured.folder,
    configFile,
    command,
    nativeEsm,
    replacesModules: name !== 'mocha' || !nativeEsm,
  };
  return { ...setup, frozenExports: whyExportsAreFrozen(setup) };
}
