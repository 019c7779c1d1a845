import path from 'node:path';
import { requireFrom } from '../../project/files/native-require';
import { firstExisting } from '../../project/files/paths';

/** The parts of Jest 27 to 30 that we use. Jest itself is the project's, so its types are not at hand. */
export interface ProjectConfig {
  rootDir: string;
  roots: string[];
  cacheDirectory: string;
  displayName?: { name: string };
  globals: Record<string, object | undefined>;
  extensionsToTreatAsEsm: string[];
  resetMocks?: boolean;
  setupFiles: string[];
  setupFilesAfterEnv: string[];
  transform: [pattern: string, transformer: string, options: object][];
  transformIgnorePatterns: string[];
  unmockedModulePathPatterns?: string[];
  globalSetup?: string;
  globalTeardown?: string;
}

export type GlobalConfig = Pick<ProjectConfig, 'globalSetup' | 'globalTeardown'> & Record<string, unknown>;

export interface JestFailure {
  message?: string;
  stack?: string;
  matcherResult?: { expected?: unknown; actual?: unknown };
}

export interface CaseResult {
  ancestorTitles: string[];
  title: string;
  status: string;
  duration?: number | null;
  location?: { line: number; column: number } | null;
  failureMessages: string[];
  failureDetails: (JestFailure | undefined)[];
}

export interface FileResult {
  testResults: CaseResult[];
  testExecError?: JestFailure;
}

export interface Test {
  path: string;
  context: object;
}

type FindModule = (name: string, options: { basedir: string }) => unknown;

export interface Argv extends Record<string, unknown> {
  config?: string;
  projects?: string[];
  selectProjects?: string[];
}

export interface JestApi {
  parseArguments(words: string[]): Promise<Argv>;
  takes(config: ProjectConfig, file: string): boolean;
  readConfigs(argv: object, projects: string[]): Promise<{ globalConfig: GlobalConfig; configs: ProjectConfig[] }>;
  createScriptTransformer(config: ProjectConfig): Promise<{
    requireAndTranspileModule(
      file: string,
      use: (hook: (...configs: object[]) => unknown) => Promise<unknown>,
    ): Promise<unknown>;
  }>;
  Runtime: { createContext(config: ProjectConfig, options: object): Promise<object> };
  Resolver: {
    findNodeModule: FindModule;
    /** From Jest 28. */
    findNodeModuleAsync?: FindModule;
    unstable_shouldLoadAsEsm(file: string, extensions: string[]): boolean;
  };
  TestRunner: new (
    config: GlobalConfig,
    context: object,
  ) => {
    on(event: 'test-file-success', listener: (data: [Test, FileResult]) => void): void;
    on(event: 'test-file-failure', listener: (data: [Test, JestFailure]) => void): void;
    runTests(
      tests: Test[],
      watcher: { isInterrupted(): boolean },
      ...options: ({ serial: true } | undefined)[]
    ): Promise<void>;
  };
  format(value: unknown, options: object): string;
}

/** Loads the packages that the project's Jest is made of, wherever its package manager put them. */
export function loadJest(folder: string): JestApi {
  const load = requireFrom(path.dirname(requireFrom(folder).resolve('@jest/core/package.json')));
  return {
    async parseArguments(words) {
      const cli = path.dirname(requireFrom(folder).resolve('jest-cli/package.json'));
      // Only from Jest 30 does the package export its parser.
      const parser = firstExisting(cli, ['build/run.js', 'build/cli/index.js', 'build/index.js'])!;
      return load(parser).buildArgv(words);
    },
    takes: (config, file) => new (requireFrom(folder)('@jest/core').SearchSource)({ config }).isTestFilePath(file),
    readConfigs: load('jest-config').readConfigs,
    createScriptTransformer: load('@jest/transform').createScriptTransformer,
    Runtime: load('jest-runtime').default,
    Resolver: load('jest-resolve').default,
    TestRunner: load('jest-runner').default,
    format: load('pretty-format').format,
  };
}
