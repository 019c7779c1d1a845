import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import type { Options } from 'prettier';
import { isData, parseJsonc, stringsOf, type Data } from '../files/jsonc';
import { ancestors, firstExisting, relativePath } from '../files/paths';
import { readTextFile, readTextFileIfExists } from '../files/text-file';
import { readLiteralConfig } from '../runner/literal-config';
import { commonest } from './existing-tests';

const PRETTIER_CONFIGS = [
  ...['', '.json', '.yaml', '.yml', '.json5'].map((ending) => `.prettierrc${ending}`),
  ...['js', 'mjs', 'cjs', 'ts'].flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
];

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Quotes, semicolons, indentation and line endings as a text has them. */
export function styleOf(text: string): Options {
  const code = text.replace(/^\s*\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '');
  // The attributes of JSX have double quotes in either style.
  const outsideTags = /<\/\w|\/>/.test(code) ? code.replace(/(?<=\w)="[^"\n]*"/g, '') : code;
  const quotes = [...outsideTags.matchAll(/(['"`])(?:\\.|(?!\1).)*\1/g)].map((match) => match[1]);
  const indents = code.match(/^[ \t]*(?=\S)/gm) ?? [];
  const steps = indents.map((indent, index) => indent.length - (indents[index - 1]?.length ?? 0));
  const useTabs = count(code, /^\t/gm) > count(code, /^ {2}/gm);
  const unended = /^\s*(import\b.*['"]|(return|const|let|throw)\b.*[\w)\]'"`])\r?$/gm;
  return {
    singleQuote: commonest(quotes.filter((quote) => quote !== '`')) !== '"',
    semi: count(code, /;\r?$/gm) >= count(code, unended),
    useTabs,
    tabWidth: useTabs ? 4 : (commonest(steps.filter((step) => step > 1 && step <= 8)) ?? 2),
    endOfLine: count(text, /\r\n/g) > count(text, /(?<!\r)\n/g) ? 'crlf' : 'lf',
    printWidth: 100,
  };
}

function matchesGlob(glob: string, folder: string, file: string): boolean {
  const options = { dot: true, basename: !glob.includes('/') };
  return picomatch(glob.replace(/^\//, ''), options)(relativePath(folder, file));
}

function editorConfigValues(file: string): Record<string, string> {
  const values: Record<string, string> = {};
  for (const folder of ancestors(path.dirname(file))) {
    const text = readTextFileIfExists(path.join(folder, '.editorconfig'))?.text ?? '';
    const own: Record<string, string> = {};
    let applies = true;
    for (const line of text.split('\n').map((it) => it.trim())) {
      const glob = /^\[(.+)\]$/.exec(line)?.[1];
      const [, key, value] = /^(\w+)\s*=\s*(\S+)/.exec(line.toLowerCase()) ?? [];
      if (glob) applies = matchesGlob(glob, folder, file);
      else if (applies && key && value) own[key] = value;
    }
    for (const [key, value] of Object.entries(own)) values[key] ??= value;
    if (own.root === 'true') break;
  }
  return values;
}

export function editorConfigStyle(file: string): Options {
  const values = editorConfigValues(file);
  const style = {
    useTabs: values.indent_style && values.indent_style === 'tab',
    tabWidth: Number(values.indent_size) || Number(values.tab_width) || undefined,
    printWidth: Number(values.max_line_length) || undefined,
    endOfLine: /^(cr)?lf$/.exec(values.end_of_line ?? '')?.[0],
  };
  return Object.fromEntries(Object.entries(style).filter(([, value]) => value !== undefined));
}

function prettierConfigIn(folder: string): Data | undefined {
  const manifest = path.join(folder, 'package.json');
  const field = fs.existsSync(manifest) ? parseJsonc(readTextFile(manifest).text, manifest).prettier : undefined;
  const file = firstExisting(folder, PRETTIER_CONFIGS);
  if (isData(field)) return field;
  return file === undefined ? undefined : readLiteralConfig(file);
}

/** The literal options of the nearest Prettier config, for a project that has the config but not Prettier. */
export function prettierConfigStyle(file: string): Options | undefined {
  for (const folder of ancestors(path.dirname(file))) {
    const config = prettierConfigIn(folder);
    if (!config) continue;
    const overrides = [config.overrides]
      .flat()
      .filter(isData)
      .filter(({ files }) => stringsOf(files).some((glob) => matchesGlob(glob, folder, file)));
    const options: Data = Object.assign({}, config, ...overrides.map((override) => override.options));
    return Object.fromEntries(
      Object.entries(options).filter(([, value]) => value !== undefined && !Array.isArray(value)),
    );
  }
  return undefined;
}
