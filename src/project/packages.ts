import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../model/errors';
import { isData, parseJsonc, type Data } from './files/jsonc';
import { ancestors, firstExisting, realPath } from './files/paths';
import { readTextFile } from './files/text-file';

export interface Package {
  folder: string;
  manifest: Data;
}

const INSTALL_COMMANDS = {
  'pnpm-lock.yaml': 'pnpm add -D',
  'pnpm-workspace.yaml': 'pnpm add -D',
  'yarn.lock': 'yarn add -D',
  'bun.lock': 'bun add -d',
  'bun.lockb': 'bun add -d',
  'package-lock.json': 'npm install -D',
};

function readPackage(folder: string): Package {
  const file = path.join(folder, 'package.json');
  return { folder, manifest: parseJsonc(readTextFile(file).text, file) };
}

function hasManifest(folder: string): boolean {
  return fs.existsSync(path.join(folder, 'package.json'));
}

/** A project of an Nx workspace has its own runner's config and tsconfig, but need not have a package.json. */
export function isPackageFolder(folder: string): boolean {
  if (hasManifest(folder)) return true;
  return fs.existsSync(path.join(folder, 'project.json')) && ancestors(folder).some(isNxWorkspace);
}

export function isNxWorkspace(folder: string): boolean {
  return fs.existsSync(path.join(folder, 'nx.json')) && hasManifest(folder);
}

/** The folder in which a package's dependencies are declared: its own, or its Nx workspace's. */
export function manifestFolder(root: string): string {
  return ancestors(root).find(hasManifest) ?? root;
}

export function nearestPackage(folder: string): Package | undefined {
  const found = ancestors(folder).find(isPackageFolder);
  if (found === undefined) return undefined;
  const declared = readPackage(manifestFolder(found));
  return declared.folder === found ? declared : { folder: found, manifest: { type: declared.manifest.type } };
}

export function isMonorepo({ folder, manifest }: Package): boolean {
  return 'workspaces' in manifest || !!firstExisting(folder, ['pnpm-workspace.yaml', 'lerna.json', 'nx.json']);
}

/** The package, then the root of the monorepo that holds it, if one does. */
export function withMonorepo(own: Package): Package[] {
  if (isMonorepo(own)) return [own];
  const monorepo = ancestors(own.folder).slice(1).filter(hasManifest).map(readPackage).find(isMonorepo);
  return monorepo ? [own, monorepo] : [own];
}

export function dependsOn({ manifest }: Package, name: string): boolean {
  return [manifest.devDependencies, manifest.dependencies].some((list) => isData(list) && name in list);
}

/** Where Node would look for a package's manifest, but never in NODE_PATH or a global folder. */
export function manifestPlaces(from: string, name: string): string[] {
  return ancestors(from).map((folder) => path.join(folder, 'node_modules', name, 'package.json'));
}

export function installedPackage(from: string, name: string): Package | undefined {
  const found = manifestPlaces(from, name).find((file) => fs.existsSync(file));
  return found === undefined ? undefined : readPackage(realPath(path.dirname(found)));
}

/** Whether a package is CommonJS that computes its exports, so that an importer of ES modules sees only `default`. */
export function hidesItsExports(from: string, name: string): boolean {
  const { folder, manifest } = installedPackage(from, name) ?? {};
  const offered =
    (isData(manifest?.exports) ? (manifest.exports['.'] ?? manifest.exports) : manifest?.exports) ??
    manifest?.main ??
    'index';
  if (!manifest || manifest.type === 'module' || typeof offered !== 'string' || offered.endsWith('.mjs')) return false;
  const main = path.join(folder!, offered);
  const entry = [main, `${main}.js`, path.join(main, 'index.js')].find((file) =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
  return entry !== undefined && !/\bexports\.\w+ *=|\(exports,|, *exports\)/.test(readTextFile(entry).text);
}

/** The files in and above a package that tell its package manager, the nearest first. */
export function lockFilesOf(root: string): string[] {
  return ancestors(root).flatMap((folder) => firstExisting(folder, Object.keys(INSTALL_COMMANDS)) ?? []);
}

/** The line that adds development dependencies with the project's own package manager. */
export function installCommand(root: string, names: readonly string[]): string {
  const declared = ancestors(root)
    .filter(hasManifest)
    .map((folder) => readPackage(folder).manifest.packageManager)
    .find((manager) => typeof manager === 'string')
    ?.split('@')[0];
  const [lockFile] = lockFilesOf(root);
  const command =
    Object.values(INSTALL_COMMANDS).find((line) => line.startsWith(`${declared} `)) ??
    INSTALL_COMMANDS[path.basename(lockFile ?? 'package-lock.json') as keyof typeof INSTALL_COMMANDS];
  const atPnpmRoot = fs.existsSync(path.join(manifestFolder(root), 'pnpm-workspace.yaml'));
  return [command, ...(atPnpmRoot ? ['-w'] : []), ...names].join(' ');
}

/** Node reads a manifest as strict JSON in UTF-8, and a runner's worker dies of any other without a word. */
export function requireStrictManifest({ folder }: Package): void {
  const file = path.join(folder, 'package.json');
  if (!fs.existsSync(file)) return;
  try {
    JSON.parse(new TextDecoder().decode(fs.readFileSync(file)));
  } catch {
    throw new UserError(`Node cannot read ${file}.`, 'Save it as UTF-8, as JSON without comments or trailing commas.');
  }
}
