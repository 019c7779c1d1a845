import { actionIndex, actionOf, constructionLength, type Check, type Scenario } from '../model/test/scenario';
import { descendants, fingerprint } from '../model/test/value';
import type { Execution } from '../runtime/explore/execution';
import { memberOf } from './code-owners';
import { agreedChecks, findCheck } from './oracle/expectations';
import { goalsOf } from './oracle/observe';
import type { Search } from './search';
import { emptyUncountedLists } from './values/coherence';
import { nameOfCall } from './values/inputs';
import { PlausibleFiller } from './values/plausible';

const MAY_BE_DRAWN = /"value":"[\w-]{20,}"/;

/** A scenario that ran to its end, with everything observed. It is never changed; its variations are copies. */
export interface Case {
  scenario: Scenario;
  execution: Execution;
  member: string;
  /** Equal for the cases that can share a baseline. */
  mode: string;
  /** Absent for a baseline. */
  parent?: Case;
  /** The goals that its action reaches. */
  goals: number[];
  /** Its checks have been compared with those of a second run. Undefined until then, and false if it wavers. */
  isSteady?: boolean;
  /** The state before its action, once that has been asked for. */
  before?: Check[];
  /** How long after its end the next timer is due. */
  timerMs?: number;
}

/** A member has several modes where its tests end in different calls: an overload, a handler, a method of its result. */
export function modeOf(scenario: Scenario): string {
  const action = actionOf(scenario);
  const parameters = 'signature' in action ? action.signature.parameters.map(({ shape }) => shape) : [];
  return `${memberOf(scenario)} ${nameOfCall(action)} ${parameters.join()}`;
}

export function baselineOf(each: Case): Case {
  return each.parent ? baselineOf(each.parent) : each;
}

export function depthOf({ parent }: Case): number {
  return parent ? depthOf(parent) + 1 : 0;
}

/** After `new Queue(items)`, tests assert `queue.size` and not `items`, if the object has any such query. */
function withoutInnards(scenario: Scenario, checks: Check[]): Check[] {
  if (!checks.some(({ observation }) => observation.at === 'member')) return checks;
  const given = scenario.steps.slice(0, constructionLength(scenario)).flatMap(({ args }) => args);
  const ids = new Set(descendants(given).map(({ id }) => id));
  return checks.filter(({ observation }) => observation.at !== 'value' || !ids.has(observation.of));
}

/** Runs a scenario and completes it with ordinary values. The execution is there also when it makes no case. */
export async function attempt(
  search: Search,
  scenario: Scenario,
  parent?: Case,
): Promise<{ execution?: Execution; found?: Case }> {
  emptyUncountedLists(scenario);
  const filler = new PlausibleFiller(search.plausible(scenario), scenario);
  const length = scenario.steps.length;
  const execution = await search.tryOut(scenario, filler, { look: 'all', learn: true });
  if (execution?.verdict !== 'valid' || scenario.steps.length < length) {
    if (execution) search.noteFault(scenario, execution);
    return { execution };
  }
  execution.checks = withoutInnards(scenario, execution.checks);
  const found = {
    scenario,
    execution,
    member: memberOf(scenario),
    mode: modeOf(scenario),
    parent,
    goals: goalsOf(execution),
    timerMs: search.executor.surroundings.delays()[0],
  };
  return { execution, found };
}

/** Runs the case again with nothing invented for it, and keeps of its checks what both runs agree on. */
export async function isSteady({ executor }: Search, each: Case): Promise<boolean> {
  if (each.isSteady !== undefined) return each.isSteady;
  const { checks, threw } = each.execution;
  const again = await executor.execute(each.scenario, { look: checks.map(({ observation }) => observation) });
  each.execution.checks = agreedChecks(checks, again.checks);
  return (each.isSteady = again.verdict === 'valid' && again.threw === threw);
}

export async function stateBefore({ executor }: Search, each: Case): Promise<Check[]> {
  const hasState = each.execution.checks.some(({ observation: { at } }) => at === 'member' || at === 'value');
  if (each.before || !hasState) return (each.before ??= []);
  const look = async (): Promise<Check[]> => (await executor.execute(each.scenario, { looksBefore: true })).checks;
  const checks = await look();
  // An id that an entity draws for itself differs in each run, and would look like the action's doing.
  return (each.before = MAY_BE_DRAWN.test(fingerprint(checks)) ? agreedChecks(checks, await look()) : checks);
}

/** The action is the construction itself. */
export function isCreation({ scenario }: Case): boolean {
  return constructionLength(scenario) > actionIndex(scenario);
}

/** A mock fails and nothing catches that, which shows how the language works and not the code. */
export function onlyPassesErrorOn({ execution: { threw, ending, checks, hasHandled }, goals, parent }: Case): boolean {
  // A handler such as that of `catchError` shows by the code that it runs.
  if (parent && goals.some((goal) => !parent.goals.includes(goal))) return false;
  const isPassedOn = threw && findCheck(checks, { at: 'thrown' })?.expected.kind === 'same';
  return isPassedOn && !hasHandled && ending !== 'refused' && ending !== 'interrupted';
}

/**
 * The action throws a `TypeError` or the like that no code meant to raise, as `name.trim()` does for a missing name.
 */
function crashes({ threw, ending, interruption, lastStatement }: Execution): boolean {
  const isOfLanguage = /^(Type|Range|Syntax|URI)Error/.test(interruption?.complaint ?? '');
  return threw && ending === 'interrupted' && isOfLanguage && lastStatement === interruption?.statement;
}

/** Whether a maintainer would recognise the outcome as intended. Any other earns a test only by code that nothing else runs. */
export function isSensible(each: Case): boolean {
  const { swallowedCrash, madeNonsense, world } = each.execution;
  return !swallowedCrash && !madeNonsense && !world.hasDoubted && !crashes(each.execution) && !onlyPassesErrorOn(each);
}
