import { types } from 'node:util';
import { allows, awaitedShape, COMMON, isNullish, optionsOf, type Shapes } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { actionOf, nameOfStep, originOf, resultShapeOf, type Scenario } from '../../model/test/scenario';
import { redirects, setsStatus } from '../../model/words/vocabulary';
import { TAG, variantNamed } from '../../model/subject/variants';
import { classNameOf, isObject, ownValue } from '../reflection';
import { describeError } from './crashes';
import type { Raised } from './probes';
import type { StepResult } from './steps';
import type { World } from './world';

/** An error that neither the code under test nor a stub meant to raise, and the goal of the statement that it stopped. */
export interface Interruption {
  statement: number | undefined;
  /** Its message, and the input that it complains of. */
  complaint: string;
}

/** `refused`: by a `throw` or an error status. `interrupted`: by other code that objected to its input. */
export type Ending = 'normal' | 'refused' | 'stub-failed' | 'interrupted';

const LOWEST_ERROR_STATUS = 400;

function isErrorStatus(status: unknown): boolean {
  return typeof status === 'number' && status >= LOWEST_ERROR_STATUS && status < 600;
}

function isFailedResult(result: object): boolean {
  const tag = TAG in result ? (Reflect.get(result, TAG) as unknown) : undefined;
  if (typeof tag === 'string' && variantNamed(tag)) return variantNamed(tag) === 'failure';
  if (!classNameOf(result)) return false;
  return ['isErr', 'isError', 'isFail', 'isFailure', 'isLeft'].some((name) => {
    try {
      const answer: unknown = Reflect.get(result, name);
      const isOfResult = ['isOk', 'isSuccess', 'isRight'].some((other) => other in result);
      return isOfResult && (typeof answer === 'function' ? Reflect.apply(answer, result, []) : answer) === true;
    } catch {
      return false;
    }
  });
}

function answersWithError(result: unknown, { mocks, ids }: World): boolean {
  const isAnswer = isObject(result) && !types.isProxy(result) && !ids.has(result);
  if (isAnswer && isFailedResult(result)) return true;
  if (isAnswer && ['status', 'statusCode'].some((key) => isErrorStatus(ownValue(result, key)))) return true;
  return [...mocks.values()].some(({ name, calls }) => setsStatus(name) && isErrorStatus(calls.at(-1)?.[0]));
}

/** `raised` holds the errors that were caught or that ended the action, in their order. */
export function interruptionOf(raised: readonly Raised[], world: World): Interruption | undefined {
  const found = raised.find(
    ({ error, isDeliberate }) =>
      types.isNativeError(error) && !isDeliberate && !world.ids.has(error) && error !== world.departure,
  );
  if (!found) return undefined;
  const input = ownValue(found.error, 'input');
  return {
    statement: found.statement,
    complaint: `${describeError(found.error)} ${typeof input === 'string' ? input : ''}`,
  };
}

/**
 * Whether the action is an error handler, such as `(error, request, response)`, for which an error status is the normal
 * end.
 */
function handlesErrors(scenario: Scenario): boolean {
  const action = actionOf(scenario);
  return 'signature' in action && /^(err|error|exception)$/.test(action.signature.parameters[0]?.name ?? '');
}

/** Whether the action gave null against its type, as it does when the answers of its stubs contradict each other. */
export function breaksItsType({ shapes, typing }: SubjectFile, scenario: Scenario, result: unknown): boolean {
  const declared = result === null && typing === 'strict' ? resultShapeOf(actionOf(scenario)) : undefined;
  return declared !== undefined && !allows(shapes, awaitedShape(shapes, declared), null);
}

export function endingOf(
  scenario: Scenario,
  { value, failure, isRefusal }: StepResult,
  world: World,
  isInterrupted: boolean,
): Ending {
  if (world.hasFailedStub) return 'stub-failed';
  if (isInterrupted) return 'interrupted';
  if (isRefusal) return 'refused';
  const { departure } = world;
  if (departure && failure?.error === departure) return redirects(departure.message) ? 'normal' : 'refused';
  return failure || (answersWithError(value, world) && !handlesErrors(scenario)) ? 'refused' : 'normal';
}

/** Whether the member that is tested declares a result that may be missing or a list, and gave one with something in it. */
export function findsSomething(shapes: Shapes, scenario: Scenario, result: unknown): boolean {
  const isList = !types.isProxy(result) && Array.isArray(result);
  if (result === undefined || result === null) return false;
  const action = actionOf(scenario);
  // `validate(form)` lists problems, so for such a name an empty list is the success.
  if (isList && /^(check|validate)/.test(nameOfStep(action))) return result.length === 0;
  if (isList && result.length === 0) return false;
  const declared = optionsOf(shapes, awaitedShape(shapes, resultShapeOf(action) ?? COMMON.void)).map(
    (id) => shapes[id]!,
  );
  const mayBeEmpty = declared.some((shape) => shape.kind === 'array' || (isNullish(shape) && declared.length > 1));
  return mayBeEmpty && action === originOf(scenario);
}

/** Whether the code handed `undefined` to a collaborator, which mostly means that an input lacks something. */
export function passesUndefined({ mocks }: World): boolean {
  for (const { calls } of mocks.values()) if (calls.at(-1)?.includes(undefined)) return true;
  return false;
}
