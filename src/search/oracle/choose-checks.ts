import type { SubjectFile } from '../../model/subject/subject';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  keyOf,
  valuesOf,
  type Check,
  type Expected,
} from '../../model/test/scenario';
import { childrenOf, descendants, fingerprint, type Behavior, type Value } from '../../model/test/value';
import { commands } from '../../model/words/verbs';
import type { MockRecord } from '../../runtime/explore/world-record';
import { stateBefore, type Case } from '../case';
import type { Search } from '../search';
import { isCommand } from './client-calls';
import { effectsOf } from './effects';
import { findCheck, matches } from './expectations';
import { byTellingness, isChange, mainChecks } from './main-checks';
import { responseChecks } from './responses';

const MOST = { commands: 4, lookUps: 3, withheld: 2, states: 4 };
const FEWEST_KEYS_TO_NARROW = 3;

/** It is told nothing and gives a text or a number, as `createId()` does. */
function onlySupplies({ calls, value: { behaviors } }: MockRecord): boolean {
  const gives = (each: Behavior): boolean =>
    each.does === 'return' && each.value.kind === 'literal' && /^(string|number)$/.test(typeof each.value.value);
  return calls.length > 0 && calls.every((args) => args.length === 0) && behaviors.some(gives);
}

/** Sorts a case's checks of calls. */
class Calls {
  constructor(
    private readonly file: SubjectFile,
    private readonly each: Case,
  ) {}

  /** The record of the mock, from the parent if the case never called it. */
  recordOf({ observation }: Check): MockRecord | undefined {
    const id = observation.at === 'calls' && observation.as !== 'log' ? observation.of : NaN;
    const own = this.each.execution.world.mocks.get(id);
    return own?.calls.length ? own : (this.each.parent?.execution.world.mocks.get(id) ?? own);
  }

  isMade(check: Check): boolean {
    return (
      childrenOfExpected(check.expected).length > 0 &&
      this.recordOf(check)?.steps.some((step) => step >= actionIndex(this.each.scenario)) === true
    );
  }

  /** A call for its effect, and not for an answer. */
  isCommand(check: Check): boolean {
    const record = this.recordOf(check);
    return (
      record !== undefined &&
      !/^(then|bind)$/.test(record.name) &&
      ((commands(record.name) && !onlySupplies(record)) ||
        record.calls.some((_, turn) => isCommand(this.file, record, turn)))
    );
  }

  inOrder(checks: readonly Check[]): Check[] {
    const orderOf = (check: Check): number => this.recordOf(check)!.lastCall;
    return checks.filter((check) => this.recordOf(check)).toSorted((a, b) => orderOf(a) - orderOf(b));
  }

  /**
   * Whether a look-up gets an argument worth asserting: `users.find(id)` does, but not `users.all()` or
   * `config.get('mode')`.
   */
  isTold({ expected }: Check): boolean {
    const isConstant = (argument: Expected): boolean =>
      argument.kind === 'any' ||
      (argument.kind === 'literal' &&
        this.file.literals.includes(argument.value) &&
        typeof argument.value === 'string' &&
        !/[ /]/.test(argument.value));
    return childrenOfExpected(expected).some((call) => !childrenOfExpected(call).every(isConstant));
  }

  /**
   * A look-up such as `users.find(id)` is asserted by its arguments, and not by its count. One that is repeated with
   * the same arguments, as in a retry, keeps its count.
   */
  asAsserted(check: Check): Check {
    const [{ observation }, record] = [check, this.recordOf(check)];
    const questions = new Set(childrenOfExpected(check.expected).map(fingerprint));
    const isLookUp =
      record !== undefined &&
      (questions.size === 0 || record.calls.length === questions.size) &&
      !this.isCommand(check);
    return isLookUp && observation.at === 'calls'
      ? { ...check, observation: { ...observation, as: 'look-up' } }
      : check;
  }
}

function isState({ observation }: Check): boolean {
  return observation.at === 'member' || observation.at === 'value';
}

/** Of a large object, the entries that differ from the parent's. A partial match would loosen an inner object, so none may be among them. */
function narrowed(expected: Expected, old: Expected | undefined): Expected {
  if (expected.kind === 'array' && old?.kind === 'array' && old.items.length === expected.items.length)
    return {
      ...expected,
      items: expected.items.map((item, index) =>
        item.kind === 'array' || expected.items.length === 1 ? narrowed(item, old.items[index]) : item,
      ),
    };
  if (expected.kind !== 'object' || old?.kind !== 'object' || expected.entries.length < FEWEST_KEYS_TO_NARROW)
    return expected;
  const [before, now] = [new Map(old.entries), new Map(expected.entries)];
  const entries = expected.entries.filter(
    ([key, value]) => !before.has(key) || !matches(before.get(key)!, value) || (key === 'status' && now.has('body')),
  );
  const isPlain = (value: Expected): boolean =>
    value.kind !== 'object' &&
    !(value.kind === 'literal' && value.value === undefined) &&
    childrenOfExpected(value).every(isPlain);
  const isFew =
    entries.length > 0 && entries.length * 2 <= expected.entries.length && old.entries.every(([key]) => now.has(key));
  return isFew && entries.every(([, value]) => isPlain(value)) ? { ...expected, entries, partial: true } : expected;
}

/** A baseline asserts its result, the commands that it sends, what it asks for, and the state that it changes. */
async function ofBaseline(search: Search, each: Case, calls: Calls): Promise<Check[]> {
  const { scenario, execution } = each;
  const before = await stateBefore(search, each);
  const main = mainChecks(search.file, scenario, execution, before);
  const made = calls.inOrder(execution.checks).filter((check) => calls.isMade(check));
  const sent = [
    ...made.filter((check) => calls.isCommand(check)).slice(-MOST.commands),
    ...made.filter((check) => !calls.isCommand(check) && calls.isTold(check)).slice(0, MOST.lookUps),
  ];
  const written = execution.checks.filter(({ observation }) => observation.at === 'member' && observation.isWritten);
  const changed = byTellingness(execution.checks.filter((check) => isChange(check, before))).slice(0, 2);
  const isSent = (check: Check): boolean => calls.recordOf(check) !== undefined;
  return [...main.filter((check) => !isSent(check)), ...calls.inOrder([...main, ...sent]), ...written, ...changed];
}

/** A variation asserts what differs from its parent. Where nothing does, it asserts what its parent is about. */
async function ofVariation(search: Search, each: Case, calls: Calls): Promise<Check[]> {
  const { scenario, execution, parent } = each;
  const effects = await effectsOf(search, each);
  await stateBefore(search, parent!);
  const main = mainChecks(search.file, scenario, execution, await stateBefore(search, each));
  const isVoid = !findCheck(main, { at: 'result' });
  const ofCalls = calls.inOrder(effects);
  const [made, withheld] = [
    ofCalls.filter((check) => calls.isMade(check)),
    ofCalls.filter(({ expected }) => childrenOfExpected(expected).length === 0),
  ];
  const isNew = ({ observation }: Check): boolean =>
    childrenOfExpected(findCheck(parent!.execution.checks, observation)?.expected ?? { kind: 'array', items: [] })
      .length === 0;
  const commands = [
    ...made.filter((check) => calls.isCommand(check)).slice(-MOST.commands),
    ...withheld.filter((check) => calls.isCommand(check)).slice(0, MOST.withheld),
  ];
  const differing = [
    ...main.filter(({ observation }) => observation.at === 'thrown'),
    ...effects.filter(({ observation }) => observation.at === 'result' && !isVoid),
    ...responseChecks(search.file, scenario, execution),
    ...commands,
    ...made.filter((check) => !calls.isCommand(check) && isNew(check) && calls.isTold(check)).slice(0, 1),
    ...byTellingness(effects.filter(isState)).slice(0, execution.threw ? 1 : MOST.states),
  ];
  const asked = differing.length > 0 ? [] : made.slice(0, 1);
  const logged = effects.filter(({ observation }) => observation.at === 'calls' && observation.as === 'log');
  const standing = byTellingness(
    execution.checks.filter(
      (check) =>
        isState(check) &&
        isChange(findCheck(parent!.execution.checks, check.observation) ?? check, parent!.before ?? []),
    ),
  ).slice(0, 2);
  const chosen =
    [differing, [...main.slice(0, 1), ...asked, ...logged], standing, withheld.slice(0, 1)].find(
      (some) => some.length > 0,
    ) ?? [];
  return chosen.map((check) => ({
    ...check,
    expected: narrowed(check.expected, findCheck(parent!.execution.checks, check.observation)?.expected),
  }));
}

/** For an action that shows nothing: that it sends no command, or else the state, or else its empty result. */
function absence({ scenario, execution: { checks, runs } }: Case, calls: Calls): Check[] {
  const action = actionOf(scenario);
  const isCreation = action.kind === 'call' && action.createsSubject;
  const isAwaited = runs[actionIndex(scenario)]!.ending === 'awaited';
  return [
    ...checks.filter(
      ({ observation, expected }) =>
        observation.at === 'member' && isCreation && (expected.kind !== 'literal' || expected.value !== undefined),
    ),
    ...checks.filter(
      (check) =>
        calls.isMade(check) ||
        (check.observation.at === 'calls' &&
          check.observation.as === 'log' &&
          childrenOfExpected(check.expected).length > 0),
    ),
    ...checks.filter(({ observation }) => observation.at === 'result' && (isCreation || isAwaited)),
  ].slice(0, 1);
}

/** Without a check that a larger one holds already, or that asks the same query with an equal argument. */
export function withoutRepeats({ scenario }: Case, checks: readonly Check[]): Check[] {
  const result = findCheck(checks, { at: 'result' })?.expected;
  const isInResult = ({ observation }: Check): boolean =>
    observation.at === 'member' &&
    observation.of === actionOf(scenario).id &&
    (result?.kind === 'made' ||
      (result?.kind === 'object' && result.entries.some(([key]) => key === observation.member)));
  const values = descendants(valuesOf(scenario));
  const resolved = (value: Value): Value =>
    (value.kind === 'same' && values.find(({ id }) => id === value.of)) || value;
  const placeOf = ({ observation }: Check): string =>
    keyOf(observation.at === 'member' ? { ...observation, args: observation.args?.map(resolved) } : observation);
  const wholes = checks.flatMap(({ observation }) =>
    observation.at === 'value' ? values.filter(({ id }) => id === observation.of) : [],
  );
  const isInWhole = ({ observation }: Check): boolean =>
    (observation.at === 'value' || (observation.at === 'member' && observation.isWritten === true)) &&
    descendants(wholes.flatMap(childrenOf)).some(({ id }) => id === observation.of);
  return checks.filter(
    (check, index) =>
      !isInResult(check) &&
      !isInWhole(check) &&
      checks.findIndex((other) => placeOf(other) === placeOf(check)) === index,
  );
}

/** What the test of a case asserts, its main outcome first. */
export async function chooseChecks(search: Search, each: Case): Promise<Check[]> {
  const calls = new Calls(search.file, each);
  const chosen = withoutRepeats(each, await (each.parent ? ofVariation : ofBaseline)(search, each, calls));
  return (chosen.length > 0 ? chosen : absence(each, calls)).map((check) => asAsserted(search.file, each, check));
}

/** Marks a look-up, and a state that the action leaves as it was. */
export function asAsserted(file: SubjectFile, each: Case, check: Check): Check {
  const { observation } = check;
  if (observation.at !== 'member' && observation.at !== 'value') return new Calls(file, each).asAsserted(check);
  const before = each.before ?? [];
  // The check may have been narrowed to a few keys, which alone would differ from the whole.
  const whole = findCheck(each.execution.checks, observation) ?? check;
  const isUnchanged = findCheck(before, observation) !== undefined && !isChange(whole, before);
  return isUnchanged ? { ...check, observation: { ...observation, unchanged: true } } : check;
}
