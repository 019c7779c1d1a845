import path from 'node:path';
import picomatch from 'picomatch';

export interface TestedScope {
  /** The `testedSet` setting, with `$PARENT` already expanded. */
  entries: readonly string[];
  /** The folder of the subject's package. */
  root: string;
  subjectFile: string;
}

/** Code that may be in the set. A library's code has a `module`, its package's name, and needs no `file`. */
export interface Code {
  file?: string;
  module?: string;
  className?: string;
}

function within(folder: string, file: string): string | undefined {
  const relative = path.relative(folder, file).replaceAll(path.sep, '/');
  return /^\.\.(\/|$)|(^|\/)node_modules\//.test(relative) || path.isAbsolute(relative) ? undefined : relative;
}

function matchesFile(entry: string, { root, subjectFile }: TestedScope, file: string): boolean {
  if (entry === '$PACKAGE') return within(root, file) !== undefined;
  if (entry === '$FOLDER') return within(path.dirname(subjectFile), file) !== undefined;
  if (entry === '<unnamed>') {
    const sourceRoot = within(path.join(root, 'src'), subjectFile) === undefined ? root : path.join(root, 'src');
    return path.relative(sourceRoot, path.dirname(file)) === '';
  }
  const { base, glob } = picomatch.scan(entry);
  if (glob !== '') {
    const rest = within(path.resolve(root, base), file);
    return rest !== undefined && picomatch.isMatch(rest, glob, { dot: true });
  }
  const relative = path.relative(root, file).replaceAll(path.sep, '/');
  return relative.startsWith(entry.replace(/^\.\//, ''));
}

/** Whether code runs for real in tests of the subject. The subject's own file always does. */
export function isInTestedSet(scope: TestedScope, { file, module, className }: Code): boolean {
  if (file === scope.subjectFile) return true;
  return scope.entries.some(
    (entry) =>
      (file !== undefined && matchesFile(entry, scope, file)) ||
      (module !== undefined && `${module}/`.startsWith(`${entry}/`)) ||
      (className !== undefined && className.startsWith(entry.replace(/(?<=\w)\*$/, ''))),
  );
}
