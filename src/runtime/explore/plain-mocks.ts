import { types } from 'node:util';
import type { FunctionShape, Shapes } from '../../model/subject/shape';
import { isFailure, type Behavior, type MockValue, type ObjectValue } from '../../model/test/value';
import { answersDiffer, fits, signatureAt } from './call-sites';
import type { WorldRecord, Callable, MockRecord, Ticker } from './world-record';

const MOST_ANSWERS = 8;
/** Calls of one mock past this many weigh far more, as they mostly come from a loop that its answer keeps going. */
export const MOST_PLAIN_CALLS = 100;
const TICKS_OF_LATER_CALL = 100;

/** Makes mocks as plain functions, which record their calls and answer as the scenario says. */
export class PlainMocks {
  private site: number | undefined;
  private callCount = 0;

  constructor(
    private readonly world: WorldRecord,
    private readonly shapes: Shapes,
    private readonly probes: Ticker,
  ) {}

  /** Calls a mock on the code's behalf, as from the statement of one of its signatures. */
  callingFrom(statement: number, call: () => unknown): unknown {
    this.site = statement;
    try {
      return call();
    } finally {
      this.site = undefined;
    }
  }

  make(value: MockValue, name: string, owners: string[]): Callable {
    const record: MockRecord = { value, name, owners, calls: [], steps: [], statements: [], lastCall: 0 };
    this.world.mocks.set(value.id!, record);
    const respond = (self: unknown, args: unknown[]): unknown => {
      const [usual] = value.behaviors;
      // While state is read, a getter may call `getStore()` or `config.get(…)`, since no test asserts those calls.
      if (this.world.isBeingRead && usual?.does === 'return' && (this.shapes[value.shape] as FunctionShape).onlyReturns)
        return this.world.once(usual.value);
      this.world.incomplete ||= this.world.isBeingRead;
      if (this.world.isBeingRead) return undefined;
      this.probes.tick(record.calls.length > MOST_PLAIN_CALLS ? TICKS_OF_LATER_CALL : 1);
      const turn = record.calls.push(args) - 1;
      record.steps.push(this.world.step);
      record.lastCall = ++this.callCount;
      record.statements.push(this.site ?? this.probes.statement);
      const behavior = this.behaviorFor(record, turn, args);
      if (behavior) return this.behave(value, behavior, self, args);
      const shape = this.shapes[value.shape]!;
      this.world.incomplete ||= shape.kind === 'function' && shape.signatures.some(({ neverReturns }) => neverReturns);
      this.world.offContract ||=
        shape.kind !== 'function' || shape.signatures.some(({ returns }) => this.shapes[returns]!.kind !== 'void');
      return undefined;
    };
    return function (this: unknown, ...args: unknown[]): unknown {
      return respond(this, args);
    };
  }

  /** Where the calls of one mock expect different things, as the queries of a transaction do, each gets its own answer. */
  private behaviorFor({ value, name }: MockRecord, turn: number, args: unknown[]): Behavior | undefined {
    const { shapes } = this;
    const { filler } = this.world;
    const { behaviors } = value;
    const signature = signatureAt(shapes, value, this.site ?? this.probes.statement);
    const planned = behaviors[Math.min(turn, behaviors.length - 1)];
    const isChoosy = signature !== undefined && planned?.does !== 'look-up' && answersDiffer(shapes, value);
    const isUnfit = planned !== undefined && isChoosy && !fits(shapes, planned, signature);
    const isNext = isChoosy && turn === behaviors.length && turn < MOST_ANSWERS;
    const invented =
      !planned || isNext || (isUnfit && turn < behaviors.length)
        ? filler?.behavior(value, name, args, signature)
        : undefined;
    if (invented) behaviors[Math.min(turn, behaviors.length)] = invented;
    else this.world.incomplete ||= isUnfit;
    return invented ?? planned;
  }

  private behave(mock: MockValue, behavior: Behavior, self: unknown, args: unknown[]): unknown {
    this.world.hasFailedStub ||= isFailure(behavior);
    switch (behavior.does) {
      case 'return':
        return this.world.once(behavior.value);
      case 'resolve':
        return Promise.resolve(this.world.once(behavior.value));
      case 'throw':
        throw this.world.once(behavior.value);
      case 'reject':
        return Promise.reject(this.world.once(behavior.value));
      case 'return-this':
        return self;
      case 'leave':
        throw (this.world.departure = new Error(
          behavior.takes ? `${behavior.says} ${String(args[0])}` : behavior.says,
        ));
      case 'stay-pending':
        return new Promise(() => {});
      case 'delegate':
        return Reflect.apply(this.world.once(behavior.value) as Callable, self, args);
      case 'look-up':
        return this.lookUp(mock, behavior.value as ObjectValue, String(args[0]));
      case 'call-back': {
        const callback = args.findLast((argument) => typeof argument === 'function');
        this.world.incomplete ||= typeof callback !== 'function';
        this.world.offContract ||= typeof callback === 'function' && callback.length > behavior.args.length;
        const result = (callback as Callable)(...behavior.args.map((argument) => this.world.once(argument)));
        this.world.hasAsyncCallback ||= types.isPromise(result);
        return result;
      }
    }
  }

  private lookUp(mock: MockValue, table: ObjectValue, key: string): unknown {
    this.world.readKeys.set(table, (this.world.readKeys.get(table) ?? new Set<string>()).add(key));
    let entry = table.entries.find((each) => each.key === key);
    if (!entry && this.world.filler) table.entries.push((entry = { key, value: this.world.filler.lookUp(mock, key) }));
    return entry && this.world.once(entry.value);
  }
}
