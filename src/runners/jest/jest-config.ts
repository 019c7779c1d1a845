import os from 'node:os';
import path, { type PlatformPath } from 'node:path';
import picomatch from 'picomatch';
import { escapeRegExp } from '../../model/text-patterns';
import { isInside } from '../../project/paths';
import { isScript, type HostJob } from '../host-protocol';
import { hasProbes } from '../probes-for';
import type { GlobalConfig, ProjectConfig } from './jest-api';

/** The project whose patterns take the file, or else the innermost one that holds it. */
export function ownerOf(configs: ProjectConfig[], file: string): ProjectConfig {
  const holding = configs
    .filter(({ rootDir, roots }) => [rootDir, ...roots].some((root) => isInside(root, file)))
    .sort((a, b) => b.rootDir.length - a.rootDir.length);
  const takes = ({ testMatch, testRegex }: ProjectConfig): boolean =>
    testRegex.some((source) => new RegExp(source).test(file)) ||
    testMatch.some((glob) => picomatch.isMatch(file.replaceAll(path.sep, '/'), glob, { dot: true }));
  return holding.find(takes) ?? holding[0] ?? configs[0]!;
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
export function projectConfigFor(job: HostJob, config: ProjectConfig, root: string): ProjectConfig {
  const ours = patternOfFolder(__dirname);
  return {
    ...config,
    cacheDirectory: isInside(root, config.cacheDirectory)
      ? path.join(os.tmpdir(), `uta-jest-${process.getuid?.() ?? 'cache'}`)
      : config.cacheDirectory,
    setupFiles: [path.join(__dirname, 'jest-setup.js'), ...config.setupFiles],
    setupFilesAfterEnv: [path.join(__dirname, 'jest-hooks.js'), ...config.setupFilesAfterEnv],
    transform: config.transform.map(([pattern, transformer, options]) => [
      pattern,
      transformer,
      /[\\/]ts-jest[\\/]/.test(transformer) ? { ...options, ...tsJestOptions(job) } : options,
    ]),
    transformIgnorePatterns: [ours, ...config.transformIgnorePatterns],
    unmockedModulePathPatterns: [ours, ...(config.unmockedModulePathPatterns ?? [])],
  };
}

export function globalConfigFor(job: HostJob, config: GlobalConfig): GlobalConfig {
  const { titlePattern, shuffleSeed } = isScript(job) ? {} : job;
  return {
    ...config,
    ...(shuffleSeed !== undefined && { randomize: true, seed: shuffleSeed | 0 }),
    testNamePattern: titlePattern,
    collectCoverage: false,
    silent: true,
    // Our hooks follow one test at a time.
    maxConcurrency: 1,
  };
}
