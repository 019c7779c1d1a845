import path from 'node:path';
import { requireFrom } from '../../project/native-require';

/** The parts of Jest 29 and 30 that we use. Jest itself is the project's, so its types are not at hand. */
export interface ProjectConfig {
  rootDir: string;
  roots: string[];
  cacheDirectory: string;
  testMatch: string[];
  testRegex: (string | RegExp)[];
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

export interface JestApi {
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
    findNodeModuleAsync: FindModule;
    unstable_shouldLoadAsEsm(file: string, extensions: string[]): boolean;
  };
  TestRunner: new (
    config: GlobalConfig,
    context: object,
  ) => {
    on(event: 'test-file-start', listener: () => void): void;
    on(event: 'test-file-success', listener: (data: [Test, FileResult]) => void): void;
    on(event: 'test-file-failure', listener: (data: [Test, JestFailure]) => void): void;
    runTests(tests: Test[], watcher: object, options: { serial: true }): Promise<void>;
  };
  TestWatcher: new (options: { isWatchMode: false }) => object;
  format(value: unknown, options: object): string;
}

/** Loads the packages that the project's Jest is made of, wherever its package manager put them. */
export function loadJest(folder: string): JestApi {
  const load = requireFrom(path.dirname(requireFrom(folder).resolve('@jest/core/package.json')));
  return {
    readConfigs: load('jest-config').readConfigs,
    createScriptTransformer: load('@jest/transform').createScriptTransformer,
    Runtime: load('jest-runtime').default,
    Resolver: load('jest-resolve').default,
    TestRunner: load('jest-runner').default,
    TestWatcher: load('jest-watcher').TestWatcher,
    format: load('pretty-format').format,
  };
}
