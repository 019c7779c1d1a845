import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { readTextFile } from '../../project/files/text-file';
import { compareVersions, isSupportedNode, NEEDED_NODE, tooOld } from '../doctor/node-version';
import { UserError } from '../errors';

export interface NodeSearch {
  /** The path from the user's settings, which is then the only candidate. */
  configured?: string;
  folder: string;
  home: string;
  env: NodeJS.ProcessEnv;
}

const EXECUTABLE = process.platform === 'win32' ? 'node.exe' : 'node';
const VERSION_TIMEOUT_MS = 10_000;
const QUESTION = '`\\n${process.versions.node} ${process.execPath}`';

const unquoted = (text: string): string => text.replace(/^"(.*)"$/, '$1');

/** Folders with one subfolder for each installed version: nvm, fnm, Volta, asdf, mise and nodenv. */
function managerFolders({ home, env }: NodeSearch): string[] {
  const data = env.XDG_DATA_HOME ?? path.join(home, '.local/share');
  const fnmHomes = [data, env.APPDATA, path.join(home, 'Library/Application Support')];
  const fnm = [env.FNM_DIR, path.join(home, '.fnm'), ...fnmHomes.map((base) => base && path.join(base, 'fnm'))];
  return [
    path.join(env.NVM_DIR ?? path.join(home, '.nvm'), 'versions/node'),
    env.NVM_HOME,
    ...fnm.map((base) => base && path.join(base, 'node-versions')),
    path.join(env.VOLTA_HOME ?? path.join(home, '.volta'), 'tools/image/node'),
    ...['Volta/tools/image/node', 'mise/installs/node'].map(
      (it) => env.LOCALAPPDATA && path.join(env.LOCALAPPDATA, it),
    ),
    path.join(env.ASDF_DATA_DIR ?? path.join(home, '.asdf'), 'installs/nodejs'),
    path.join(env.MISE_DATA_DIR ?? path.join(data, 'mise'), 'installs/node'),
    path.join(home, '.nodenv/versions'),
  ].filter((folder): folder is string => !!folder && existsSync(folder));
}

function pinnedVersion(folder: string): string | undefined {
  const file = ['.nvmrc', '.node-version'].map((name) => path.join(folder, name)).find(existsSync);
  return file && /^\s*v?(\d+(\.\d+)*)/.exec(readTextFile(file).text)?.[1];
}

/** The version that the project pins comes first, then the newest. */
function managedNodes(search: NodeSearch): string[] {
  const pinned = pinnedVersion(search.folder);
  const isPinned = (version: string): number => Number(`${version}.`.startsWith(`${pinned}.`));
  return managerFolders(search)
    .flatMap((base) => readdirSync(base).map((name) => ({ base, name, version: name.replace(/^v/, '') })))
    .filter(({ version }) => /^\d/.test(version))
    .sort((a, b) => isPinned(b.version) - isPinned(a.version) || compareVersions(b.version, a.version))
    .flatMap(({ base, name }) =>
      ['bin', 'installation/bin', 'installation', ''].map((inner) => path.join(base, name, inner, EXECUTABLE)),
    );
}

function* candidates(search: NodeSearch): Generator<string> {
  if (search.configured) {
    // Windows' "Copy as path" adds quotes, and its users leave out `.exe`.
    const named = path.resolve(search.folder, unquoted(search.configured).replace(/^~(?=[\\/])/, search.home));
    return yield* [named, `${named}.exe`];
  }
  for (const folder of (search.env.PATH ?? '').split(path.delimiter).map(unquoted)) {
    if (path.isAbsolute(folder)) yield path.join(folder, EXECUTABLE);
  }
  yield* managedNodes(search);
}

/** The Node that a candidate starts. A shim, such as Volta's, would not hand the engine's channel on to it. */
async function nodeBehind(candidate: string, cwd: string): Promise<{ version: string; node: string } | undefined> {
  if (!existsSync(candidate)) return undefined;
  try {
    const options = { cwd, timeout: VERSION_TIMEOUT_MS, windowsHide: true };
    const { stdout } = await promisify(execFile)(candidate, ['-p', QUESTION], options);
    const [, version, node] = /(?:^|\n)(\d+\.\d+\.\d+)\S* (.+)\s*$/.exec(stdout) ?? [];
    return version && node ? { version, node } : undefined;
  } catch {
    return undefined;
  }
}

/** The user's own Node, because the project's native modules do not load in the editor's. */
export async function findNode(search: NodeSearch): Promise<string> {
  let refusal: string | undefined;
  for (const candidate of candidates(search)) {
    const found = await nodeBehind(candidate, search.folder);
    if (found && isSupportedNode(found.version)) return found.node;
    if (found) refusal ??= tooOld(candidate, found.version);
  }
  const absent = search.configured
    ? `The setting uta.nodePath names ${search.configured}, which does not run Node.js.`
    : 'Node.js was not found on the PATH or in a version manager.';
  throw new UserError(refusal ?? absent, `Install ${NEEDED_NODE}, or set uta.nodePath to its executable.`);
}
