import fs from 'node:fs';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { secretsOf } from '../../model/words/secrets';
import { git, ignoredIn } from './git';
import { ancestors, CODE_EXTENSION } from './paths';
import { decodeText } from './text-file';

const VARIABLES_FILE = /^\.env($|[.-])|\.env$|^\.dev\.vars$/;
const EXAMPLE_FILE = /example|sample|template|dist/;
const NOT_BY_HAND = /^(node_modules|\..*)$|[.-]lock\.json$|\.d\.[cm]?ts$/;
const NAMED_TEXT =
  /(?:([\w$-]+)['"]?\s*(?::\s*string\s*)?(?:[:=]|\?\?|\|\|)\s*)?(['"`])((?:\\.|(?!\2)[^\\])*)\2(?!\s*:)/g;
const COMMENT_LINE = /^\s*(\/\/|\/?\*).*/gm;

/** Beyond these, a file or an ignored folder is a tool's output. */
const MOST_BYTES = 64_000;
const MOST_ENTRIES = 20;
const DEEPEST = 2;

/** What cannot be read here cannot be read by the tests either. */
function textOf(file: string): string {
  try {
    const stats = fs.statSync(file);
    return stats.isFile() && stats.size <= MOST_BYTES ? decodeText(fs.readFileSync(file)).text : '';
  } catch {
    return '';
  }
}

function entriesOf(folder: string): string[] | undefined {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return undefined;
  }
}

function handWrittenIn(place: string, depth = 0): string[] {
  if (VARIABLES_FILE.test(path.basename(place))) return [place];
  if (NOT_BY_HAND.test(path.basename(place))) return [];
  const entries = entriesOf(place);
  if (!entries) return [place];
  return depth < DEEPEST && entries.length <= MOST_ENTRIES
    ? entries.flatMap((entry) => handWrittenIn(entry, depth + 1))
    : [];
}

/** The texts in some code that both have a secret's name and look like a key. */
export function keysSpelledIn(code: string): string[] {
  return [...code.replace(COMMENT_LINE, '').matchAll(NAMED_TEXT)].flatMap(([, name = '', , text]) =>
    secretsOf('', text!, true).length > 0 ? secretsOf(name, text!, false) : [],
  );
}

function secretsInCode(file: string): string[] {
  return [...textOf(file).replace(COMMENT_LINE, '').matchAll(NAMED_TEXT)].flatMap(([, name = '', , text]) =>
    secretsOf(name, text!.replaceAll('\\n', '\n'), true),
  );
}

/** The code and JSON files that git ignores and that hold secrets, with those. */
export function secretSources(
  root: string,
  ignored = ignoredIn(root).flatMap((place) => handWrittenIn(place)),
): Map<string, string[]> {
  const found = ignored
    .filter((file) => CODE_EXTENSION.test(file) || file.endsWith('.json'))
    .map((file): [string, string[]] => [file, secretsInCode(file)]);
  const lines = [...new Set(found.flatMap(([, secrets]) => secrets))].filter((secret) => !secret.includes('\n'));
  // A build's output repeats the texts of committed sources.
  const search = ['grep', '--fixed-strings', '--only-matching', '-h', '-I', '-f', '-', '--', ':/'];
  const committed = new Set(lines.length > 0 ? git(root, search, lines.join('\n'))?.split('\n') : []);
  return new Map(
    found
      .map(([file, secrets]): [string, string[]] => [file, secrets.filter((secret) => !committed.has(secret))])
      .filter(([, secrets]) => secrets.length > 0),
  );
}

/** The secrets in a package's `.env` files, in those above it in its repository, and in what git ignores there. */
export function secretsInFiles(root: string): string[] {
  const ignored = ignoredIn(root).flatMap((place) => handWrittenIn(place));
  const top = ancestors(root).findIndex((folder) => fs.existsSync(path.join(folder, '.git')));
  const around = ancestors(root).flatMap((folder, index) => (index <= Math.max(top, 0) && entriesOf(folder)) || []);
  const files = [...new Set([...around, ...ignored])].filter((file) => VARIABLES_FILE.test(path.basename(file)));
  const valuesIn = (examples: boolean): string[] =>
    files
      .filter((file) => EXAMPLE_FILE.test(path.basename(file)) === examples)
      .flatMap((file) => Object.entries(parseEnv(textOf(file))))
      .flatMap(([name, value]) => secretsOf(name, String(value), true));
  const examples = new Set(valuesIn(true));
  return [...valuesIn(false).filter((value) => !examples.has(value)), ...secretSources(root, ignored).values()].flat();
}
