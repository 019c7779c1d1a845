import { AsyncLocalStorage } from 'node:async_hooks';
import { currentStack } from '../file-process/places';
import { shuffled } from '../file-process/shuffled';
import type { TestLedger } from './test-ledger';

type Body = (...args: unknown[]) => unknown;
type Declare = (name: string, options: object, body?: Body) => unknown;

/** The file, or a suite. */
interface Level {
  titles: string[];
  isSkipped: boolean;
  /** Its tests may run at the same time. */
  isConcurrent: boolean;
  /** The declarations that wait to be shuffled. */
  held: (() => unknown)[];
}

export interface Selection {
  titlePattern?: string;
  shuffleSeed?: number;
  /** Runs one test at a time, whatever a suite asks for. */
  isSerial?: boolean;
}

interface Parts {
  name: string;
  options: Record<string, unknown>;
  body: Body | undefined;
}

/** Each of the three arguments of `test` and `describe` may be left out. */
function partsOf(args: unknown[]): Parts {
  const body = args.find((each): each is Body => typeof each === 'function');
  const options = args.find((each) => typeof each === 'object' && each !== null);
  const name = (typeof args[0] === 'string' && args[0]) || body?.name || '<anonymous>';
  return { name, options: { ...options }, body };
}

/** node:test passes a callback to a function that has a parameter for one. */
function withLengthOf(model: Body, body: Body): Body {
  return Object.defineProperty(body, 'length', { value: model.length });
}

/**
 * Stands between the project and node:test, which does the running. It adds what Node lacks: the titles of a test's
 * suites, a filter on all of them, and another order.
 */
export class Facade {
  readonly module: object;
  private readonly top: Level = { titles: [], isSkipped: false, isConcurrent: false, held: [] };
  private readonly levels = new AsyncLocalStorage<Level | 'test'>();

  constructor(
    real: typeof import('node:test'),
    private readonly ledger: TestLedger,
    private readonly selection: Selection,
  ) {
    const test = this.withVariants(real.test as Declare, this.test.bind(this));
    const suite = this.withVariants(real.describe as Declare, this.suite.bind(this));
    const { skip, todo, only } = test as unknown as typeof real;
    const own = { test, it: test, describe: suite, suite, skip, todo, only };
    const hooks = { before: this.reporting(real.before), after: this.reporting(real.after) };
    this.module = new Proxy(test, {
      get: (_, key) => Reflect.get(own, key) ?? Reflect.get(hooks, key) ?? Reflect.get(real, key),
      ownKeys: () => Reflect.ownKeys(real).filter((key) => key !== 'prototype'),
      getOwnPropertyDescriptor: (_, key) =>
        key in real ? { value: Reflect.get(this.module, key), enumerable: true, configurable: true } : undefined,
    });
  }

  /** Call this once the file has loaded. */
  release(level: Level = this.top): void {
    for (const declare of shuffled(level.held.splice(0), this.selection.shuffleSeed ?? 0)) declare();
  }

  private withVariants(
    real: Declare,
    declare: (real: Declare, level: Level, parts: Parts, stack: string | undefined) => unknown,
  ): Body {
    const variant =
      (added: object): Body =>
      (...args) => {
        const [level, parts, stack] = [this.levels.getStore() ?? this.top, partsOf(args), currentStack()];
        Object.assign(parts.options, added);
        // What a running test declares is a part of it.
        if (level === 'test') return real(parts.name, parts.options, parts.body);
        if (this.selection.shuffleSeed === undefined) return declare(real, level, parts, stack);
        level.held.push(() => declare(real, level, parts, stack));
        return Promise.resolve();
      };
    const keywords = ['skip', 'todo', 'only', 'expectFailure'].filter((keyword) => keyword in real);
    return Object.assign(variant({}), Object.fromEntries(keywords.map((each) => [each, variant({ [each]: true })])));
  }

  private test(real: Declare, level: Level, { name, options, body }: Parts, stack?: string): unknown {
    const titles = [...level.titles, name];
    const isWanted = new RegExp(this.selection.titlePattern ?? '').test(titles.join(' '));
    const skip = level.isSkipped || !isWanted || Boolean(options.skip) || Boolean(options.todo);
    this.ledger.declare(titles, stack, skip, level.isConcurrent);
    const { levels } = this;
    function inTest(this: unknown, ...args: unknown[]): unknown {
      return levels.run('test', () => body?.apply(this, args));
    }
    return real(name, { ...options, skip }, body && withLengthOf(body, inTest));
  }

  private suite(real: Declare, outer: Level, { name, options, body }: Parts): unknown {
    if (this.selection.isSerial) options.concurrency = 1;
    const level: Level = {
      titles: [...outer.titles, name],
      isSkipped: outer.isSkipped || Boolean(options.todo),
      isConcurrent: outer.isConcurrent || options.concurrency === true || Number(options.concurrency) > 1,
      held: [],
    };
    return real(name, options, (context) =>
      this.levels.run(level, () =>
        this.noting(
          () => body?.call(context, context),
          () => this.release(level),
        ),
      ),
    );
  }

  /** A hook that serves no one test, whose failure no test would show. */
  private reporting(real: (hook: Body, options?: object) => void): typeof real {
    return (hook, options) =>
      real(
        withLengthOf(hook, (...args) => this.noting(() => hook.apply(args[0], args))),
        options,
      );
  }

  /** Stays synchronous if the work is. */
  private noting(work: () => unknown, afterwards?: () => void): unknown {
    const fail = (error: unknown): never => {
      this.ledger.failOutside(error);
      throw error;
    };
    try {
      const result = work();
      return result instanceof Promise ? result.then(afterwards).catch(fail) : afterwards?.();
    } catch (error) {
      return fail(error);
    }
  }
}
