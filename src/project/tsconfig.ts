import fs from 'node:fs';
import path from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { messageOf, UserError } from '../model/errors';
import { isComponentFile } from '../model/source-format';
import { parseJsonc } from './files/jsonc';
import { ancestors, firstExisting, isInside } from './files/paths';
import { readTextFile } from './files/text-file';
import type { Alias } from './project';

const TEST_CONFIGS = ['tsconfig.spec.json', 'tsconfig.test.json', 'tsconfig.jest.json'];

/** get-tsconfig reads only UTF-8, but asks its cache first. */
class DecodingCache extends Map<string, string> {
  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf-?8$/.exec(key)?.[1];
    return file === undefined ? super.get(key) : readTextFile(file).text;
  }
}

export function readTsconfig(file: string): TsConfigJsonResolved {
  parseJsonc(readTextFile(file).text, file);
  try {
    return parseTsconfig(file, new DecodingCache());
  } catch (error) {
    const cause = messageOf(error).replace(/\.?$/, '.');
    throw new UserError(`${file} cannot be read: ${cause}`, 'Correct it, or install the package that it extends.');
  }
}

/** The matcher knows only the compiler's own endings, so `Card.vue` is looked for as `Card.vue.ts`. */
function asTypeScript(file: string): string {
  return isComponentFile(file) ? `${file}.ts` : file;
}

function covering(tsconfig: string, file: string, seen: Set<string>): string | undefined {
  if (seen.has(tsconfig) || !fs.existsSync(tsconfig)) return undefined;
  seen.add(tsconfig);
  const config = readTsconfig(tsconfig);
  if (createFilesMatcher({ path: tsconfig, config }, true)(asTypeScript(file))) return tsconfig;
  for (const reference of config.references ?? []) {
    const target = path.resolve(path.dirname(tsconfig), reference.path);
    const found = covering(target.endsWith('.json') ? target : path.join(target, 'tsconfig.json'), file, seen);
    if (found) return found;
  }
  return undefined;
}

function nearestTsconfig(file: string, top: string): string | undefined {
  return ancestors(path.dirname(file))
    .filter((folder) => isInside(top, folder))
    .map((folder) => firstExisting(folder, ['tsconfig.json', 'jsconfig.json']))
    .find(Boolean);
}

/** The nearest config within `top`, or the one among its project references that includes the file. */
export function findTsconfig(file: string, top: string): string | undefined {
  const nearest = nearestTsconfig(file, top);
  return nearest && (covering(nearest, file, new Set()) ?? nearest);
}

/** The config under which a file's tests compile: one that the nearest refers to, or one for tests that lies beside it. */
export function findTestTsconfig(file: string, top: string): string | undefined {
  const own = findTsconfig(file, top);
  const nearest = nearestTsconfig(file, top);
  if (nearest === undefined) return undefined;
  const beside = TEST_CONFIGS.map((name) => path.join(path.dirname(nearest), name));
  const tests = ['spec', 'test'].map((suffix) => asTypeScript(file).replace(/(?=\.\w+$)/, `.${suffix}`));
  const found = (own === nearest ? beside : [nearest, ...beside]).flatMap(
    (config) => tests.map((test) => covering(config, test, new Set())).find(Boolean) ?? [],
  );
  return found[0] ?? own;
}

/** Each pattern of `paths`, with its first target as an absolute path. */
function pathsOf(
  tsconfig: string,
  { compilerOptions = {} }: TsConfigJsonResolved,
): [pattern: string, target: string][] {
  // Without a baseUrl, paths start at the config that declares them, which get-tsconfig notes under a symbol.
  const [declaredIn] = Object.getOwnPropertySymbols(compilerOptions).map((key) => Reflect.get(compilerOptions, key));
  const base = path.resolve(path.dirname(tsconfig), compilerOptions.baseUrl ?? declaredIn ?? '.');
  return Object.entries(compilerOptions.paths ?? {}).flatMap(([pattern, [target]]): [string, string][] =>
    target === undefined ? [] : [[pattern, path.resolve(base, target)]],
  );
}

/** The `paths` of the form `prefix*` to `folder/*`. */
export function tsconfigAliases(tsconfig: string, config: TsConfigJsonResolved): Alias[] {
  return pathsOf(tsconfig, config)
    .filter(([pattern, target]) => /.\*$/.test(pattern) && path.basename(target) === '*')
    .map(([pattern, target]) => ({ prefix: pattern.slice(0, -1), folder: path.dirname(target) }));
}

/** The name that `paths` gives the entry of the library in `folder`: the entry that is the file, or else the nearest above it. */
export function libraryName(tsconfig: string, folder: string, file: string): string | undefined {
  const entries = pathsOf(tsconfig, readTsconfig(tsconfig))
    .filter(([pattern, target]) => !pattern.includes('*') && isInside(folder, target))
    .sort(([, a], [, b]) => path.dirname(b).length - path.dirname(a).length);
  const entry = entries.find(([, target]) => target === file);
  return (entry ?? entries.find(([, target]) => isInside(path.dirname(target), file)))?.[0];
}

export function allowsTsEndings({ compilerOptions = {} }: TsConfigJsonResolved): boolean {
  return (
    compilerOptions.allowImportingTsExtensions === true || compilerOptions.rewriteRelativeImportExtensions === true
  );
}
