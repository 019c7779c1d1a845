import { UserError } from '../model/errors';
import { git, ignoredIn, pathsIn, runGit } from '../project/files/git';
import { isInside, realPath, relativePath } from '../project/files/paths';

export function repositoryOf(folder: string): string | undefined {
  const top = git(folder, ['rev-parse', '--show-toplevel']);
  return top === undefined ? undefined : realPath(top.replace(/\r?\n$/, ''));
}

/** Those of the files below a folder that git ignores. */
export function ignoredFiles(folder: string, files: readonly string[]): Set<string> {
  const ignored = ignoredIn(folder);
  return new Set(files.filter((file) => ignored.some((each) => isInside(each, file))));
}

/** A commit in a repository, with which the working tree is compared. */
export interface Base {
  top: string;
  commit: string;
}

function whyNoRepository(folder: string, option: string): UserError {
  const { error, stderr } = runGit(folder, ['rev-parse', '--show-toplevel']);
  const remedy = `Correct that, or leave out ${option}.`;
  if (error) return new UserError(`Git does not start (${error.message}), so what changed is not known.`, remedy);
  if (!/not a git repository/.test(stderr))
    return new UserError(`Git does not read the repository at ${folder}:\n${stderr.trim()}\n`, remedy);
  return new UserError(`Git knows no repository at ${folder}, so it cannot tell what changed.`, `Leave out ${option}.`);
}

/** Where the history left `ref`. `option` is the flag that named it. */
export function baseOf(folder: string, ref: string, option: string): Base {
  const top = repositoryOf(folder);
  if (top === undefined) throw whyNoRepository(folder, option);
  const named = git(top, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`])?.trim();
  if (named === undefined) {
    throw new UserError(`Git knows no commit "${ref}".`, `Fetch it, or if it is a folder, put it before ${option}.`);
  }
  const commit = git(top, ['merge-base', named, 'HEAD'])?.trim();
  if (commit === undefined) {
    throw new UserError(
      `"${ref}" shares no history with this checkout.`,
      'In a shallow clone, run: git fetch --unshallow',
    );
  }
  return { top, commit };
}

/** Undefined outside a repository, before its first commit, and in a folder of which it tracks nothing. */
export function lastCommitOf(folder: string): Base | undefined {
  const top = repositoryOf(folder);
  const commit = top && git(top, ['rev-parse', '--verify', '--quiet', 'HEAD'])?.trim();
  return top && commit && git(folder, ['ls-tree', '--name-only', 'HEAD']) ? { top, commit } : undefined;
}

/** The files that differ from the base, whether committed, staged, unstaged, new or deleted. */
export function changedFiles({ top, commit }: Base): Set<string> {
  return new Set([
    ...pathsIn(git(top, ['diff', '--name-only', '-z', '--no-renames', commit, '--']), top),
    ...pathsIn(git(top, ['ls-files', '--others', '--exclude-standard', '-z']), top),
  ]);
}

/** Undefined for a file that the base does not have. */
export function textAt({ top, commit }: Base, file: string): string | undefined {
  return git(top, ['cat-file', 'blob', `${commit}:${relativePath(top, file)}`]);
}
