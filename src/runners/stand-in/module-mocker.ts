import path from 'node:path';
import { mockObject } from '@vitest/mocker';
import { createMockInstance } from '@vitest/spy';
import { requireFrom } from '../../project/files/native-require';
import { firstExisting } from '../../project/files/paths';
import { isProjectFile } from '../test-error';

type Exports = Record<string | symbol, unknown>;
type Factory = (importOriginal: () => Promise<Exports>) => Exports | Promise<Exports>;
type Parent = { filename?: string } | undefined;

/** The parts of Node's CommonJS loader that a mock gets between. */
interface Loader {
  _load(specifier: string, parent: Parent, ...rest: unknown[]): unknown;
  _resolveFilename(specifier: string, parent: Parent): string;
}

interface Mock {
  make(): Promise<Exports>;
  isStarted?: boolean;
  /** Gives what the factory made, or throws what it threw. */
  outcome?: () => Exports;
}

/** Ends a `require` that has met a mock whose factory has not run yet. */
class Unsettled extends Error {
  constructor(readonly mock: Mock) {
    super('A mocked module was required before its factory ran.');
  }
}

const ENDINGS = ['ts', 'tsx', 'js', 'jsx', 'mjs', 'cjs'];
const GLOBAL_CONSTRUCTORS = { Object, Function, RegExp, Array, Map };

function asNamespace(loaded: unknown): Exports {
  const exports: Exports = Object(loaded);
  return exports.__esModule ? exports : { default: loaded, ...exports };
}

/** Stays live, as a test may change the object later. Like Vitest, it refuses an export that the factory left out. */
function asModule(specifier: string, made: Exports): Exports {
  return new Proxy(made, {
    get(target, key): unknown {
      if (key === '__esModule') return true;
      if (key in target || typeof key === 'symbol' || key === 'then') return target[key];
      throw new Error(`No "${key}" export is defined on the "${specifier}" mock.`);
    },
  });
}

/** The module mocks of one Vitest file, on top of `require`. They reach the project's files and no package. */
export class ModuleMocker {
  private readonly loader = process.getBuiltinModule('node:module') as unknown as Loader;
  private readonly mocks = new Map<string, Mock>();
  private readonly require: NodeJS.Require;

  constructor(
    testFile: string,
    private readonly root: string,
  ) {
    this.require = requireFrom(path.dirname(testFile));
  }

  /** From now on `require` gives the mocks, and `api` for `vitest`. */
  install(api: object): void {
    const load = this.loader._load.bind(this.loader);
    this.loader._load = (specifier, parent, ...rest) => {
      if (specifier === 'vitest') return api;
      const mayBeMocked = this.mocks.size > 0 && parent?.filename !== undefined && isProjectFile(parent.filename);
      const resolve = (): string => this.loader._resolveFilename(specifier, parent);
      const mock = mayBeMocked ? this.mocks.get(this.idOf(specifier, resolve)) : undefined;
      if (mock && !mock.isStarted) throw new Unsettled(mock);
      // While its factory runs, a module is the original.
      return mock?.outcome ? mock.outcome() : load(specifier, parent, ...rest);
    };
  }

  mock(specifier: string, how?: Factory | { spy?: boolean }): void {
    const id = this.idOf(specifier, () => this.require.resolve(specifier));
    const make = async (): Promise<Exports> => {
      if (typeof how === 'function') return asModule(specifier, await how(() => this.import(specifier)));
      const manual = how?.spy ? undefined : this.manualMockOf(id, specifier);
      if (manual) return asModule(specifier, await this.import(manual));
      const type = how?.spy ? 'autospy' : 'automock';
      const original = { ...(await this.import(specifier)), __esModule: true };
      return mockObject({ type, globalConstructors: GLOBAL_CONSTRUCTORS, createMockInstance }, original);
    };
    this.mocks.set(id, { make });
  }

  /** Runs the factories that have not run yet. */
  async settle(): Promise<void> {
    for (const mock of this.mocks.values()) if (!mock.isStarted) await this.start(mock);
  }

  /** The mocks stay as they are, as in Vitest. */
  resetModules(): void {
    for (const file of Object.keys(this.require.cache).filter(isProjectFile)) delete this.require.cache[file];
  }

  private async start(mock: Mock): Promise<void> {
    mock.isStarted = true;
    try {
      const exports = await mock.make();
      mock.outcome = () => exports;
    } catch (error) {
      mock.outcome = () => {
        throw error;
      };
    }
  }

  /** A module's imports come before its own code, so one that met an unsettled mock can be loaded again. */
  private async import(specifier: string): Promise<Exports> {
    try {
      return asNamespace(this.require(specifier));
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      await this.start(error.mock);
      return this.import(specifier);
    }
  }

  private manualMockOf(id: string, specifier: string): string | undefined {
    const isOwn = path.isAbsolute(id) && isProjectFile(id);
    const name = isOwn ? path.parse(id).name : specifier.replace(/^node:/, '');
    const names = ENDINGS.map((ending) => `${name}.${ending}`);
    return firstExisting(path.join(isOwn ? path.dirname(id) : this.root, '__mocks__'), names);
  }

  /** A package that `require` cannot find, such as one with only ES modules, goes by its name. */
  private idOf(specifier: string, resolve: () => string): string {
    try {
      return resolve().replace(/^node:/, '');
    } catch {
      return specifier;
    }
  }
}
