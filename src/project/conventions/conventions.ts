import path from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { globSync } from 'tinyglobby';
import { isComponentFile } from '../../model/source-format';
import { isData, stringsOf } from '../files/jsonc';
import { isTypeScript } from '../files/paths';
import { readTextFile } from '../files/text-file';
import { dependsOn, installedPackage, type Package } from '../packages';
import type { Alias, Conventions, Project } from '../project';
import {
  compilesWithTsc,
  jestCompilesWithSwc,
  readRunnerConfig,
  resolvesAlias,
  stripsTypes,
  type RunnerConfig,
} from '../runner/runner-config';
import { isLoadedByNode } from '../runner/runner-names';
import { allowsTsEndings, readTsconfig, tsconfigAliases } from '../tsconfig';
import { commonest, type Sample } from './existing-tests';
import { importsOf } from './imported-files';

/** What conventions are learned from. */
export interface ConventionSources extends Omit<Project, 'conventions'> {
  /** The file's own package, then its monorepo's root. */
  packages: Package[];
  source: Sample;
  tests: Sample[];
}

const LINT_CONFIGS = ['eslint.config.*', '.eslintrc*'];
const TYPE_IMPORT = /^(import|export) type\s[^=]*?from\s*['"].*/gm;
const RUNNER_MODULES = { vitest: 'vitest', jest: '@jest/globals', mocha: 'mocha', 'node:test': 'node:test' } as const;

function uses({ packages, root }: ConventionSources, name: string): boolean {
  return packages.some((owner) => dependsOn(owner, name)) && installedPackage(root, name) !== undefined;
}

function usesGlobals(evidence: ConventionSources, config: RunnerConfig, tsconfig: TsConfigJsonResolved): boolean {
  const { runner, tests, source, root } = evidence;
  // Under Jest's ES modules, `jest` itself is not a global.
  if (!config.globals || (runner.name === 'jest' && runner.nativeEsm)) return false;
  const imported = new RegExp(
    `\\b(describe|it|test)\\b[^}]*}\\s*(from|= require\\()\\s*['"]${RUNNER_MODULES[runner.name]}['"]`,
  );
  const learned = commonest(tests.map(({ text }) => !imported.test(text)));
  if (learned !== undefined) return learned;
  if (!isTypeScript(source.file) || runner.name === 'mocha') return true;
  const types = tsconfig.compilerOptions?.types;
  if (runner.name === 'vitest') return types?.includes('vitest/globals') ?? false;
  // From version 6 the compiler loads only the @types packages that tsconfig lists.
  const loadsAll = parseInt(String(installedPackage(root, 'typescript')?.manifest.version ?? 5)) < 6;
  return installedPackage(root, '@types/jest') !== undefined && (types?.some((it) => /jest|\*/.test(it)) ?? loadsAll);
}

function assertionsOf(evidence: ConventionSources): Conventions['assertions'] {
  const learned = commonest(
    evidence.tests.map(({ text }) => {
      const imports = importsOf(text);
      if (imports.includes('chai')) return 'chai';
      if (/\bexpect\(/.test(text)) return isLoadedByNode(evidence.runner) ? undefined : 'expect';
      return imports.some((name) => /^(node:)?assert(\/strict)?$/.test(name)) ? 'node:assert' : undefined;
    }),
  );
  if (learned || !isLoadedByNode(evidence.runner)) return learned ?? 'expect';
  return uses(evidence, 'chai') ? 'chai' : 'node:assert';
}

function moduleSyntaxOf({ runner, source, tests, packages }: ConventionSources): Conventions['moduleSyntax'] {
  if (runner.name === 'vitest' || runner.nativeEsm || packages[0]!.manifest.type === 'module') return 'esm';
  const samples = [...tests.filter(({ file }) => !isTypeScript(file)), source];
  return commonest(samples.map(({ text }) => /^(import|export)\s/m.test(text))) ? 'esm' : 'commonjs';
}

/** Node runs `a.ts` itself, and finds it by no other name. */
function runsTypeScriptAsItIs({ runner, source }: ConventionSources, tsconfig: TsConfigJsonResolved): boolean {
  return (
    isTypeScript(source.file) &&
    ['yes', ...(allowsTsEndings(tsconfig) ? ['perhaps'] : [])].includes(stripsTypes(runner))
  );
}

function importEndingOf(evidence: ConventionSources, tsconfig: TsConfigJsonResolved): Conventions['importEnding'] {
  const { tests, source, packages, runner } = evidence;
  const isModule = packages[0]!.manifest.type === 'module' || /\.m[jt]s$/.test(source.file);
  const required = isModule && /^node(\d\d|next)$/i.test(tsconfig.compilerOptions?.moduleResolution ?? '');
  const isStripped = runsTypeScriptAsItIs(evidence, tsconfig);
  const endings = [...tests, source]
    .filter(({ file }) => isTypeScript(file) === isTypeScript(source.file))
    .flatMap(({ text }) => importsOf(isStripped ? text.replace(TYPE_IMPORT, '') : text))
    .filter((specifier) => specifier.startsWith('.') && !isComponentFile(specifier))
    .map((specifier) => (/\.[cm]?([jt]s)x?$/.exec(specifier)?.[1] ?? 'none') as Conventions['importEnding']);
  const learned = commonest(endings.filter((ending) => !required || ending !== 'none'));
  if (isStripped) return learned ?? 'ts';
  return learned ?? (required || (isModule && (isLoadedByNode(runner) || !isTypeScript(source.file))) ? 'js' : 'none');
}

function lacksInterop({ root, runner }: ConventionSources, { compilerOptions = {} }: TsConfigJsonResolved): boolean {
  if (runner.nativeEsm || compilerOptions.esModuleInterop || compilerOptions.module?.toLowerCase() !== 'commonjs')
    return false;
  // From version 6 the option is always on.
  return compilesWithTsc(runner) && parseInt(String(installedPackage(root, 'typescript')?.manifest.version)) < 6;
}

function subpathImports({ folder, manifest }: Package): Alias[] {
  return Object.entries(isData(manifest.imports) ? manifest.imports : {}).flatMap(([pattern, target]) =>
    stringsOf(target)
      .filter((glob) => pattern.endsWith('*') && glob.endsWith('/*'))
      .map((glob) => ({ prefix: pattern.slice(0, -1), folder: path.resolve(folder, glob.slice(0, -1)) })),
  );
}

/** An alias that no import uses may be unknown to the runner, so it counts only when the settings ask for aliases. */
function aliasesOf(
  { tests, source, settings, tsconfig, packages }: ConventionSources,
  config: TsConfigJsonResolved,
): Alias[] {
  const all = [...(tsconfig ? tsconfigAliases(tsconfig, config) : []), ...subpathImports(packages[0]!)];
  if (settings.conventions.aliases !== undefined) return settings.conventions.aliases ? all : [];
  const specifiers = [...tests, source].flatMap(({ text }) => importsOf(text));
  return all.filter(({ prefix }) => specifiers.some((specifier) => specifier.startsWith(prefix)));
}

function withReach({ runner, tests }: ConventionSources, alias: Alias): Alias {
  const isMocked = tests.some(({ text }) => ["'", '"'].some((mark) => text.includes(`.mock(${mark}${alias.prefix}`)));
  return isMocked || resolvesAlias(runner, alias.prefix) ? alias : { ...alias, isOnlyForImports: true };
}

function testFunctionOf({ text }: Sample): Conventions['testFunction'] | undefined {
  return commonest(
    [...text.matchAll(/^\s*(?:await |void )?(it|test)[.(]/gm)].map((match) => match[1] as 'it' | 'test'),
  );
}

/** What a lint rule asks for, or else what most titles start with. */
function titleStartOf({ tests, packages }: ConventionSources): Conventions['titleStart'] {
  const starts = tests
    .flatMap(({ text }) => [...text.matchAll(/^\s*(?:it|test)\(\s*['"`]([sS]hould )?/gm)])
    .map(([, start = '']) => start.trim());
  const configs = packages.flatMap(({ folder }) => globSync(LINT_CONFIGS, { cwd: folder, absolute: true, dot: true }));
  const isLinted = configs.some((file) => /\^\(?should\b/.test(readTextFile(file).text));
  return isLinted ? 'should' : (commonest(starts) as Conventions['titleStart'] | '') || undefined;
}

export function learnConventions(evidence: ConventionSources): Conventions {
  const { runner, settings, tests } = evidence;
  const chosen = settings.conventions;
  const config = readRunnerConfig(runner);
  const tsconfig = evidence.tsconfig === undefined ? {} : readTsconfig(evidence.tsconfig);
  const isMocha = runner.name === 'mocha';
  const extended = runner.name === 'jest' ? 'jest-mock-extended' : 'vitest-mock-extended';
  const mocks = isMocha ? 'sinon' : (settings.mocks ?? (uses(evidence, 'sinon') ? 'sinon' : 'native'));
  return {
    mocks,
    testFunction: isMocha ? 'it' : (chosen.testFunction ?? commonest(tests.map(testFunctionOf)) ?? 'it'),
    titleStart: titleStartOf(evidence),
    globals: chosen.globals ?? usesGlobals(evidence, config, tsconfig),
    keepsJestGlobal: config.globals && !runner.nativeEsm && jestCompilesWithSwc(runner),
    runnerModule: RUNNER_MODULES[runner.name],
    assertions: chosen.assertions ?? assertionsOf(evidence),
    moduleSyntax: chosen.moduleSyntax ?? moduleSyntaxOf(evidence),
    mockExtended:
      mocks === 'native' && !isLoadedByNode(runner) && (chosen.mockExtended ?? uses(evidence, extended))
        ? extended
        : undefined,
    restoresMocks: config.restoresMocks,
    lacksInterop: lacksInterop(evidence, tsconfig),
    importEnding: chosen.importEnding ?? importEndingOf(evidence, tsconfig),
    aliases: aliasesOf(evidence, tsconfig).map((alias) => withReach(evidence, alias)),
  };
}
