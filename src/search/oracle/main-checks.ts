import { awaitedShape, COMMON } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  resultShapeOf,
  type Check,
  type Expected,
  type Scenario,
} from '../../model/test/scenario';
import { looksUp, showsWholeState } from '../../model/words/vocabulary';
import type { Execution } from '../../runtime/explore/execution';
import type { MockRecord } from '../../runtime/explore/world-record';
import { clientMocks, isCommand } from './client-calls';
import { findCheck, matches } from './expectations';
import { responseChecks } from './responses';

/** Calls that the language makes, and that tell nothing. */
const IMPLICIT_CALL = /^(then|bind)$/;
const MOST_EFFECTS = 3;

/** Queries that show a whole state come first, then public data. */
function rank({ observation }: Check): number {
  if (observation.at !== 'member') return 0;
  if (showsWholeState(observation.member)) return 1;
  return observation.args?.length ? 2 : 3;
}

export function byTellingness(checks: readonly Check[]): Check[] {
  return checks.toSorted((a, b) => rank(a) - rank(b));
}

function isLoose(expected: Expected): boolean {
  return (expected.kind === 'any' && expected.type === 'String') || childrenOfExpected(expected).some(isLoose);
}

/** Whether the check shows something that the action changed. */
export function isChange({ observation, expected }: Check, before: readonly Check[]): boolean {
  const earlier = findCheck(before, observation);
  return (
    earlier !== undefined &&
    !(matches(earlier.expected, expected) && (isLoose(earlier.expected) || matches(expected, earlier.expected)))
  );
}

/** The calls that the action made, commands before queries and later ones first. */
function commands(file: SubjectFile, scenario: Scenario, execution: Execution): Check[] {
  const { checks, world } = execution;
  const clients = clientMocks(file, scenario, execution);
  // A client's call whose answer the code reads, as in `const rows = await db.execute(sql)`, is a look-up, whatever its
  // name.
  const isAsked = (record: MockRecord): boolean =>
    looksUp(record.name) ||
    IMPLICIT_CALL.test(record.name) ||
    (clients.has(record.value.id!) && !record.calls.some((_, turn) => isCommand(file, record, turn)));
  const action = actionIndex(scenario);
  const called = checks.flatMap((check) => {
    const record =
      check.observation.at === 'calls' && !check.observation.as ? world.mocks.get(check.observation.of) : undefined;
    return record?.steps.some((step) => step >= action) && !isAsked(record) ? [{ check, order: record.lastCall }] : [];
  });
  return called.toSorted((a, b) => b.order - a.order).map(({ check }) => check);
}

/** A function that was passed in by itself, such as a comparator, and not as a collaborator's method. */
function isCallback({ observation }: Check, { world }: Execution): boolean {
  const isMethod = [...world.objects.values()].some(({ value }) =>
    value.entries.some((entry) => 'of' in observation && entry.value.id === observation.of),
  );
  return !isMethod && 'of' in observation && world.mocks.get(observation.of)!.value.slot !== COMMON.void;
}

/** What a test is about, and asserts whether or not a mutant needs it. Empty when the action shows nothing. */
export function mainChecks(
  file: SubjectFile,
  scenario: Scenario,
  execution: Execution,
  before: readonly Check[],
): Check[] {
  const { checks } = execution;
  const action = actionOf(scenario);
  const thrown = findCheck(checks, { at: 'thrown' });
  if (thrown) return [thrown];
  const written = checks.filter(({ observation }) => observation.at === 'member' && observation.isWritten);
  const response = responseChecks(file, scenario, execution);
  if (response.length > 0) return [...response, ...written];
  const result = findCheck(checks, { at: 'result' });
  const ofResult = byTellingness(
    checks.filter(({ observation }) => observation.at === 'member' && observation.of === action.id),
  );
  const effects = [
    ...commands(file, scenario, execution),
    ...written,
    ...byTellingness(checks.filter((check) => isChange(check, before))).slice(0, 2),
  ].slice(0, MOST_EFFECTS);
  if (!result) return effects;
  const { expected } = result;
  const returns = resultShapeOf(action);
  const isVoid =
    returns === undefined ||
    file.shapes[awaitedShape(file.shapes, returns)]!.kind === 'void' ||
    (file.typing === 'untyped' && effects.length > 0);
  if (expected.kind === 'literal' && expected.value === undefined)
    return isVoid || effects.length > 0 ? effects : [result];
  if (expected.kind === 'same' && expected.of === scenario.steps[0]!.id) return effects.length > 0 ? effects : [result];
  const isOpaque =
    expected.kind === 'any' ||
    (expected.kind === 'object' && expected.partial && childrenOfExpected(expected).length === 0);
  // For `return repo.save(user)`, the call of `save` is what the test must assert.
  const [command] = commands(file, scenario, execution).filter((check) =>
    childrenOfExpected(check.expected).some((call) => childrenOfExpected(call).length > 0),
  );
  if (!isOpaque) return command && !isCallback(command, execution) ? [result, command] : [result];
  const isCreation = action.kind === 'call' && action.createsSubject;
  const shown = [...ofResult.slice(0, 2), ...effects.slice(0, 1)];
  return shown.length > 0 || isCreation ? shown : [result];
}
