import { constructionLength, type Scenario } from '../model/scenario';
import { COMMON, optionOfKind, parameterAt, type FunctionShape, type Shapes, type Signature } from '../model/shape';
import { SEARCH_GLOBAL } from '../model/sites';
import type { SubjectFile } from '../model/subject';
import type { Execution } from '../runtime/explore/executor';
import type { World } from '../runtime/explore/world';
import { isObject, isProxy } from '../runtime/reflection';
import { placeHints, type PlacedHint } from './apply-hint';

const MOST_CALLS = 6;
const UNTYPED: Signature = { parameters: [], returns: COMMON.unknown };

/** A function of the subject's that a mock was given; `path` leads to it from the list of the mock's calls. */
export interface Callback {
  mock: number;
  path: (number | string)[];
  signature: Signature;
  withThis?: true;
}

/** What one execution of a scenario showed about how it could go on. */
export interface VariationGuide {
  placedHints: PlacedHint[];
  callbacks: Callback[];
  ambientSeams: string[];
  /** The imports that it called, and that have no stub. */
  realSeams: string[];
  uses: Execution['uses'];
  /** What other code said when it refused a value. */
  complaint?: string;
  /** How long until each of the timers that it left is due. */
  timerDelays: number[];
  /** It left timers or promises behind. */
  isAsync: boolean;
}

function isOwnFunction(value: unknown, world: World): boolean {
  return (
    typeof value === 'function' &&
    !world.ids.has(value) &&
    Function.prototype.toString.call(value).includes(SEARCH_GLOBAL)
  );
}

/** The keys of the subject's functions in an array or a plain object. */
function keysOfFunctions(value: unknown, world: World): (number | string)[] {
  if (isProxy(value)) return [];
  if (Array.isArray(value)) return [...value.keys()].filter((index) => isOwnFunction(value[index], world));
  if (!isObject(value) || world.ids.has(value) || Object.getPrototypeOf(value) !== Object.prototype) return [];
  return Object.keys(value).filter((key) => isOwnFunction(Object.getOwnPropertyDescriptor(value, key)!.value, world));
}

function signatureOfArgument(shapes: Shapes, mocked: FunctionShape, call: number, index: number): Signature {
  const declared = mocked.signatures.flatMap(
    (each) => optionOfKind(shapes, parameterAt(each, index)?.shape ?? COMMON.unknown, 'function')?.signatures ?? [],
  );
  return declared[call] ?? declared[0] ?? UNTYPED;
}

function callbacksIn(world: World, shapes: Shapes, subject: number | undefined): Callback[] {
  return [...world.mocks].flatMap(([mock, { value, calls }]) =>
    calls.slice(0, MOST_CALLS).flatMap((args, call) =>
      args.flatMap((argument, index): Callback[] =>
        isOwnFunction(argument, world)
          ? [
              {
                mock,
                path: [call, index],
                signature: signatureOfArgument(shapes, shapes[value.shape] as FunctionShape, call, index),
                ...(subject !== undefined && world.ids.get(args[index + 1]) === subject && { withThis: true as const }),
              },
            ]
          : keysOfFunctions(argument, world).map((key) => ({ mock, path: [call, index, key], signature: UNTYPED })),
      ),
    ),
  );
}

/** The execution must have been made with `learn`. */
export function guideFrom(
  scenario: Scenario,
  { hints, world, seams, uses, runs, leftWork, interruption }: Execution,
  file: SubjectFile,
  timerDelays: number[],
): VariationGuide {
  const readOnLoad = file.pinnedVariables.filter(({ isOwn }) => isOwn).map(({ name }) => name);
  return {
    placedHints: placeHints(hints, world),
    callbacks: callbacksIn(world, file.shapes, constructionLength(scenario) > 0 ? scenario.steps[0]!.id : undefined),
    ambientSeams: file.seams.filter(({ key, stub }) => stub === 'ambient' && seams.has(key)).map(({ key }) => key),
    realSeams: [...seams].filter((key) => !scenario.stubs.some(({ seam }) => seam === key)),
    uses: { ...uses, environment: [...new Set([...uses.environment, ...readOnLoad])] },
    timerDelays,
    complaint: interruption?.complaint,
    isAsync: leftWork || runs.some(({ ending }) => ending !== 'returned'),
  };
}
