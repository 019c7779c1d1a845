import type { mock } from 'node:test';
import type { ModuleFormat } from '../test/module-mock';

/** What a runner offers to code of ours inside the process that runs the tests. */
export interface TestHooks {
  /** Runs before the project's own `beforeEach` hooks. */
  beforeEach(hook: (test: { file: string; titles: string[] }) => void): void;
  /** Runs after the project's own `afterEach` hooks. An error that it throws fails the test. */
  afterEach(hook: () => void | Promise<void>): void;
  afterAll(hook: () => void | Promise<void>): void;
}

/** Called once for each test file, before the project's set-up files and the test file load. Only node:test gives `mocks`. */
export type Preload = (hooks: TestHooks & { mocks?: typeof mock }) => void;

/** Loads a module as the test file would: by absolute path, package name or alias. */
export type LoadModule = (specifier: string) => Promise<Record<string, unknown>>;

/** What a script can ask of the runner's module system. */
export interface ModuleHost {
  load: LoadModule;
  format: ModuleFormat;
  /** Mocks a module from now on: with what `make` returns, or else as the runner does unasked. Absent where it cannot. */
  replace?(specifier: string, make?: (original?: unknown) => unknown, needsOriginal?: boolean): unknown;
  /** `vi` or `jest`. */
  library?: unknown;
  /** Does to the project's mocks what its config has the runner do before each test. */
  beforeEachTest?(): void;
}

/** Called before the project's set-up files load. The function that it returns is the body of the one test. */
export type Script = (argument: string) => (host: ModuleHost) => Promise<void>;
