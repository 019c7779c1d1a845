import {
  inFormat,
  MODE_VARIABLE,
  PROMISIFIED,
  RESULT,
  standInsOf,
  type ModuleMock,
  type PinnedVariable,
  type StandIn,
} from '../../model/test/module-mock';
import { camelCase, wordsOf } from '../../model/words/names';
import { isInCircle } from '../../project/conventions/import-circles';
import type { Project } from '../../project/project';
import { queryForOriginal } from '../../project/runner/fixed-exports';
import { isAtLeast, isLoadedByNode } from '../../project/runner/runner-names';
import { nativeDialect, type MockDialect } from '../dialects/mock-dialect';
import { actualInCircle, moduleCache, resetAll, stubVariable } from '../dialects/runner-dialect';
import type { Imports } from '../file/imports';
import type { Scope } from '../values/scope';
import { access, printCall, printPrimitive, quote } from '../values/syntax';
import { MochaIsolation } from './mocha-isolation';
import { assignment, moduleRequest, resetOf, standInMocks } from './node-test-isolation';
import { arrowTo, PROMISIFY_KEY, StandInPrinter } from './stand-in-printer';

/** A module with more functions than this is held in one variable. */
const MOST_SINGLE_MOCKS = 2;

/** What a test file replaces and pins before its source loads. */
export interface Isolation {
  moduleMocks: readonly ModuleMock[];
  pinnedVariables: readonly PinnedVariable[];
  loadsFirst?: string;
}

/** A stand-in that the tests hold in a variable, so that they can stub it and assert on it. */
interface Handle {
  standIn: StandIn;
  path: string[];
  name: string;
}

interface PlannedMock {
  mock: ModuleMock;
  exports: StandIn;
  marksEsModule: boolean;
  /** The inner ones first. */
  handles: Handle[];
}

/** Vitest and Jest set the mode themselves. */
function pinsOf({ pinnedVariables }: Isolation, runner: Project['runner']): PinnedVariable[] {
  return pinnedVariables.filter(({ name }) => name !== MODE_VARIABLE || isLoadedByNode(runner));
}

/**
 * Whether the file must import its source after some of its own statements. Vitest moves those up. Jest moves only
 * `jest.mock`, in CommonJS, and makes the stand-ins anew when a test loads the source again. The others move nothing.
 */
export function importsLate({ runner }: Project, isolation: Isolation, loadsAgain: boolean): boolean {
  const hasMocks = isolation.moduleMocks.some(({ habit }) => habit?.isRequested ?? true);
  if (isLoadedByNode(runner)) return hasMocks || isolation.pinnedVariables.length > 0;
  return (
    runner.name === 'jest' && (pinsOf(isolation, runner).length > 0 || (hasMocks && (runner.nativeEsm || loadsAgain)))
  );
}

function step(owner: string, key: string): string {
  if (key === RESULT) return `${owner}()`;
  return key === PROMISIFIED ? owner + PROMISIFY_KEY : access(owner, key);
}

function nameOfModule(module: string): string {
  return camelCase(
    wordsOf(
      module
        .replace(/([\\/]index)?\.[cm]?[jt]sx?$/, '')
        .split(/[\\/:]/)
        .at(-1)!,
    ),
  );
}

/** Prints the statements at the top of a test file that replace modules and pin the environment. */
export class ModuleMocks {
  private readonly planned: PlannedMock[];
  private readonly mocha: MochaIsolation | undefined;
  private readonly expressions = new Map<string, { owner: string; key: string | undefined; standIn: StandIn }>();

  /** `stubbed` holds the seams that some test stubs. */
  constructor(
    private readonly imports: Imports,
    private readonly isolation: Isolation,
    private readonly stubbed: ReadonlySet<string>,
    private readonly scope: Scope,
  ) {
    const { name, nativeEsm } = imports.project.runner;
    if (isolation.loadsFirst) imports.startWith(isolation.loadsFirst);
    if (name === 'mocha' && imports.isLate) this.mocha = new MochaIsolation(imports, scope, isolation.pinnedVariables);
    this.planned = isolation.moduleMocks.map((mock) => {
      const formatted = inFormat(mock, name !== 'vitest' && !nativeEsm ? 'commonjs' : 'esm');
      return { mock, ...formatted, handles: mock.habit ? [] : this.handlesIn(mock, formatted.exports) };
    });
  }

  replaces(module: string | undefined): boolean {
    return this.planned.some(({ mock }) => mock.module === module);
  }

  /** An expression for the mock of a seam that is in a stand-in. */
  mockOf(seam: string): string {
    const { owner, key } = this.expressions.get(seam)!;
    return key === undefined ? owner : access(owner, key);
  }

  /** An expression for the calls of a stand-in that is given the source's handlers. */
  callsOf(registry: string): string {
    return this.mocks.callsOf(this.mockOf(registry));
  }

  /** The statement that gives a setting another value for one test. `print` gives that value, for a place of a type. */
  changeSetting(seam: string, print: (type: () => string) => string): string {
    const { owner, key } = this.expressions.get(seam)!;
    const value = print(() => `typeof ${this.mockOf(seam)}`);
    if (this.mocha) return `${this.mocha.mocks.spyOn(owner, key!)}.value(${value});`;
    if (this.assignsSettings) return assignment(owner, key!, value);
    return this.isVitest
      ? `${this.library}.spyOn(${owner}, ${quote(key!)}, 'get').mockReturnValue(${value});`
      : `${this.library}.replaceProperty(${owner}, ${quote(key!)}, ${value});`;
  }

  /** Blocks of statements, to go between the imports and those that come late. */
  print(): string[] {
    if (this.mocha) return this.mocha.opening(this.declarations(), this.replacements());
    if (this.isNodeTest)
      return [this.pins(), this.declarations(), this.replacements()].map((lines) => lines.join('\n')).filter(Boolean);
    const mocks = this.planned
      .filter(({ mock }) => mock.habit?.isRequested ?? true)
      .map((each) => this.statements(each));
    const isShort = (lines: string[]): boolean => lines.length === 1;
    return [this.pins(), mocks.filter(isShort).flat(), ...mocks.filter((each) => !isShort(each))]
      .map((lines) => lines.join('\n'))
      .filter(Boolean);
  }

  /** Statements that follow the late imports. */
  afterImports(): string[] {
    return this.mocha ? [this.mocha.closing()] : [];
  }

  /** The hooks that each suite needs to keep the stand-ins and the environment in place. */
  hooks(): string[] {
    return this.mocha?.hooks() ?? [];
  }

  /** The code that makes a seam in a stand-in forget what a test did to it, if the restoring of spies does not. */
  reset(seam: string): string | undefined {
    const { owner, key, standIn } = this.expressions.get(seam)!;
    if (this.isNodeTest || (this.assignsSettings && standIn.kind === 'data'))
      return resetOf(this.printerFor([]), standIn, owner, key);
    return standIn.kind === 'data' ? undefined : (this.mocha?.reset() ?? resetAll(this.imports));
  }

  private get isNodeTest(): boolean {
    return this.imports.project.runner.name === 'node:test';
  }

  /** Where the runner cannot replace a property for the length of a test. */
  private get assignsSettings(): boolean {
    const { runner } = this.imports.project;
    return this.isNodeTest || (runner.name === 'jest' && !isAtLeast(runner, '29.4'));
  }

  private get isVitest(): boolean {
    return this.imports.project.runner.name === 'vitest';
  }

  private get library(): string {
    return this.imports.fromRunner(this.isVitest ? 'vi' : 'jest');
  }

  private get mocks(): MockDialect {
    return this.mocha?.mocks ?? (this.isNodeTest ? standInMocks : nativeDialect)(this.imports);
  }

  /** The keys under which the tests ask for a stand-in. */
  private keysOf({ seam, registry }: StandIn): string[] {
    return [seam, registry].filter((key): key is string => key !== undefined && this.stubbed.has(key));
  }

  /**
   * The variables through which tests reach a replaced module's mocks, such as `db` for `db.query`, or the instance for
   * `new Pool().query`.
   */
  private handlesIn({ module }: ModuleMock, exports: StandIn): Handle[] {
    const all = standInsOf(exports);
    const functions = [...exports.members.values()].filter(({ kind }) => kind === 'mock');
    const isHeldWhole = exports.name !== '' || (functions.length > MOST_SINGLE_MOCKS && !exports.keepsOriginal);
    const handles = new Map<StandIn, Handle>();
    for (const { standIn, path } of all.filter((each) => this.keysOf(each.standIn).length > 0)) {
      const way = standIn.kind === 'data' ? path.slice(0, -1) : path;
      const depth = way.findLastIndex((key) => key === RESULT || key === PROMISIFIED) + 1 || (isHeldWhole ? 0 : 1);
      const held = way.slice(0, depth).reduce((owner, key) => owner.members.get(key)!, exports);
      if (!handles.has(held))
        handles.set(held, {
          standIn: held,
          path: way.slice(0, depth),
          name: this.scope.declare(held.name || nameOfModule(module), `mock ${held.name}`),
        });
      const rest = path.slice(handles.get(held)!.path.length);
      for (const key of this.keysOf(standIn))
        this.expressions.set(key, {
          owner: rest.slice(0, -1).reduce(step, handles.get(held)!.name),
          key: rest.at(-1),
          standIn,
        });
    }
    return [...handles.values()].toSorted((a, b) => b.path.length - a.path.length);
  }

  private pins(): string[] {
    const pins = pinsOf(this.isolation, this.imports.project.runner);
    if (pins.length === 0) return [];
    if (!this.isVitest)
      return pins.map(({ name, value }) =>
        value === undefined
          ? `delete ${access('process.env', name)};`
          : `${access('process.env', name)} = ${quote(value)};`,
      );
    const lines = pins.map(({ name, value }) => stubVariable(this.imports, name, printPrimitive(value)));
    return [`${this.library}.hoisted(() => {\n${lines.join('\n')}\n});`];
  }

  private statements(planned: PlannedMock): string[] {
    const { mock } = planned;
    const specifier = quote(this.imports.mockSpecifierOf(mock.module));
    const late = this.imports.project.runner.nativeEsm ? 'unstable_mockModule' : 'doMock';
    const request = (...factory: string[]): string =>
      `${printCall(`${this.library}.${this.imports.isLate ? late : 'mock'}`, [specifier, ...factory])};`;
    if (mock.habit) return [mock.habit.factory ? request(mock.habit.factory.text) : request()];
    return this.isVitest || this.imports.isLate
      ? this.withHandlesFirst(planned, specifier, request)
      : this.withHandlesAfter(planned, specifier, request);
  }

  private declarations(): string[] {
    return this.planned.flatMap(({ handles }) =>
      handles.map(({ standIn, name }) => `const ${name} = ${this.printerFor(handles).define(standIn)};`),
    );
  }

  private replacements(): string[] {
    // Partial mocks go last, since they load the real module, which must find the other mocks in place.
    const needsOriginal = ({ exports }: PlannedMock): number => Number(exports.keepsOriginal === true);
    return this.planned
      .toReversed()
      .toSorted((a, b) => needsOriginal(a) - needsOriginal(b))
      .flatMap((each) => this.replacement(each));
  }

  /** Where Node loads the modules: an entry in the cache of `require`, or a request to node:test. */
  private replacement({ mock, exports, marksEsModule, handles }: PlannedMock): string[] {
    const { imports, scope } = this;
    const { nativeEsm } = imports.project.runner;
    const specifier = quote(this.imports.specifierOf(mock.module));
    const printer = this.printerFor(handles);
    const type = printer.typeOf({ ...exports, kind: 'object' }, (each) => each.keepsOriginal === true);
    const original = exports.keepsOriginal ? this.scope.declare(`real ${nameOfModule(mock.module)}`) : '';
    const value = printer.use(exports, original, marksEsModule ? ['__esModule: true'] : []);
    // The factory returns the handle itself, and no spread of it, so that the source sees a setting that a test changes
    // there.
    const held = handles.find(({ standIn }) => standIn === exports && standIn.kind === 'object')?.name;
    const whole = held && held !== value ? `Object.assign(${held}, ${value})` : value;
    const cast = (to: string): string => (imports.typed ? ` as ${to}` : '');
    const query = specifier.startsWith("'.") ? queryForOriginal(imports.project.runner) : '';
    const imported = query
      ? `(await import(${specifier} + ${quote(query)}))${cast(type)}`
      : `await import(${specifier})`;
    const loaded = nativeEsm ? imported : `require(${specifier})${cast(type)}`;
    return [
      ...(original ? [`const ${original} = ${loaded};`] : []),
      nativeEsm
        ? moduleRequest(imports, specifier, exports, whole, (part) =>
            scope.declare(`${nameOfModule(mock.module)} ${part}`),
          )
        : `${moduleCache(imports)}[require.resolve(${specifier})] = { loaded: true, exports: ${whole} }${cast('NodeJS.Module')};`,
    ];
  }

  private withHandlesFirst(planned: PlannedMock, specifier: string, request: (factory: string) => string): string[] {
    const { handles } = planned;
    const printer = this.printerFor(handles);
    const declarations = handles.map(({ standIn, name }) => {
      const value = printer.define(standIn);
      return `const ${name} = ${this.isVitest ? `${this.library}.hoisted(${arrowTo(value)})` : value};`;
    });
    if (!this.imports.project.runner.nativeEsm || !planned.exports.keepsOriginal)
      return [...declarations, request(this.factory(planned, specifier, printer, []))];
    const original = this.scope.declare(`real ${nameOfModule(planned.mock.module)}`);
    const factory = arrowTo(printer.use(planned.exports, original));
    return [`const ${original} = await import(${specifier});`, ...declarations, request(factory)];
  }

  /** Jest runs a factory before any variable of the file has its value, so the tests take their handles from the mock. */
  private withHandlesAfter(planned: PlannedMock, specifier: string, request: (factory: string) => string): string[] {
    const { handles, exports } = planned;
    const made = handles.filter(({ path }) => path.at(-1) === RESULT);
    const printer = this.printerFor(made);
    const locals = made.map(({ standIn, name }) => `const ${name} = ${printer.define(standIn)};`);
    const declarations = handles.map(({ standIn, path, name }) => {
      const isStubbed = (each: StandIn): boolean =>
        standInsOf(each).some((inner) => this.keysOf(inner.standIn).length > 0);
      const holds = (outer: StandIn, inner: StandIn): boolean =>
        standInsOf(outer).some((each) => each.standIn === inner);
      const type = printer.typeOf(exports, (each) => holds(each, standIn) || (holds(standIn, each) && isStubbed(each)));
      const module = this.imports.jestRequire('requireMock', specifier, type);
      return path.length === 1 && path[0] === name
        ? `const { ${name} } = ${module};`
        : `const ${name} = ${path.reduce(step, module)};`;
    });
    return [request(this.factory(planned, specifier, printer, locals)), ...declarations];
  }

  private factory(
    { mock, exports, marksEsModule }: PlannedMock,
    specifier: string,
    printer: StandInPrinter,
    locals: string[],
  ): string {
    const keepsMore = standInsOf(exports).some(({ standIn }) => standIn !== exports && standIn.keepsOriginal);
    const type = printer.typeOf({ ...exports, kind: 'object' }, (each) => each.keepsOriginal === true);
    const original = this.isVitest
      ? `(await importOriginal${this.imports.typed ? `<${type}>` : ''}())`
      : this.imports.jestRequire('requireActual', specifier, type);
    const isCircular = !this.isVitest && exports.keepsOriginal && isInCircle(this.imports.project, mock.module);
    const loading = isCircular
      ? actualInCircle(this.imports, 'original', specifier, type)
      : [`const original = ${original};`];
    const isNamed = keepsMore || isCircular;
    const result = printer.use(exports, isNamed ? 'original' : original, marksEsModule ? ['__esModule: true'] : []);
    const body = [...(isNamed ? loading : []), ...locals];
    const isAsync = this.isVitest && exports.keepsOriginal;
    const parameter = isAsync ? 'importOriginal' : '';
    const factory =
      body.length > 0 ? `(${parameter}) => {\n${body.join('\n')}\nreturn ${result};\n}` : arrowTo(result, parameter);
    return isAsync ? `async ${factory}` : factory;
  }

  private printerFor(handles: readonly Handle[]): StandInPrinter {
    return new StandInPrinter(
      this.mocks,
      new Map(handles.map(({ standIn, name }) => [standIn, name])),
      this.imports.typed,
    );
  }
}
