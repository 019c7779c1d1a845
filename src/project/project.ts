import type { RunnerName } from './runner/runner-names';
import type { Settings } from './settings/settings';

/** An import prefix such as `@/` and the folder that it stands for. */
export interface Alias {
  prefix: string;
  folder: string;
  /** Set when the runner may not know it, so that it is unfit for a call such as `jest.mock`. */
  isOnlyForImports?: true;
}

/** How the project writes its tests: learned from it, then overridden by settings and flags. */
export interface Conventions {
  /** `native` is the runner's own library, `vi`, `jest` or `mock`. Mocha has none, so there it is always `sinon`. */
  mocks: 'native' | 'sinon';
  testFunction: 'it' | 'test';
  /** The word that the titles of tests start with, where they have one. */
  titleStart: 'should' | 'Should' | undefined;
  /** True when `describe`, `it` and the runner's `expect` are used without importing them from `runnerModule`. */
  globals: boolean;
  /** True when `jest` must be the global even so, because the compiler moves `jest.mock` above the imports only then. */
  keepsJestGlobal: boolean;
  runnerModule: 'vitest' | '@jest/globals' | 'mocha' | 'node:test';
  /** `expect` is the runner's own; `chai` is Chai's `expect`. */
  assertions: 'expect' | 'chai' | 'node:assert';
  /** How a JavaScript test imports. A TypeScript test always uses `import`. */
  moduleSyntax: 'esm' | 'commonjs';
  /** The package whose `mock<T>()` makes doubles, when the project uses one. */
  mockExtended: 'vitest-mock-extended' | 'jest-mock-extended' | undefined;
  /** True when the runner's config restores spies between tests. */
  restoresMocks: boolean;
  /** True when a CommonJS module has no default to import, as under tsc without `esModuleInterop`. */
  lacksInterop: boolean;
  /** How an import of `a.ts` ends: `./a`, `./a.js` or `./a.ts`. */
  importEnding: 'none' | 'js' | 'ts';
  /** The aliases that the project's imports are seen to use. */
  aliases: Alias[];
}

/** What angular.json has the builder of `ng test` do. Paths are absolute. */
export interface AngularBuilder {
  project: string;
  sourceRoot: string;
  /** Globs for the tests, from the source root. */
  include: string[];
  /** Packages and files. */
  polyfills: string[];
  providersFile: string | undefined;
  setupFiles: string[];
  runnerConfig: string | undefined;
  replacements: [file: string, replacement: string][];
  define: Record<string, unknown>;
  environment: 'jsdom' | 'happy-dom';
}

export interface RunnerSetup {
  name: RunnerName;
  version: string;
  /** The runner's installed package. */
  folder: string;
  /** Where the runner starts: the package's root, or the monorepo's when the config lies there. */
  cwd: string;
  /** A package.json when the config is a field of it. */
  configFile: string | undefined;
  /** The words of the package's test script that start the runner, which may hold further options. */
  command: string[];
  /** Under node:test, the package that runs TypeScript, or `node` where Node strips the types itself. */
  compiler?: string;
  /** True when tests run as native ES modules. Never under Vitest, which has a loader of its own. */
  nativeEsm: boolean;
  /** Why a test cannot replace an export of one of the project's modules by a spy, if it cannot. */
  frozenExports?: string;
  /** Whether a test can put a stand-in in the place of a whole module. */
  replacesModules: boolean;
  /** Angular's compiler builds the tests for Vitest: through its `builder`, or else through Analog's plugin. */
  isBuiltByAngular?: true;
  /** What a note calls the project's own command, where that builds the tests in another way than our runs do. */
  ownCommand?: string;
  builder?: AngularBuilder;
  /** Set where `ng test` runs Jest through `@angular-builders/jest`, which makes up most of the config. */
  jestBuilder?: { projectRoot: string; options: Record<string, unknown> };
  /** Set when the project has no runner yet, so that a stand-in for Vitest runs the jobs: the line that installs it. */
  missing?: { installCommand: string };
}

/** Everything known about the package that owns a file, as plain data. */
export interface Project {
  /** The folder of the nearest package.json, or of an Nx project. */
  root: string;
  /** The tsconfig.json or jsconfig.json that covers the file. */
  tsconfig: string | undefined;
  runner: RunnerSetup;
  settings: Settings;
  conventions: Conventions;
}
