import path from 'node:path';
import { parseLines } from 'dot-properties';
import { UserError } from '../../model/errors';
import { readTextFile } from '../../project/files/text-file';
import type { AuthorshipSettings } from '../../project/settings/authorship-schema';

/** The authorship settings of a Jtest-style properties file, whose other keys are passed over. */
export function readAuthorshipProperties(file: string): AuthorshipSettings {
  const pairs = parseLines(readTextFile(file).text).filter((line) => Array.isArray(line));
  const values = new Map(pairs.map(([key, value]) => [key!, value!.trim()]));
  const refuse = (key: string, form: string): never => {
    throw new UserError(`${file}: ${key} cannot be "${values.get(key) ?? ''}".`, `It takes ${form}.`);
  };
  const flag = (key: string): boolean | undefined => {
    const value = values.get(key)?.toLowerCase();
    if (value === undefined) return undefined;
    return value === 'true' || (value !== 'false' && refuse(key, 'true or false'));
  };
  const numbered = (pattern: RegExp): [string, string[]][] =>
    [...values]
      .filter(([key]) => pattern.test(key))
      .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
      .map(([key, value]) => [key, value.split(',')]);

  const mapFile = values.get('scope.xmlmap.file');
  const usesMap = flag('scope.xmlmap') ?? !!mapFile;
  return {
    sourceControl: flag('scope.scontrol'),
    mapFile:
      usesMap &&
      path.resolve(path.dirname(file), mapFile || refuse('scope.xmlmap.file', 'a path while scope.xmlmap is true')),
    tags: flag('scope.javadoc'),
    currentUser: flag('scope.local'),
    ignoreCase: flag('authors.ignore.case'),
    users: numbered(/^authors\.user\d+$/).map(([key, [login, email, ...name]]) => ({
      login: login?.trim() || refuse(key, 'login,email,Full Name'),
      email: email?.trim() || undefined,
      name: name.join(',').trim() || undefined,
    })),
    mappings: Object.fromEntries(
      numbered(/^authors\.mapping\d+$/).map(([key, parts]) =>
        parts.length === 2 && parts.every((part) => part.trim())
          ? parts.map((part) => part.trim())
          : refuse(key, 'old,new'),
      ),
    ),
  };
}
