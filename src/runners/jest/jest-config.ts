import os from 'node:os';
import path, { type PlatformPath } from 'node:path';
import { escapeRegExp } from '../../model/words/text-patterns';
import { isInside } from '../../project/files/paths';
import type { RunnerSetup } from '../../project/project';
import { isAtLeast } from '../../project/runner/runner-names';
import { expanded, runnerArguments } from '../../project/runner/test-script';
import { builtJestConfig } from '../angular/jest-builder';
import { isScript, type HostJob } from '../host-protocol';
import { hasProbes } from '../probes-for';
import type { Argv, GlobalConfig, JestApi, ProjectConfig } from './jest-api';

/** These would write to the project, or keep the run from ending. */
const TURNED_OFF = ['watch', 'watchAll', 'updateSnapshot', 'detectOpenHandles', 'detectLeaks'];

/** The options of the test script, as Jest's own parser reads them. */
export async function argvOf(jest: JestApi, runner: RunnerSetup): Promise<Argv> {
  const { command, configFile } = runner;
  const words = runnerArguments(command, 'jest').map((word) => expanded(word, process.env));
  const given = words.length > 0 ? await jest.parseArguments(words) : {};
  return {
    ...given,
    ...Object.fromEntries(TURNED_OFF.map((name) => [name, false])),
    _: [],
    config: (await builtJestConfig(runner)) ?? given.config ?? (given.projects ? undefined : configFile),
    testLocationInResults: true,
  };
}

/** The project that takes the file, or else the innermost one that holds it. Those that the script selects come first. */
export function ownerOf(
  jest: JestApi,
  configs: ProjectConfig[],
  { selectProjects = [] }: Argv,
  file: string,
): ProjectConfig {
  if (configs.length === 1) return configs[0]!;
  const isSelected = ({ displayName }: ProjectConfig): number =>
    Number(selectProjects.includes(displayName?.name ?? ''));
  const holding = configs
    .filter(({ rootDir, roots }) => [rootDir, ...roots].some((root) => isInside(root, file)))
    .sort((a, b) => isSelected(b) - isSelected(a) || b.rootDir.length - a.rootDir.length);
  return holding.find((config) => jest.takes(config, file)) ?? holding[0] ?? configs[0]!;
}

/**
 * Probed code does not type-check. Neither a search nor a text whose types are known to be right is worth the seconds
 * that ts-jest takes to build a whole program.
 */
function tsJestOptions(job: HostJob): object {
  if (isScript(job) || job.typesChecked) return { diagnostics: false, isolatedModules: true };
  return hasProbes(job.probes) ? { diagnostics: false } : {};
}

/** Matches the files in a folder. VS Code starts us from `c:`, and Jest may ask about `C:`. */
export function patternOfFolder(folder: string, platform: PlatformPath = path): string {
  const eitherCase = (letter: string): string => `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
  return `^${escapeRegExp(folder + platform.sep).replace(/^[a-z](?=:)/i, eitherCase)}`;
}

/** Transformers key their caches by the whole config, so nothing in it may differ between two jobs of a kind. */
export function projectConfigFor(job: HostJob, config: ProjectConfig, runner: RunnerSetup): ProjectConfig {
  const ours = patternOfFolder(__dirname);
  return {
    ...config,
    cacheDirectory: isInside(runner.cwd, config.cacheDirectory)
      ? path.join(os.tmpdir(), `uta-jest-${process.getuid?.() ?? 'cache'}`)
      : config.cacheDirectory,
    setupFiles: [path.join(__dirname, 'jest-setup.js'), ...config.setupFiles],
    setupFilesAfterEnv: [path.join(__dirname, 'jest-hooks.js'), ...config.setupFilesAfterEnv],
    transform: config.transform.map(([pattern, transformer, options]) => [
      pattern,
      transformer,
      /[\\/](ts-jest|jest-preset-angular)[\\/]/.test(transformer) ? { ...options, ...tsJestOptions(job) } : options,
    ]),
    // Before version 29, ts-jest reads its options from here.
    ...(!isAtLeast(runner, '29') && {
      globals: { ...config.globals, 'ts-jest': { ...config.globals['ts-jest'], ...tsJestOptions(job) } },
    }),
    transformIgnorePatterns: [ours, ...config.transformIgnorePatterns],
    unmockedModulePathPatterns: [ours, ...(config.unmockedModulePathPatterns ?? [])],
  };
}

export function globalConfigFor(job: HostJob, config: GlobalConfig): GlobalConfig {
  const { titlePattern } = isScript(job) ? {} : job;
  return {
    ...config,
    testNamePattern: titlePattern,
    collectCoverage: false,
    silent: true,
    // Our hooks follow one test at a time.
    maxConcurrency: 1,
  };
}
