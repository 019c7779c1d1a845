import type { Reference } from '../../../model/test/reference';
import type { Step } from '../../../model/test/scenario';
import type { Modules } from '../../../runtime/explore/modules';
import type { StepContext } from '../../../runtime/explore/step-driver';
import type { StepResult } from '../../../runtime/explore/steps';
import type { Surroundings } from '../../../runtime/explore/surroundings';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { Token } from '../../container/model/container';
import { HTTP, TEST_BED, type Bed } from '../model/test-bed';
import type { Callable, TestBedApi, TestingBackend } from './angular';
import { Server } from './server';
import { keepZoneAwake } from './zone';

/** What a subject adds to its bed. */
export interface Additions {
  providers?: unknown[];
  imports?: unknown[];
  declarations?: unknown[];
  schemas?: unknown[];
  /** The component whose template is left out. */
  emptied?: unknown;
  /** The arguments of `provideHttpClient`. */
  httpFeatures?: unknown[];
}

/** The project's TestBed, set up for one execution at a time as the printed test will. */
export class LiveBed {
  readonly testBed: TestBedApi;
  /** That of the latest execution. */
  server: Server | undefined;
  private surroundings: Surroundings | undefined;

  constructor(
    private readonly bed: Bed,
    private readonly modules: Modules,
  ) {
    this.testBed = modules.resolve(TEST_BED) as TestBedApi;
    keepZoneAwake();
    if (!bed.environment || this.testBed.platform) return;
    this.testBed.initTestEnvironment(modules.resolve(bed.environment[0]), this.call(bed.environment[1]));
  }

  call(callee: Reference, ...args: unknown[]): unknown {
    return (this.modules.resolve(callee) as Callable)(...args);
  }

  /** `given` are the doubles, and then the server's. */
  configure(given: readonly unknown[], { world, surroundings }: StepContext, additions: Additions = {}): void {
    const { bed, testBed, modules } = this;
    this.surroundings = surroundings;
    for (const area of bed.storage) (Reflect.get(globalThis, area) as { clear(): void }).clear();
    const http =
      bed.requests || bed.blocksHttp
        ? [this.call(HTTP.provide, ...(additions.httpFeatures ?? [])), this.call(HTTP.provideTesting)]
        : [];
    const doubles = bed.doubles.map((double, index) => ({
      ...double,
      provide: this.tokenOf(double.token),
      useValue: given[index],
    }));
    testBed.configureTestingModule({
      imports: additions.imports,
      declarations: additions.declarations,
      schemas: additions.schemas,
      providers: [
        ...http,
        ...bed.provided.map((each) => modules.resolve(each)),
        ...(additions.providers ?? []),
        ...doubles.flatMap(({ laidOver, provide, useValue }) => (laidOver ? [] : [{ provide, useValue }])),
      ],
    });
    if (additions.emptied) testBed.overrideTemplate(additions.emptied, '');
    for (const { provide, useValue, laidOver = [] } of doubles)
      for (const name of laidOver)
        testBed.inject(provide)[name] = (...args: unknown[]): unknown =>
          (useValue as Record<string, Callable>)[name]!(...args);
    const now = (): number => (bed.uses.clock ? Date.now() : 0);
    const backend = (): TestingBackend => testBed.inject(modules.resolve(HTTP.backend));
    this.server =
      bed.requests && new Server(bed.requests, given.at(-1) as Record<string, Callable>, backend(), world, now);
  }

  /** Does what a test does as soon as a step has started: it runs the effects, and answers the requests. */
  follow(skipsEffects = false): void {
    const runsEffects = !skipsEffects && this.bed.runsEffects;
    if (runsEffects) this.testBed[runsEffects]();
    const answered = this.server?.exchanges.length;
    this.server?.answer();
    if (runsEffects && answered !== this.server?.exchanges.length) this.testBed[runsEffects]();
  }

  /** Runs a step without noting Angular's own use of the clock and of randomness. */
  async unwatched(step: Step, { surroundings }: StepContext, run: () => Promise<StepResult>): Promise<StepResult> {
    const { clock, random } = surroundings.uses;
    const result = await run();
    const waits = step.kind === 'wait' || result.run.ending.startsWith('pending') || result.run.elapsedMs > 0;
    if (!this.bed.uses.clock && !waits) surroundings.uses.clock = clock;
    if (!this.bed.uses.random) surroundings.uses.random = random;
    return result;
  }

  /** RxJS throws an error that no subscriber handles from a timer, which would fail a run of the tests. */
  async finish(world: World): Promise<void> {
    const reject = (): void => void (world.incomplete = true);
    // First, or the timer of a change detection that no test would wait for fires too.
    try {
      this.testBed.resetTestingModule();
    } catch {
      reject();
    }
    if (this.surroundings?.delays()[0] === 0) await this.surroundings.advance(0).catch(reject);
  }

  private tokenOf([first, ...rest]: Token): unknown {
    const root = typeof first === 'object' ? this.modules.resolve(first) : first!.slice(1, -1);
    const token = rest.reduce((owner, member) => Object(owner)[String(member).slice(1)], root);
    if (token === undefined) throw new Unbuildable();
    return token;
  }
}
