import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import path from 'node:path';

/** Git sets these for its hooks, where they hold only for the folder that the hook starts in. */
const OF_A_HOOK = /^GIT_(DIR|COMMON_DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|PREFIX)$/;

export function runGit(folder: string, args: readonly string[], input?: string): SpawnSyncReturns<string> {
  return spawnSync('git', ['-C', path.resolve(folder), ...args], {
    // Windows looks for a program in the working folder first, where a project could have a git.exe of its own.
    cwd: path.dirname(process.execPath),
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_A_HOOK.test(name))),
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
}

/** What git prints, or undefined when it fails or is not installed. */
export function git(folder: string, args: readonly string[], input?: string): string | undefined {
  const { status, stdout } = runGit(folder, args, input);
  return status === 0 ? stdout : undefined;
}

/** The paths that git printed with `-z`, made absolute. */
export function pathsIn(output: string | undefined, from: string): string[] {
  return (output ?? '')
    .split('\0')
    .filter(Boolean)
    .map((file) => path.resolve(from, file));
}

/** What git ignores below a folder. A folder that it ignores as a whole is listed without its files. */
export function ignoredIn(folder: string): string[] {
  // Not `check-ignore`, which gives up at a path in a submodule.
  return pathsIn(git(folder, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']), folder);
}
