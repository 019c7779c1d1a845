import { COMMON, optionOfKind, parameterAt, type FunctionShape, type Signature } from '../../model/subject/shape';
import { SEARCH_GLOBAL, type SiteTable } from '../../model/subject/sites';
import type { SubjectFile } from '../../model/subject/subject';
import { actionOf, constructionLength, type Scenario, type Step } from '../../model/test/scenario';
import { unbound } from '../../runtime/explore/bound-functions';
import type { World } from '../../runtime/explore/world';
import { isObject, isProxy, ownValue, textOf } from '../../runtime/reflection';
import type { ValueMaker } from './value-maker';

const MOST_CALLS = 12;
const DEEPEST = 2;
const MOST_KEYS = 30;
const UNTYPED: Signature = { parameters: [], returns: COMMON.unknown };
const PROBE_OF_STATEMENT = new RegExp(`${SEARCH_GLOBAL}\\.hit\\((\\d+)\\)`, 'g');

type Path = (number | string)[];

/** A function of the subject's that a mock was given; `path` leads to it from the list of the mock's calls. */
export interface Callback {
  mock: number;
  path: Path;
  signature: Signature;
  withThis?: true;
  event?: string;
  givenIn?: number;
  isByEvent?: true;
  /** The goal of its first statement. */
  entry: number | undefined;
}

export function callbackStep(maker: ValueMaker, callback: Callback): Step {
  const { mock, path, signature, withThis, event, givenIn, isByEvent } = callback;
  const args = maker.arguments(signature);
  return {
    kind: 'callback',
    id: maker.newId(),
    mock,
    path,
    signature,
    ...(withThis && { withThis }),
    event,
    givenIn,
    ...(isByEvent && { isByEvent }),
    args,
  };
}

/** The texts of the probed functions in a value, in arrays and plain objects too, each with the way to it. */
function functionsIn(value: unknown, path: Path = []): { path: Path; text: string }[] {
  if (!isObject(value) || isProxy(value)) return [];
  if (typeof value === 'function') {
    const text = textOf(unbound(value));
    return text.includes(SEARCH_GLOBAL) && !/^class\b/.test(text) ? [{ path, text }] : [];
  }
  const isList = Array.isArray(value);
  if (path.length >= DEEPEST || (!isList && Object.getPrototypeOf(value) !== Object.prototype)) return [];
  return Object.keys(value)
    .slice(0, MOST_KEYS)
    .flatMap((key) => functionsIn(ownValue(value, key), [...path, isList ? Number(key) : key]));
}

/** Finds the functions that the subject gave to mocks or returned, and knows each by the first probe in its text. */
export class Callbacks {
  /** The first statements of the functions that may be handed over. */
  readonly entries: number[];

  constructor(
    private readonly file: SubjectFile,
    private readonly sites: SiteTable,
  ) {
    this.entries = file.handedFunctions
      .map(({ range: [start, end] }) =>
        sites.goals.findIndex(({ kind, offset }) => kind === 'statement' && start < offset && offset < end),
      )
      .filter((goal) => goal >= 0);
  }

  givenIn(scenario: Scenario, world: World): Callback[] {
    const subject = constructionLength(scenario) > 0 ? scenario.steps[0]!.id : undefined;
    const isWorthCalling = ({ text }: { text: string }): boolean => !this.handedAt(this.entryOf(text))?.isQueryPart;
    return [...world.mocks].flatMap(([mock, { value, calls, steps }]) =>
      calls.slice(0, MOST_CALLS).flatMap((args, call) =>
        args.flatMap((argument, index) =>
          (world.ids.has(argument) ? [] : functionsIn(argument))
            .filter(isWorthCalling)
            .map(({ path, text }): Callback => {
              const entry = this.entryOf(text);
              const isArgument = path.length === 0;
              const expected = isArgument ? this.expectedBy(value.shape, call, index) : undefined;
              const withThis = isArgument && subject !== undefined && world.ids.get(args[index + 1]) === subject;
              const signature = this.handedAt(entry)?.signature ?? expected ?? UNTYPED;
              const event = [path.at(-1), args[index - 1]].find(
                (each): each is string => typeof each === 'string' && each.length < 30,
              );
              const isByEvent =
                isArgument &&
                index === 1 &&
                calls.length > 1 &&
                calls.filter(([first]) => first === event).length === 1;
              return {
                mock,
                ...(event !== undefined && isByEvent && { isByEvent }),
                path: [call, index, ...path],
                signature,
                entry,
                event,
                givenIn: scenario.steps[steps[call]!]?.id,
                ...(withThis && { withThis }),
              };
            }),
        ),
      ),
    );
  }

  /** The first statements of the functions that the action returned. */
  returnedBy(scenario: Scenario, world: World): number[] {
    return functionsIn(world.values.get(actionOf(scenario).id)).flatMap(({ text }) => this.entryOf(text) ?? []);
  }

  private entryOf(text: string): number | undefined {
    return [...text.matchAll(PROBE_OF_STATEMENT)]
      .map(([, goal]) => Number(goal))
      .find((goal) => this.sites.goals[goal]?.kind === 'statement');
  }

  private handedAt(entry: number | undefined): SubjectFile['handedFunctions'][number] | undefined {
    if (entry === undefined || !this.entries.includes(entry)) return undefined;
    const { offset } = this.sites.goals[entry]!;
    return this.file.handedFunctions.findLast(({ range }) => range[0] < offset && offset < range[1]);
  }

  /** What the mocked function's type says of its argument. */
  private expectedBy(mocked: number, call: number, index: number): Signature | undefined {
    const { shapes } = this.file;
    const declared = (shapes[mocked] as FunctionShape).signatures.flatMap(
      (each) => optionOfKind(shapes, parameterAt(each, index)?.shape ?? COMMON.unknown, 'function')?.signatures ?? [],
    );
    return declared[call] ?? declared[0];
  }
}
