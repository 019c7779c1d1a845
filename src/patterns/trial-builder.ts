import { COMMON, type Primitive } from '../model/subject/shape';
import type { Assertion, Code, Note, Relation } from '../model/test/rule';
import type { Expected, Scenario } from '../model/test/scenario';
import { descendants, fingerprint, literal, type Value } from '../model/test/value';
import type { PatternContext, Blame, ProposedTrial, OpenClaim, Outcome, Trial } from './context';
import type { Operation } from './operations';

/** A value that stands for an earlier value or result. */
export type Handle = Value & { kind: 'same' };

export function handleOf(id: number, slot: number = COMMON.unknown): Handle {
  return { kind: 'same', of: id, slot };
}

/** How to speak of a value once it has been built. */
export function again(value: Value): Value {
  return value.id === undefined ? value : handleOf(value.id, value.slot);
}

export function listed(items: readonly Code[], open: string, close: string): Code {
  return [open, ...items.flatMap((item, index) => (index > 0 ? [', ', ...item] : item)), close];
}

/** Code for an observed value; undefined where it cannot be written in full. */
function codeOf(expected: Expected | undefined): Code | undefined {
  const all = (items: readonly Expected[]): Code[] | undefined => {
    const codes = items.map(codeOf);
    return codes.every((code) => code !== undefined) ? codes : undefined;
  };
  if (expected?.kind === 'literal') return [literal(expected.value)];
  if (expected?.kind === 'same') return [handleOf(expected.of)];
  if (expected?.kind === 'array') {
    const items = all(expected.items);
    return items && listed(items, '[', ']');
  }
  if (expected?.kind !== 'object' || expected.partial) return undefined;
  const values = all(expected.entries.map(([, value]) => value));
  const entry = (code: Code, index: number): Code => [literal(expected.entries[index]![0]), ': ', ...code];
  return values && listed(values.map(entry), '{ ', ' }');
}

export function primitiveOf(expected: Expected | undefined): Primitive {
  return expected?.kind === 'literal' ? expected.value : undefined;
}

export function areAlike(one: Expected | undefined, other: Expected | undefined): boolean {
  return fingerprint([one]) === fingerprint([other]);
}

/** An observed value in a message. */
export function shown(expected: Expected | undefined): string {
  const part = (each: Code[number]): string => {
    if (typeof each === 'string') return each;
    if (each.kind !== 'literal') return '…';
    return typeof each.value === 'string' ? JSON.stringify(each.value) : String(each.value);
  };
  return codeOf(expected)?.map(part).join('') ?? 'something else';
}

/** Writes a proposal step by step, and tries it as it stands. */
export class TrialBuilder {
  constructor(
    readonly context: PatternContext,
    readonly proposal: ProposedTrial,
    private waiting: Omit<Note, 'before'>[] = [],
  ) {}

  static of(context: PatternContext, scenario: Scenario): TrialBuilder {
    return new TrialBuilder(context, { scenario, notes: [], claims: [] }).fork();
  }

  /** The instance that the first step makes. */
  get self(): Handle {
    return handleOf(this.proposal.scenario.steps[0]?.id ?? 0);
  }

  /** A builder that goes on from here and leaves this one as it is. */
  fork(): TrialBuilder {
    const { scenario, notes, claims, names } = this.proposal;
    const copy = { ...scenario, steps: [...scenario.steps], stubs: [...scenario.stubs] };
    return new TrialBuilder(this.context, { scenario: copy, notes: [...notes], claims: [...claims], names }, [
      ...this.waiting,
    ]);
  }

  /** Adds a step, and returns its result. An argument that an earlier step was given is passed as that very object. */
  use(operation: Operation, args: readonly Value[] = [], on: Handle = this.self): Handle {
    const { steps } = this.proposal.scenario;
    const built = descendants(steps.flatMap((step) => step.args));
    const id = this.context.newId();
    const passed = args.map((value, index) =>
      built.includes(value) || args.indexOf(value) < index ? again(value) : value,
    );
    steps.push(operation.step(id, passed, on.of));
    this.proposal.notes.push(...this.waiting.splice(0).map((note) => ({ ...note, before: id })));
    return handleOf(id, operation.returns);
  }

  /** Says what to call a result, should it need a variable. */
  named(name: string, result: Handle): Handle {
    this.proposal.names = { ...this.proposal.names, [result.of]: name };
    return result;
  }

  /** A fork with one more step. */
  after(operation: Operation, args: readonly Value[] = [], on?: Handle): TrialBuilder {
    const fork = this.fork();
    fork.use(operation, args, on);
    return fork;
  }

  /** A variable that is set just before the next step. */
  note(name: string, code: Code): Handle {
    const id = this.context.newId();
    this.waiting.push({ id, name, code });
    return handleOf(id);
  }

  claim(...options: OpenClaim['options']): this {
    this.proposal.claims.push({ after: this.proposal.scenario.steps.at(-1)!.id, options });
    return this;
  }

  /** Claims that a result is a primitive, or the very value that was given or one equal to it. */
  expect(actual: Handle, expected: Value | Primitive): this {
    const value = typeof expected === 'object' && expected !== null ? again(expected) : literal(expected);
    const option = (is: Relation): Assertion => ({ is, actual: [actual], expected: [value] });
    return value.kind === 'same' ? this.claim(option('identical'), option('equal')) : this.claim(option('identical'));
  }

  /** Claims that a query gives what was observed at some other time. It adds nothing if that cannot be written. */
  expectSeen(query: Operation, seen: Expected | undefined, on?: Handle): this {
    const expected = codeOf(seen);
    if (!expected) return this;
    if (seen!.kind === 'same') return this.expect(this.use(query, [], on), handleOf(seen!.of));
    return this.claim({ is: expected.length > 1 ? 'equal' : 'identical', actual: [this.use(query, [], on)], expected });
  }

  run(): Promise<Trial> {
    return this.context.run(this.fork().proposal);
  }

  async works(): Promise<boolean> {
    return (await this.run()).status === 'held';
  }

  /** What an operation would give now; undefined if it cannot be done. */
  async peek(operation: Operation, args: readonly Value[] = [], on?: Handle): Promise<Expected | undefined> {
    const fork = this.fork();
    const result = fork.use(operation, args, on);
    return (await fork.run()).results.get(result.of);
  }

  /** What each of the queries gives now, of those whose answers can be written. */
  async state(queries: readonly Operation[], on?: Handle): Promise<Map<Operation, Expected>> {
    const state = new Map<Operation, Expected>();
    for (const query of queries) {
      const seen = await this.peek(query, [], on);
      if (codeOf(seen)) state.set(query, seen!);
    }
    return state;
  }

  /** `blame` is asked only if a claim fails. */
  async outcome(title: string, blame?: (trial: Trial) => Blame | undefined | false): Promise<Outcome> {
    const trial = await this.run();
    return { title, trial, blame: (trial.status === 'broken' && blame?.(trial)) || undefined };
  }
}

/** The queries that answer differently in the second state. */
export function changed(before: Map<Operation, Expected>, after: Map<Operation, Expected>): Operation[] {
  return [...before.keys()].filter((query) => after.has(query) && !areAlike(before.get(query), after.get(query)));
}

/** Those of the argument lists with which an operation ends normally. */
export async function accepted(
  builder: TrialBuilder,
  operation: Operation,
  lists: readonly Value[][],
): Promise<Value[][]> {
  const found: Value[][] = [];
  for (const args of lists) if (await builder.after(operation, args).works()) found.push(args);
  return found;
}
