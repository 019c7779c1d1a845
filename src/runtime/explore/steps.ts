import { awaitedShape, COMMON, optionOfKind } from '../../model/subject/shape';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import { plainValue } from '../../model/test/plain-value';
import { nameOfStep, resultShapeOf, type Step, type StepRun } from '../../model/test/scenario';
import { keyOfMember } from '../../model/words/names';
import { isObject } from '../reflection';
import { itemsOf, readContent, spread } from './readers';
import { pause, settleByJobs, type Surroundings } from './surroundings';
import { Unbuildable, type World } from './world';

type Live = Record<PropertyKey, unknown>;
type Callable = (...args: unknown[]) => unknown;

const MOST_TIMERS_FOR_A_RESULT = 12;
/** Work in Node's thread pool, such as hashing, takes real time. A member gets this long twice before it is taken never to need it. */
const REAL_TIME_WAIT = { ms: 150, tries: 2 };

export interface StepResult {
  run: StepRun;
  value?: unknown;
  failure?: { error: unknown };
  /** Its value turns the caller away, as the subject's kind knows. */
  isRefusal?: true;
}

/** A generator, a built-in iterator, or an object literal that is written as one. */
function isIterator(value: unknown): boolean {
  if (!isObject(value)) return false;
  const isLiteral = Object.getPrototypeOf(value) === Object.prototype && Object.hasOwn(value, 'next');
  if (isLiteral) return Symbol.iterator in value || Symbol.asyncIterator in value;
  return /Generator$| Iterator$/.test(String((value as Record<symbol, unknown>)[Symbol.toStringTag]));
}

/** Carries out single steps, and waits for their results as the printed test will. */
export class StepRunner {
  /** How many results took real time, which counts as work. */
  waited = 0;
  private readonly timeoutsByMember = new Map<string, number>();

  constructor(
    private readonly file: SubjectFile,
    private readonly surroundings: Surroundings,
  ) {}

  /**
   * `started` is called once the arguments are built. A step that the printed test does not await gives no promise,
   * as waiting for one would let other promise jobs run before the next step.
   */
  run(
    step: Step,
    subject: Subject,
    world: World,
    isAction: boolean,
    started: () => void,
    events: readonly Step[] = [],
  ): StepResult | Promise<StepResult> {
    const run: StepRun = { ending: 'returned', elapsedMs: 0 };
    const failed = (error: unknown): StepResult => ({ run, failure: { error } });
    try {
      const args = step.args.map((value, index) =>
        world.build(value, 'signature' in step ? step.signature.parameters[index]?.name : nameOfStep(step)),
      );
      started();
      if (step.kind === 'wait') {
        this.surroundings.uses.clock = true;
        return this.surroundings
          .advance(step.ms)
          .then((isDone) => (isDone ? { run } : failed(new Unbuildable())), failed);
      }
      let value = this.perform(step, subject, world, args);
      if (isAction && !world.ids.has(value) && isIterator(value)) {
        run.iterated = Symbol.asyncIterator in (value as object) ? 'async' : 'sync';
        value =
          run.iterated === 'async' ? itemsOf(value as AsyncIterable<unknown>) : spread(value as Iterable<unknown>);
      }
      // The compiler lets a test use a result that may be a promise only once it is awaited.
      if (isObject(value) && !world.ids.has(value) && this.mayBePromise(step)) value = Promise.resolve(value);
      const isPromise =
        isObject(value) &&
        !world.objects.has(value) &&
        typeof (value as Live).then === 'function' &&
        !(step.kind === 'call' && step.constructs);
      const read = (result: StepResult): StepResult | Promise<StepResult> =>
        isAction && !world.ids.has(result.value) ? this.read(step, result) : result;
      if (isAction && events.length > 0)
        this.emit(events, isPromise && (value as PromiseLike<unknown>), subject, world);
      // Such a step is printed with an `await` of its own, inside its expression.
      if (step.kind === 'call' && step.awaits && step.opens)
        return this.awaited(value).then((content) => ({ run, value: content }), failed);
      if (isPromise)
        return this.settle(value as PromiseLike<unknown>, nameOfStep(step), run, isAction)
          .then(read)
          .catch(failed);
      const result = read({ run, value });
      return 'run' in result ? result : result.catch(failed);
    } catch (error) {
      return failed(error);
    }
  }

  /** What an asynchronous factory gives, without moving the clock. */
  async awaited(promise: unknown): Promise<unknown> {
    const run: StepRun = { ending: 'returned', elapsedMs: 0 };
    const { value, failure } = await this.settle(Promise.resolve(promise), 'a factory', run, false);
    if (failure) throw failure.error;
    if (run.ending !== 'awaited') throw new Unbuildable();
    return value;
  }

  private emit(events: readonly Step[], promise: PromiseLike<unknown> | false, subject: Subject, world: World): void {
    if (!promise) throw new Unbuildable();
    promise.then(undefined, () => {});
    for (const event of events.filter((step) => step.kind === 'callback')) {
      try {
        this.perform(
          event,
          subject,
          world,
          event.args.map((value) => world.build(value)),
        );
      } catch {
        throw new Unbuildable();
      }
    }
  }

  private mayBePromise(step: Step): boolean {
    const { shapes } = this.file;
    const returns = resultShapeOf(step) ?? COMMON.void;
    const promise = shapes[returns]!.kind === 'union' && optionOfKind(shapes, returns, 'promise');
    return Boolean(
      promise && optionOfKind(shapes, promise.element, 'object')?.members.some(({ kind }) => kind === 'method'),
    );
  }

  /** Puts the content of an observable, a stream or a response in its place. */
  private read(step: Step, result: StepResult): StepResult | Promise<StepResult> {
    const { shapes } = this.file;
    const returns = awaitedShape(shapes, resultShapeOf(step) ?? COMMON.void);
    const isCreation = step.kind === 'call' && step.createsSubject;
    const content = isCreation
      ? undefined
      : readContent(result.value, optionOfKind(shapes, returns, 'object')?.isObservable === true);
    if (!content) return result;
    const isPromised = result.run.ending === 'awaited';
    return this.settle(content.value, nameOfStep(step), result.run, true).then((read) => {
      read.run.read = { as: content.as, isPromised };
      return read;
    });
  }

  private perform(step: Exclude<Step, { kind: 'wait' }>, subject: Subject, world: World, args: unknown[]): unknown {
    if (step.kind === 'call') {
      const result = world.invoke(step.callee, step.constructs, args, step);
      const abstract = step.createsSubject ? (subject.instances?.subclass?.abstract ?? []) : [];
      for (const { name, shape, kind } of abstract) {
        if (kind !== 'method') (result as Live)[name] = world.build(plainValue(this.file.shapes, shape, name));
      }
      return result;
    }
    const owner = (step.kind === 'callback' ? world.mocks.get(step.mock)?.calls : world.recall(step.on)) as Live;
    if (!isObject(owner)) throw new Unbuildable();
    if ('member' in step && step.kind !== 'override') world.admit(owner, step.member, args);
    if (step.kind === 'get') return owner[step.member];
    if (step.kind === 'set' && step.injects?.by === 'setter')
      return void Reflect.apply(owner[step.member] as Callable, owner, args);
    if (step.kind === 'set' || step.kind === 'override') return void (owner[step.member] = args[0]);
    const path = step.kind === 'callback' ? step.path : [step.member ?? []].flat().map(keyOfMember);
    const callee = (path as PropertyKey[]).reduce<unknown>((at, key) => (at as Live | undefined)?.[key], owner);
    // A test that calls its own mock tests nothing.
    if (typeof callee !== 'function' || world.mocks.has(world.ids.get(callee)!)) throw new Unbuildable();
    if (step.kind === 'method') return Reflect.apply(callee, step.member === undefined ? undefined : owner, args);
    const [call, index] = step.path as [number, number];
    return Reflect.apply(callee, step.withThis && (owner[call] as unknown[])[index + 1], args);
  }

  /** A promise of a set-up step that does not settle at once is left pending, so that later steps can act meanwhile. */
  private async settle(
    promise: PromiseLike<unknown>,
    name: string,
    run: StepRun,
    isAction: boolean,
  ): Promise<StepResult> {
    const result: StepResult = { run };
    let isSettled = false;
    let isLeft = false;
    const settling = promise.then(
      (value) => {
        isSettled = true;
        if (!isLeft) result.value = value;
      },
      (error: unknown) => {
        isSettled = true;
        if (isLeft) run.ending = 'pending-then-rejected';
        else result.failure = { error };
      },
    );
    // As after the test's own `await`, other promise jobs may still be waiting when this one is settled.
    await settleByJobs(settling);
    for (
      let fired = 0;
      isAction && !isSettled && this.surroundings.hasTimers && fired < MOST_TIMERS_FOR_A_RESULT;
      fired++
    ) {
      // What a timer throws is not this promise's rejection.
      run.elapsedMs += await this.surroundings.fireNext().catch(() => Promise.reject(new Unbuildable()));
      // A timer without delay needs the clock to move too.
      run.elapsedMs ||= 1;
    }
    if (!isSettled && run.elapsedMs > 0) throw new Unbuildable();
    if (!isSettled && !this.surroundings.hasTimers) await this.waitInRealTime(name, () => isSettled);
    isLeft = !isSettled;
    // The test lets the promise get as far as it can by moving the clock no further.
    this.surroundings.uses.clock ||= isLeft;
    run.ending = isSettled ? 'awaited' : 'pending';
    return result;
  }

  private async waitInRealTime(name: string, isSettled: () => boolean): Promise<void> {
    const timeoutsByMember = this.timeoutsByMember.get(name) ?? 0;
    if (timeoutsByMember >= REAL_TIME_WAIT.tries) return;
    for (let waited = 0; waited < REAL_TIME_WAIT.ms && !isSettled(); waited += 2) await pause(2);
    this.waited += isSettled() ? 1 : 0;
    this.timeoutsByMember.set(
      name,
      isSettled() ? Math.min(timeoutsByMember, -REAL_TIME_WAIT.tries) : timeoutsByMember + 1,
    );
  }
}
