import path from 'node:path';
import { git } from '../../project/files/git';
import type { Names } from './identities';

const UNCOMMITTED = /^0+$/;

/** The names of the last author of each line of a file's text, by line number. Git applies `.mailmap` itself. */
export function blame(file: string, unsavedText?: string): Map<number, Names> {
  const folder = path.dirname(file);
  const contents = unsavedText === undefined ? [] : ['--contents', '-'];
  const options = ['--line-porcelain', '--no-textconv', '--encoding=utf-8', '-w', ...contents];
  const ask = (...more: string[]): string | undefined =>
    git(folder, ['blame', ...options, ...more, '--', path.basename(file)], unsavedText);
  // A global `blame.ignoreRevsFile` stops git in each repository that lacks the file.
  const output = ask() ?? ask('--no-ignore-revs-file') ?? '';
  // A shallow clone puts all older lines down to the oldest commit that it has.
  const isShallow = output !== '' && git(folder, ['rev-parse', '--is-shallow-repository'])?.trim() === 'true';
  const lines = new Map<number, Names>();
  for (const entry of output.split(/\n\t[^\n]*\n/)) {
    const [, commit, line, name, email] = /^(\w+) \d+ (\d+).*\nauthor (.*)\nauthor-mail <(.*)>/.exec(entry) ?? [];
    if (commit === undefined || UNCOMMITTED.test(commit) || (isShallow && /^boundary$/m.test(entry))) continue;
    lines.set(Number(line), [name!, email!].filter(Boolean));
  }
  return lines;
}
