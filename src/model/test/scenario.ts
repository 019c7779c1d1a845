import type { Opening, Primitive, ShapeId, Signature } from '../subject/shape';
import type { Injection, SubjectFile } from '../subject/subject';
import type { Variant } from '../subject/variants';
import { isLogging, prints } from '../words/vocabulary';
import { lastName, type Reference } from './reference';
import { descendants, fingerprint, type MockValue, type Value } from './value';

interface StepBase {
  /** Later steps, values and checks refer to the step's result by it. */
  id: number;
  args: Value[];
}

/** One statement of a test. `on` is the id of an earlier step. */
export type Step = StepBase &
  (
    | {
        kind: 'call';
        callee: Reference;
        constructs: boolean;
        signature: Signature;
        createsSubject: boolean;
        awaits?: true;
        opens?: Opening;
      }
    /** With no member, the earlier result is itself the function. */
    | { kind: 'method'; on: number; member?: string; signature: Signature; optional?: true }
    | { kind: 'get'; on: number; member: string; shape: ShapeId }
    /** Assigns the one argument; with `injects`, hands it over as a part of the construction. */
    | { kind: 'set'; on: number; member: string; injects?: Injection }
    /** Replaces a method of the subject's test subclass by the one argument, a mock. */
    | { kind: 'override'; on: number; member: string }
    /**
     * Calls a function that a mock was given; `path` leads to it from the list of the mock's calls.
     * `withThis` when the next argument was the subject, to serve as its `this`. `event` is the text that was given
     * before it, or the key that holds it, and `givenIn` the step that did so.
     */
    | {
        kind: 'callback';
        mock: number;
        path: (number | string)[];
        signature: Signature;
        withThis?: true;
        event?: string;
        givenIn?: number;
        /** The mock has listeners for several events, and this is the only one for its own. */
        isByEvent?: true;
        /** An event that the action's promise waits for. It comes between the action and its `await`. */
        isAwaited?: true;
      }
    /** Lets the pinned clock and pending promises move on. */
    | { kind: 'wait'; ms: number }
  );

/** The method by which a test listens to an event of its subject. */
export const LISTENS = 'on';

/** What to construct, stub and call. The last step that calls, reads or assigns is the action under test. */
export interface Scenario {
  /** An index into the file's subjects. */
  subject: number;
  steps: Step[];
  stubs: { seam: string; mock: MockValue }[];
  /** Variables that the file reads and that are not here are unset, or as they were pinned. */
  environment: { name: string; value: string }[];
  /** What `Math.random` returns. */
  random: number;
  /** It holds only in a source that no other test has left its state in. */
  needsFreshModule?: true;
}

/** The way to what one case of a Result holds, which gives nothing for another case. */
export interface Unwrap {
  path: string[];
  isCalled: boolean;
  /** The field that names the case, where other cases lack the path. Such a value is asserted by its fields. */
  tag?: [key: string, value: string];
}

/** An observed value, reduced to what a test can assert. */
export type Expected =
  | { kind: 'literal'; value: Primitive }
  | { kind: 'same'; of: number }
  | { kind: 'reference'; reference: Reference }
  | { kind: 'array'; items: Expected[] }
  /** `partial` when it has more than these entries, or a class. */
  | { kind: 'object'; entries: [string, Expected][]; partial: boolean; className?: string; classReference?: Reference }
  /** Equal to what the callee makes of these arguments: a date, map, set, buffer, error, value object or Result. `isStrict` where only its class tells its `variant`. */
  | {
      kind: 'made';
      callee: Reference;
      constructs: boolean;
      args: Expected[];
      variant?: Variant;
      isStrict?: true;
      unwrap?: Unwrap;
    }
  | { kind: 'regexp'; source: string; flags: string }
  /** `entries` are what tells it from other errors of its class. With an empty `message`, that is not asserted. */
  | { kind: 'error'; message: string; className: string; classReference?: Reference; entries: [string, Expected][] }
  | { kind: 'text-matching'; source: string }
  | { kind: 'text-containing'; text: string }
  /** Only the type is certain; `Anything` may be even null. */
  | {
      kind: 'any';
      type: 'Function' | 'String' | 'Number' | 'Object' | 'Array' | 'Date' | 'Promise' | 'Symbol' | 'Anything';
    };

/** As the member of an observation, all the fields of an error, which a runner would not compare by itself. */
export const ALL_FIELDS = '...';

/** Where a check looks. `of` is the id of a step or a value. */
export type Observation =
  | { at: 'result' | 'thrown' }
  /** All the calls that a mock got: an array of argument arrays. Of a `log` only their number is told, and of a `look-up` all but that. */
  | { at: 'calls'; of: number; as?: 'log' | 'look-up' }
  /** An argument that the action may have changed. */
  | { at: 'value'; of: number; unchanged?: boolean }
  /** A property, or with `args` the result of a query method. `isWritten` when the action set it on an argument or a stub's answer. */
  | { at: 'member'; of: number; member: string; args?: Value[]; unchanged?: boolean; isWritten?: true };

export interface Check {
  observation: Observation;
  expected: Expected;
}

export type Reading = 'last-value' | 'first-value' | 'values' | 'text' | 'chunks' | 'json-response' | 'text-response';

/** How a step's result had to be waited for or read. */
export interface StepRun {
  ending: 'returned' | 'awaited' | 'pending' | 'pending-then-rejected';
  /** How far the clock had to move for the promise to settle. */
  elapsedMs: number;
  iterated?: 'sync' | 'async';
  /** How the content of an observable, a stream or a response was read, and whether that came in a promise. */
  read?: { as: Reading; isPromised: boolean };
}

/** Equal for observations that look at the same place. */
export function keyOf(observation: Observation): string {
  if (observation.at !== 'member') return `${observation.at} ${'of' in observation ? observation.of : ''}`;
  const { of, member, args } = observation;
  return `member ${of} ${member} ${args?.length ? fingerprint(args) : ''}`;
}

export function isAwaitedEvent(step: Step): boolean {
  return step.kind === 'callback' && step.isAwaited === true;
}

export function actionIndex(scenario: Scenario): number {
  return scenario.steps.findLastIndex(
    (step) =>
      step.kind !== 'wait' &&
      step.kind !== 'override' &&
      !isAwaitedEvent(step) &&
      !(step.kind === 'set' && step.injects),
  );
}

export function actionOf(scenario: Scenario): Step {
  return scenario.steps[actionIndex(scenario)]!;
}

/** How many of the first steps make the subject: its creation and what is injected into it. */
export function constructionLength({ steps }: Scenario): number {
  if (steps[0]?.kind !== 'call' || !steps[0].createsSubject) return 0;
  const end = steps.findIndex((step, index) => index > 0 && !(step.kind === 'set' && step.injects));
  return end < 0 ? steps.length : end;
}

/** Whether the scenario makes the subject and then acts on it, unlike a test of the constructor itself. */
export function actsOnInstance(scenario: Scenario): boolean {
  return constructionLength(scenario) > 0 && actionIndex(scenario) > 0;
}

/** Whether the action is a logger's method or is there to print, so that what it logs is all that it does. */
export function actsAsLogger({ subjects }: SubjectFile, scenario: Scenario): boolean {
  const name = nameOfStep(actionOf(scenario));
  return (
    isLogging([subjects[scenario.subject]!.name], 'log') ||
    (prints(name) && scenario.stubs.some(({ seam }) => seam.startsWith('console.')))
  );
}

/** Whether the scenario changes a variable that the source reads while it loads. */
export function changesLoadedVariable({ pinnedVariables }: SubjectFile, { environment }: Scenario): boolean {
  return environment.some(({ name }) => pinnedVariables.some((pinned) => pinned.isOwn && pinned.name === name));
}

export function loadsAgain(file: SubjectFile, scenario: Scenario): boolean {
  return scenario.needsFreshModule === true || changesLoadedVariable(file, scenario);
}

/** The top-level values, in the order in which they are built. */
export function valuesOf(scenario: Scenario): Value[] {
  return [...scenario.stubs.map((stub) => stub.mock), ...scenario.steps.flatMap((step) => step.args)];
}

export function resultShapeOf(step: Step): ShapeId | undefined {
  if ('signature' in step) return step.signature.returns;
  return step.kind === 'get' ? step.shape : undefined;
}

export function childrenOfExpected(expected: Expected): Expected[] {
  if (expected.kind === 'array') return expected.items;
  if (expected.kind === 'object' || expected.kind === 'error') return expected.entries.map(([, value]) => value);
  return expected.kind === 'made' ? expected.args : [];
}

/** The texts in a value, at any depth: `['ada']` for `{ user: { name: 'ada', age: 36 } }`. */
export function textsIn(expected: Expected): string[] {
  return expected.kind === 'literal' && typeof expected.value === 'string'
    ? [expected.value]
    : childrenOfExpected(expected).flatMap(textsIn);
}

export function entryOf(owner: Expected | undefined, key: string): Expected | undefined {
  const entries = owner?.kind === 'object' || owner?.kind === 'error' ? owner.entries : [];
  return entries.find(([name]) => name === key)?.[1];
}

/** The step that a test is filed under. What is done with a call's result or callbacks belongs to that call. */
export function originOf(scenario: Scenario): Step {
  const { steps } = scenario;
  const action = actionOf(scenario);
  const subject = constructionLength(scenario) > 0 ? steps[0]!.id : undefined;
  const isOnSubject = (step: Step): boolean =>
    step.kind === 'call' || (step.kind !== 'override' && 'on' in step && step.on === subject);
  if (isOnSubject(action)) return action;
  const isOwner = (step: Step, index: number): boolean =>
    action.kind === 'callback'
      ? step.id === action.givenIn ||
        (index >= constructionLength(scenario) && descendants(step.args).some(({ id }) => id === action.mock))
      : 'on' in action && step.id === action.on;
  const owner = steps.findIndex(isOwner);
  return (owner < 0 ? steps : steps.slice(0, owner + 1)).findLast(isOnSubject) ?? action;
}

/** The member or function that a step calls, by which the search keeps its books. */
export function nameOfStep(step: Step): string {
  if (step.kind === 'call') return `${step.constructs ? 'new ' : ''}${lastName(step.callee)}`;
  return ('member' in step && step.member) || step.kind;
}

/** The data of a text that is expected as `JSON.stringify(data)`. */
export function jsonDataOf(expected: Expected | undefined): Expected | undefined {
  return expected?.kind === 'made' && expected.callee.name === 'JSON' ? expected.args[0] : undefined;
}
