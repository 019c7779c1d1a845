import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Reference } from '../../model/test/reference';
import { camelCase, wordsOf } from '../../model/words/names';
import { isInCircle } from '../../project/conventions/import-circles';
import { hidesItsExports } from '../../project/packages';
import { isAtLeast } from '../../project/runner/runner-names';
import type { Imports } from '../file/imports';
import { access, printObject, quote } from '../values/syntax';
import { nativeDialect, sinonDialect, sinonName, type MockDialect } from './mock-dialect';

type Variable = readonly [name: string, value: string];

/** Vitest takes these variables as booleans. */
const VITE_FLAGS = /^(DEV|PROD|SSR)$/;

/** How a test gets at the mock of a module's export. */
export interface ExportMock {
  mock: string;
  /** The library that `mock` belongs to, which under Vitest and Jest is theirs even in a Sinon test. */
  dialect: MockDialect;
  /** A statement for the top of the file, and the specifier that it mocks. */
  hoisted?: { specifier: string; statement: string };
  /** A statement that must follow the one that makes the mock. */
  sync?: string;
  restore: string[];
  /** A statement for before each test, where the mock outlives one. */
  reset?: string;
}

/** The statement that makes the runner's own mocks forget their calls and answers. */
export function resetAll(imports: Imports): string {
  return `${imports.fromRunner(imports.project.runner.name === 'vitest' ? 'vi' : 'jest')}.resetAllMocks();`;
}

/** node:test starts a file through the module hooks, and on Node 24 those of tsx leave its `require` without a cache. */
export function moduleCache(imports: Imports): string {
  const isHooked = imports.project.runner.name === 'node:test' && imports.typed;
  return isHooked ? `${imports.named('node:module', 'createRequire')}(__filename).cache` : 'require.cache';
}

/** What the runner does in every mock dialect: the clock, the environment and module exports. */
export interface RunnerDialect {
  pinClock(date: string): string;
  releaseClock(): string;
  /** A promise. */
  advanceClock(ms: number): string;
  /** Each value is printed, and may be `undefined`. */
  setVariables(variables: readonly Variable[]): string[];
  releaseVariables(): string;
  /** Adds a global that Node lacks. The value is printed. */
  stubGlobal(name: string, value: string): { statement: string; restore: string };
  /** Statements that make the next import of the source run it again. */
  resetModules(source: string): string[];
  mockExport(reference: Reference): ExportMock;
}

export function namespaceOf(imports: Imports, { module }: Reference): string {
  const name = (module!.split(/[\\/:]/).at(-1) ?? '')
    .replace(/\.[cm]?[jt]sx?$/, '')
    .replace(/[^\w$]+(.?)/g, (_, next: string) => next.toUpperCase());
  return imports.value({ module, exported: '*', name: `${name.replace(/^\d+/, '')}Module`, path: [] });
}

/** Code that is compiled to CommonJS looks a function of Node up at each call. An ES module must be told of the change. */
function mockOfBuiltIn(imports: Imports, dialect: MockDialect, { module, exported }: Reference): ExportMock {
  const name = camelCase(wordsOf(module!.replace(/^node:/, '')));
  const mock = dialect.spyOn(imports.value({ module, exported: 'default', name, path: [] }), exported!);
  if (!imports.project.runner.nativeEsm) return { mock, dialect, restore: [dialect.restoreAll()] };
  const sync = `${imports.named('node:module', 'syncBuiltinESMExports')}();`;
  return { mock, dialect, sync, restore: [dialect.restoreAll(), sync] };
}

function spyOnExport(imports: Imports, dialect: MockDialect, reference: Reference): ExportMock {
  if (isBuiltin(reference.module!)) return mockOfBuiltIn(imports, dialect, reference);
  const mock = dialect.spyOn(namespaceOf(imports, reference), reference.exported!);
  return { mock, dialect, restore: [dialect.restoreAll()] };
}

/** One statement that sets all the variables in a copy of the environment, or none if there are none. */
function withCopy(variables: readonly Variable[], statement: (copy: string) => string): string[] {
  return variables.length > 0 ? [statement(printObject(variables).replace('{', '{ ...process.env,'))] : [];
}

const assignGlobal: RunnerDialect['stubGlobal'] = (name, value) => ({
  statement: `Object.assign(globalThis, ${printObject([[name, value]])});`,
  restore: `Reflect.deleteProperty(globalThis, ${quote(name)});`,
});

/** Early releases of Vitest 2 take only a text. The stub is made all the same, so that the variable is restored. */
export function stubVariable(imports: Imports, name: string, value: string): string {
  const stub = (text: string): string => `${imports.fromRunner('vi')}.stubEnv(${quote(name)}, ${text});`;
  if (value !== 'undefined' || isAtLeast(imports.project.runner, '2.1.9')) return stub(value);
  return `${stub("''")}\nReflect.deleteProperty(process.env, ${quote(name)});`;
}

function vitestDialect(imports: Imports): RunnerDialect {
  const vi = (): string => imports.fromRunner('vi');
  return {
    pinClock: (date) => `${vi()}.useFakeTimers({ now: ${date} });`,
    releaseClock: () => `${vi()}.useRealTimers();`,
    advanceClock: (ms) => `${vi()}.advanceTimersByTimeAsync(${ms})`,
    setVariables: (variables) =>
      variables.map(([name, value]) =>
        stubVariable(imports, name, VITE_FLAGS.test(name) ? String(!/^(undefined|'')$/.test(value)) : value),
      ),
    releaseVariables: () => `${vi()}.unstubAllEnvs();`,
    stubGlobal: (name, value) => ({
      statement: `${vi()}.stubGlobal(${quote(name)}, ${value});`,
      restore: `${vi()}.unstubAllGlobals();`,
    }),
    resetModules: () => [`${vi()}.resetModules();`],
    mockExport(reference) {
      const specifier = imports.specifierOf(reference.module!);
      const dialect = nativeDialect(imports);
      const { project } = imports;
      const spy = (): ExportMock => {
        const mock = dialect.spyOn(namespaceOf(imports, reference), reference.exported!);
        return { mock, dialect, restore: [dialect.restoreAll()] };
      };
      // A file of the project takes a spy without being mocked. Vitest 2.0 cannot mock a module with spies.
      const hasNoSpyMocks = !isAtLeast(project.runner, '2.1');
      if (path.isAbsolute(reference.module!) && (hasNoSpyMocks || isInCircle(project, reference.module!))) return spy();
      if (hasNoSpyMocks) {
        // Node makes a package's exports read-only. A plain copy of them can be spied on.
        const copy = `async (importOriginal) => ({ ...(await importOriginal${imports.typed ? '<object>' : ''}()) })`;
        return { ...spy(), hoisted: { specifier, statement: `${vi()}.mock(${quote(specifier)}, ${copy});` } };
      }
      const isHidden = isAtLeast(project.runner, '4') && hidesItsExports(project.root, reference.module!);
      const spies = (): string =>
        [
          'async (importOriginal) => {',
          `const actual = await importOriginal${imports.typed ? '<{ default: object }>' : ''}();`,
          `return ${vi()}.mockObject({ ...actual.default, ...actual }, { spy: true });`,
          '}',
        ].join('\n');
      const statement = `${vi()}.mock(${quote(specifier)}, ${isHidden ? spies() : '{ spy: true }'});`;
      const hoisted = { specifier, statement };
      // Before version 4, restoring spies also takes away those of a mocked module, so each test makes its own.
      if (!isAtLeast(project.runner, '4')) return { ...spy(), hoisted };
      return { mock: `${vi()}.mocked(${imports.value(reference)})`, dialect, hoisted, restore: [resetAll(imports)] };
    },
  };
}

/** Fakes Jest's clock, but for the functions in `real`. Jest 27 cannot leave any out. */
export function pinJestClock(imports: Imports, date: string, real: readonly string[]): string {
  const jest = imports.fromRunner('jest');
  const { runner } = imports.project;
  // Jest 28 crashes when it fakes `performance` on Node 20 and later.
  const left = isAtLeast(runner, '29') ? real : [...real, 'performance'];
  return isAtLeast(runner, '28')
    ? `${jest}.useFakeTimers({ now: ${date}, doNotFake: [${left.map(quote).join(', ')}] });`
    : `${jest}.useFakeTimers('modern').setSystemTime(${date});`;
}

/** Statements that put the real module into `name`, for a factory that is asked for again while that module loads. */
export function actualInCircle(imports: Imports, name: string, specifier: string, type: string): string[] {
  const jest = imports.fromRunner('jest');
  return [
    '// It is imported again while it loads, and must be real there.',
    `${jest}.dontMock(${specifier});`,
    `const ${name} = ${imports.jestRequire('requireActual', specifier, type)};`,
    `${jest}.doMock(${specifier});`,
  ];
}

/** Compilers make exports read-only getters. A plain copy of the module can be spied on. */
function copyingFactory(imports: Imports, module: string, specifier: string): string {
  if (!isInCircle(imports.project, module))
    return `() => ({ __esModule: true, ...${imports.jestRequire('requireActual', specifier, 'object')} })`;
  const body = [...actualInCircle(imports, 'actual', specifier, 'object'), 'return { __esModule: true, ...actual };'];
  return `() => {\n${body.join('\n')}\n}`;
}

/** For a runner that cannot replace a property for the length of a test. */
function swappedEnvironment(imports: Imports): Pick<RunnerDialect, 'setVariables' | 'releaseVariables'> {
  return {
    setVariables: (variables) => withCopy(variables, (copy) => `process.env = ${copy};`),
    releaseVariables: () => `process.env = ${imports.helper('originalEnv', (name) => `const ${name} = process.env;`)};`,
  };
}

function jestDialect(imports: Imports): RunnerDialect {
  const jest = (): string => imports.fromRunner('jest');
  const dialect = nativeDialect(imports);
  const { runner } = imports.project;
  const settle = (): string =>
    `await new Promise((resolve) => ${imports.jestRequire('requireActual', "'timers'", "typeof import('timers')")}.setImmediate(resolve));`;
  const clockMover = (name: string): string =>
    declareClockMover(imports, name, settle(), `${jest()}.advanceTimersByTime`);
  return {
    pinClock: (date) => pinJestClock(imports, date, ['nextTick', 'queueMicrotask']),
    releaseClock: () => `${jest()}.useRealTimers();`,
    advanceClock: (ms) =>
      `${isAtLeast(runner, '29.5') ? `${jest()}.advanceTimersByTimeAsync` : imports.helper('advanceClock', clockMover)}(${ms})`,
    setVariables: (variables) => withCopy(variables, (copy) => `${jest()}.replaceProperty(process, 'env', ${copy});`),
    releaseVariables: dialect.restoreAll,
    ...(!isAtLeast(runner, '29.4') && swappedEnvironment(imports)),
    stubGlobal: assignGlobal,
    resetModules: () => [`${jest()}.resetModules();`],
    mockExport(reference) {
      if (isBuiltin(reference.module!)) return mockOfBuiltIn(imports, dialect, reference);
      const specifier = imports.mockSpecifierOf(reference.module!);
      const factory = copyingFactory(imports, reference.module!, quote(specifier));
      return {
        mock: dialect.spyOn(namespaceOf(imports, reference), reference.exported!),
        dialect,
        hoisted: {
          specifier,
          statement: `${jest()}.mock(${quote(specifier)}, ${factory});`,
        },
        restore: [dialect.restoreAll()],
      };
    },
  };
}

function mochaDialect(imports: Imports): RunnerDialect {
  const dialect = sinonDialect(imports);
  return {
    pinClock: (date) =>
      `${sinonName(imports)}.useFakeTimers({ now: ${date}, toNotFake: ['nextTick', 'queueMicrotask'] });`,
    releaseClock: dialect.restoreAll,
    advanceClock: (ms) => `${access(sinonName(imports), 'clock')}.tickAsync(${ms})`,
    setVariables: (variables) => withCopy(variables, (copy) => `${dialect.spyOn('process', 'env')}.value(${copy});`),
    releaseVariables: dialect.restoreAll,
    stubGlobal: assignGlobal,
    resetModules: (source) =>
      imports.isNativeEsm
        ? []
        : [`delete ${moduleCache(imports)}[require.resolve(${quote(imports.specifierOf(source))})];`],
    mockExport: (reference) => spyOnExport(imports, dialect, reference),
  };
}

function declareClockMover({ typed }: Imports, name: string, settle: string, tick: string): string {
  return `/** Moves the clock in small steps, and lets promises settle between them. */
async function ${name}${typed ? '(ms: number): Promise<void>' : '(ms)'} {
  const step = 10 ** Math.max(0, String(ms).length - 4);
  for (let left = ms; left > -step; left -= step) {
    ${settle}
    ${tick}(Math.max(0, Math.min(step, left)));
  }
}`;
}

function nodeTestDialect(imports: Imports): RunnerDialect {
  const withSinon = mochaDialect(imports);
  if (imports.project.conventions.mocks === 'sinon') return withSinon;
  const timers = (): string => `${imports.fromRunner('mock')}.timers`;
  const settle = 'await new Promise((resolve) => setImmediate(resolve));';
  return {
    pinClock: (date) => `${timers()}.enable({ apis: ['Date', 'setTimeout', 'setInterval'], now: ${date} });`,
    releaseClock: () => `${timers()}.reset();`,
    advanceClock: (ms) =>
      `${imports.helper('advanceClock', (name) => declareClockMover(imports, name, settle, `${timers()}.tick`))}(${ms})`,
    ...swappedEnvironment(imports),
    stubGlobal: assignGlobal,
    resetModules: withSinon.resetModules,
    mockExport: (reference) => spyOnExport(imports, nativeDialect(imports), reference),
  };
}

export function runnerDialect(imports: Imports): RunnerDialect {
  return { vitest: vitestDialect, jest: jestDialect, mocha: mochaDialect, 'node:test': nodeTestDialect }[
    imports.project.runner.name
  ](imports);
}
