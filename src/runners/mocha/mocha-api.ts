import fs from 'node:fs';
import path from 'node:path';
import { requireFrom } from '../../project/files/native-require';

/** The parts of Mocha 10 to 12 that we use. Mocha itself is the project's, so its types are not at hand. */
export type MochaOptions = Record<string, unknown> & { require?: string[]; file?: string[]; 'node-option'?: string[] };

export interface Runnable {
  type: 'test' | 'hook';
  duration?: number;
  ctx?: { currentTest?: Runnable };
  retriedTest?(): Runnable | undefined;
  title: string;
  titlePath(): string[];
}

type Hook = (this: { currentTest: Runnable; timeout(ms: number): void }) => unknown;

export interface Suite extends Record<'beforeEach' | 'afterEach' | 'afterAll', (hook: Hook) => void> {
  tests: Runnable[];
  suites: Suite[];
  addTest(test: Runnable): Suite;
}

export interface MochaRunner {
  on(event: 'pass' | 'pending' | 'fail', listener: (runnable: Runnable, error: unknown) => void): void;
}

export interface Mocha {
  suite: Suite;
  files: string[];
  rootHooks(hooks: unknown): void;
  globalSetup(fixtures: unknown): void;
  globalTeardown(fixtures: unknown): void;
  reporter(reporter: new (runner: MochaRunner) => object): void;
  loadFilesAsync(): Promise<void>;
  run(done: () => void): void;
}

export interface MochaCli {
  options: { loadOptions(words: string[]): MochaOptions };
  'node-flags': { isNodeFlag(name: string): boolean; unparseNodeFlags(flags: object): string[] };
  'run-helpers': { handleRequires(names: string[]): Promise<Record<string, unknown>> };
}

export interface MochaSetup {
  mochaFolder: string;
  options: MochaOptions;
}

export function loadMochaCli<Name extends keyof MochaCli>(folder: string, name: Name): MochaCli[Name] {
  const stem = path.join(folder, 'lib', 'cli', name);
  return requireFrom(folder)(fs.existsSync(`${stem}.cjs`) ? `${stem}.cjs` : stem);
}

export function createMocha(folder: string, options: object): Mocha {
  const exported = requireFrom(folder)(folder);
  return new (exported.default ?? exported)(options);
}
