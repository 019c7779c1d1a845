import { variantNamed } from '../../model/subject/variants';
import { complaintIn, failureClassOf } from '../../model/test/failures';
import { lastName } from '../../model/test/reference';
import {
  actionOf,
  childrenOfExpected,
  nameOfStep,
  type Check,
  type Expected,
  type Scenario,
} from '../../model/test/scenario';
import { childrenOf, type Value } from '../../model/test/value';
import type { Execution } from '../../runtime/explore/execution';
import { isSensible, stateBefore, type Case } from '../case';
import { usesLastResort } from '../explore/last-resort';
import { findCheck } from '../oracle/expectations';
import { mainChecks } from '../oracle/main-checks';
import { goalsOf } from '../oracle/observe';
import { succeeds } from '../oracle/test-case';
import type { Search } from '../search';
import { setsNeededField } from '../variations/field-moves';

const WORTH = { tier: 1000, statement: 0.5, laterExit: 3, change: 1.3, step: 0.8, oddity: 1.5, lastResort: 8 };

export const BEST_TIER = 3;

function leavesOf(expected: Expected): Expected[] {
  const children = childrenOfExpected(expected);
  return children.length > 0 ? children.flatMap(leavesOf) : [expected];
}

/** A result that says no, or that there is nothing. */
function isNegative(expected: Expected): boolean {
  if (failureClassOf(expected) || complaintIn(expected)) return true;
  if (expected.kind === 'object')
    return !expected.partial && expected.entries.every(([, value]) => value.kind !== 'literal' && isNegative(value));
  if (expected.kind === 'made' && expected.variant)
    return (
      expected.variant !== 'success' || expected.args.some((each) => each.kind === 'literal' && each.value === false)
    );
  if (expected.kind === 'reference') return variantNamed(lastName(expected.reference)) === 'none';
  if (expected.kind === 'made' && /^(Map|Set)$/.test(expected.callee.name)) return expected.args.every(isNegative);
  return expected.kind === 'array'
    ? expected.items.length === 0
    : expected.kind === 'literal' && (!expected.value || expected.value === -1);
}

/** Whether the action shows its work: by a result with something in it, a command, or a change of state. */
function showsWork({ scenario }: Case, main: readonly Check[]): boolean {
  const result = findCheck(main, { at: 'result' })?.expected;
  // `validate(form)` lists problems, so for such a name an empty result is the success.
  const findsProblems =
    /^(check|validate)/.test(nameOfStep(actionOf(scenario))) &&
    (result?.kind === 'array' || (result?.kind === 'literal' && typeof result.value !== 'boolean'));
  return result ? isNegative(result) === findsProblems : main.length > 0;
}

/** What makes a reader wonder about a result: a negative amount, a gap, an endless fraction, a list of one, a count of 0 or 1. */
function odditiesIn(main: readonly Check[]): number {
  return main.reduce((sum, { observation, expected }) => {
    const isOdd = (leaf: Expected): boolean => {
      if (leaf.kind !== 'literal') return false;
      if (typeof leaf.value !== 'number') return leaf.value === undefined && leaf !== expected;
      return leaf.value <= 0 || (leaf.value === 1 && observation.at === 'result') || String(leaf.value).length > 15;
    };
    const isSingle =
      expected.kind === 'array' &&
      observation.at !== 'calls' &&
      expected.items.length < (observation.at === 'result' ? 2 : 1);
    const isBelowZero = (leaf: Expected): boolean =>
      leaf.kind === 'literal' && typeof leaf.value === 'number' && leaf.value < 0;
    return (
      sum + leavesOf(expected).filter(isOdd).length + leavesOf(expected).filter(isBelowZero).length + Number(isSingle)
    );
  }, 0);
}

function isPunctuation(value: Value): boolean {
  return value.kind === 'literal' && typeof value.value === 'string' && /^[^\p{L}\d]+$/u.test(value.value);
}

/** The result is the argument again, as when there is nothing to escape. */
function givesArgumentBack(scenario: Scenario, main: readonly Check[]): boolean {
  const [[given], result] = [actionOf(scenario).args, findCheck(main, { at: 'result' })?.expected];
  return given?.kind === 'literal' && result?.kind === 'literal' && given.value === result.value;
}

function isAsGiven(given: Value, now: Expected): boolean {
  if (now.kind === 'same') return now.of === given.id;
  if (given.kind === 'literal') return now.kind === 'literal' && now.value === given.value;
  const [parts, found] = [childrenOf(given), childrenOfExpected(now)];
  return parts.length === found.length && parts.every((part) => found.some((each) => isAsGiven(part, each)));
}

/** A field gets a copy of what the test put there, as when there is nothing to remove. */
function onlyCopiesField({ steps }: Scenario, main: readonly Check[]): boolean {
  return main.some(({ observation, expected }) =>
    steps.some(
      (step) => step.kind === 'set' && step.member === Object(observation).member && isAsGiven(step.args[0]!, expected),
    ),
  );
}

/** A method that works on fields and calls nothing has mostly turned their values away, if other values lead to a call. */
function onlyTakesNote(search: Search, scenario: Scenario, main: readonly Check[]): boolean {
  const takesFields = scenario.steps.some((step) => setsNeededField(search, scenario, step));
  return takesFields && main.every(({ observation }) => observation.at === 'member');
}

export function statementsOf({ sites }: Search, execution: Execution): number[] {
  return goalsOf(execution).filter((goal) => sites.goals[goal]!.kind === 'statement');
}

export interface Worth {
  /** 0 without a normal end, and higher the more ordinary its success is. */
  tier: number;
  oddities: number;
  total: number;
}

/** How well a case would serve as its member's baseline. `changes` is how far it is from the plainest values. */
export async function worthOf(search: Search, each: Case, changes: number): Promise<Worth> {
  const { execution, scenario, member } = each;
  const main = mainChecks(search.file, scenario, execution, succeeds(execution) ? await stateBefore(search, each) : []);
  const isWhole =
    succeeds(execution) &&
    isSensible(each) &&
    !execution.returnsFunction &&
    !execution.hasHandled &&
    !execution.runs.some(({ ending }) => ending === 'pending');
  const tier = Number(succeeds(execution)) + Number(isWhole) + Number(isWhole && showsWork(each, main));
  const statements = statementsOf(search, execution).filter((goal) => search.owners.ownsGoal(member, goal));
  // Goals are numbered in the order of the source, so an early `return` has a lower place among the exits than the last
  // one.
  const exits = [...search.sites.goals.keys()].filter(
    (goal) => search.sites.goals[goal]!.isExit && search.owners.ownerOfGoal(goal) === member,
  );
  const taken = exits.findLastIndex((goal) => statements.includes(goal));
  // A call that never returns is an exit too.
  const end = execution.world.departure ? execution.lastStatement! : Infinity;
  const passed = taken < 0 ? exits.filter((goal) => goal < end).length : taken;
  const oddities =
    odditiesIn(main) +
    5 * Number(givesArgumentBack(scenario, main)) +
    5 * Number(onlyCopiesField(scenario, main)) +
    3 * Number(onlyTakesNote(search, scenario, main)) +
    3 * actionOf(scenario).args.filter(isPunctuation).length +
    Number(execution.isOnBoundary) +
    Number(execution.passesUndefined);
  const total =
    tier * WORTH.tier +
    statements.length * WORTH.statement -
    Number(usesLastResort(scenario)) * WORTH.lastResort +
    passed * WORTH.laterExit -
    changes * WORTH.change -
    scenario.steps.length * WORTH.step -
    oddities * WORTH.oddity;
  return { tier, oddities, total };
}
