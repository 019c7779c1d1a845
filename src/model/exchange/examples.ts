import type { Location } from '../location';
import type { Primitive } from '../subject/shape';

/** The environment variable that carries `RecorderOptions`, as JSON, to the process that runs the tests. */
export const RECORDER_OPTIONS = 'UTA_RECORDER';

/** One call of a test: the place that makes it, and how many that place made before. */
export interface ChosenCall {
  site: Location;
  turn: number;
}

export interface RecorderOptions {
  /** The folder into which each process writes its `RecordedCall`s. */
  folder: string;
  source: string;
  /** The words in the source. Members with these names are copied first. */
  words: string[];
  isolate: boolean;
  allow: string[];
  chosen?: ChosenCall;
}

/** A call by the name of its function, such as the one that made an object. */
export interface SeenCall {
  name: string;
  args: Seen[];
}

export interface SeenObject {
  kind: 'object';
  /** Equal for the same object throughout a process. */
  id: number;
  className?: string;
  isError?: boolean;
  fields: Map<string, Seen>;
  /** The constructors and functions that returned it, innermost first. */
  makers?: SeenCall[];
  /** The methods that were then called on it for their effect. */
  commands?: SeenCall[];
}

/** A value of a run, whole enough to build an equal one. */
export type Seen =
  | Primitive
  | SeenObject
  | { kind: 'list'; items: Seen[] }
  | { kind: 'map'; entries: [Seen, Seen][] }
  | { kind: 'date'; time: number }
  /** What a text stands for whole, such as a URL or a buffer. */
  | { kind: 'text'; text: string }
  | { kind: 'function'; id: number }
  | { kind: 'unseen' };

export interface Outcome {
  does: 'return' | 'resolve' | 'throw' | 'reject';
  value: Seen;
}

/** A call that was made on behalf of the source, and what came of it. */
export interface Answer {
  name: string;
  /** The ids of the function and of the object that it was called on. */
  callee: number;
  owner?: number;
  /** The first argument, if that is a text. */
  key?: string;
  /** The source itself made the call, and no other file. */
  isDirect: boolean;
  isOfMock: boolean;
  outcome?: Outcome;
  /** What it passed to a function that the source gave it. */
  calledBack?: Seen[];
}

/** A function of the source, as its probe describes it. */
export interface Entrance {
  offset: number;
  name?: string;
  /** The names of its parameters; empty for one that is destructured. */
  parameters: string[];
  constructs?: boolean;
}

/** A call into the source from outside it. */
export interface RecordedCall extends Entrance {
  /** Absent between tests. */
  test?: string[];
  args: Seen[];
  /** The ids of its receiver and of the function itself. */
  on: number[];
  /** The id of the object or function that it made. */
  makes?: number;
  /** The receiver, at the first call on it. */
  receiver?: Seen;
  answers: Answer[];
  outcome?: Outcome;
  /** The time by the test's clock. */
  now: number;
  /** The variables that the source names and the tests set. */
  environment: { name: string; value: string }[];
  isChosen?: boolean;
}

/** What the search gets of a recorded run. */
export interface Examples {
  /** In their order. Those of tests that did not pass are left out. */
  calls: RecordedCall[];
  /** The user asked for tests of these calls, so their values stay as they were. */
  areWanted: boolean;
}

export function chosenCallOf(examples: Examples | undefined): RecordedCall | undefined {
  return examples?.calls.find(({ isChosen }) => isChosen);
}

export function isSeenAs<Kind extends Extract<Seen, object>['kind']>(
  seen: Seen,
  kind: Kind,
): seen is Extract<Seen, { kind: Kind }> {
  return typeof seen === 'object' && seen?.kind === kind;
}

type Replace = (seen: Seen, name: string) => Seen;

function replaceIn(seen: Seen, name: string, replace: Replace): Seen {
  if (isSeenAs(seen, 'list')) return { ...seen, items: seen.items.map((item) => replaceIn(item, name, replace)) };
  if (isSeenAs(seen, 'map')) {
    const entries = seen.entries.map(([key, value]): [Seen, Seen] => [
      replaceIn(key, '', replace),
      replaceIn(value, typeof key === 'string' ? key : name, replace),
    ]);
    return { ...seen, entries };
  }
  if (!isSeenAs(seen, 'object')) return replace(seen, name);
  const inCall = (call: SeenCall): SeenCall => ({
    ...call,
    args: call.args.map((each) => replaceIn(each, '', replace)),
  });
  const fields = new Map([...seen.fields].map(([key, value]) => [key, replaceIn(value, key, replace)]));
  return { ...seen, fields, makers: seen.makers?.map(inCall), commands: seen.commands?.map(inCall) };
}

/** A copy of the call with each plain value replaced. Its `name` is the key, parameter or function that gave it. */
export function withValuesReplaced(call: RecordedCall, replace: Replace): RecordedCall {
  const inOutcome = (outcome: Outcome | undefined, name: string): Outcome | undefined =>
    outcome && { ...outcome, value: replaceIn(outcome.value, name, replace) };
  const text = (value: string, name: string): string => String(replace(value, name));
  return {
    ...call,
    args: call.args.map((each, index) => replaceIn(each, call.parameters[index] ?? '', replace)),
    receiver: replaceIn(call.receiver, '', replace),
    outcome: inOutcome(call.outcome, ''),
    environment: call.environment.map(({ name, value }) => ({ name, value: text(value, name) })),
    answers: call.answers.map((answer) => ({
      ...answer,
      key: answer.key && text(answer.key, ''),
      outcome: inOutcome(
        answer.outcome,
        /^(get|getOrThrow|getItem|header)$/.test(answer.name) ? (answer.key ?? '') : answer.name,
      ),
      calledBack: answer.calledBack?.map((each) => replaceIn(each, '', replace)),
    })),
  };
}
