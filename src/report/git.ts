import path from 'node:path';
import { UserError } from '../model/errors';
import { git } from '../project/git';
import { isInside, realPath, relativePath } from '../project/paths';

function pathsIn(output: string | undefined, from: string): string[] {
  return (output ?? '')
    .split('\0')
    .filter(Boolean)
    .map((file) => path.resolve(from, file));
}

export function repositoryOf(folder: string): string | undefined {
  const top = git(folder, ['rev-parse', '--show-toplevel']);
  return top === undefined ? undefined : realPath(top.replace(/\r?\n$/, ''));
}

/** Those of the files below a folder that git ignores. */
export function ignoredFiles(folder: string, files: readonly string[]): Set<string> {
  // Not `check-ignore`, which gives up at a path in a submodule.
  const listing = git(folder, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
  const ignored = pathsIn(listing, folder);
  return new Set(files.filter((file) => ignored.some((each) => isInside(each, file))));
}

/** A commit in a repository, with which the working tree is compared. */
export interface Base {
  top: string;
  commit: string;
}

/** Where the history left `ref`. `option` is the flag that named it. */
export function baseOf(folder: string, ref: string, option: string): Base {
  const top = repositoryOf(folder);
  if (top === undefined) {
    throw new UserError(
      `Git knows no repository at ${folder}, so it cannot tell what changed.`,
      `Leave out ${option}.`,
    );
  }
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
