import { allows, COMMON, type Shapes } from '../../model/subject/shape';
import { isRecordWithMethods } from '../../model/test/doubles';
import {
  actionOf,
  childrenOfExpected,
  constructionLength,
  LISTENS,
  nameOfStep,
  originOf,
  valuesOf,
  type Check,
  type Expected,
  type Scenario,
  type Step,
} from '../../model/test/scenario';
import { descendants, fingerprint, literal, type Behavior, type ObjectValue, type Value } from '../../model/test/value';
import type { Execution } from '../../runtime/explore/execution';
import type { SubjectFile } from '../../model/subject/subject';
import { baselineOf } from '../case';
import type { Search } from '../search';
import type { Chosen } from '../suite';
import { inputsOf, keyedSteps } from '../values/inputs';
import { prune } from '../values/prune';
import { cloneScenario } from '../values/slots';
import { failsIn } from './observe';
import { keysReadBy, withoutUnreadData, withUsualData } from './unread-data';

function idsIn(checks: readonly Check[]): Set<number> {
  const named = (expected: Expected): number[] =>
    expected.kind === 'same' ? [expected.of] : childrenOfExpected(expected).flatMap(named);
  return new Set(
    checks.flatMap(({ observation, expected }) => [
      ...('of' in observation ? [observation.of] : []),
      ...named(expected),
    ]),
  );
}

/** An optional member is easier to unset in a copy of the baseline's data than to leave out of it. */
function withUnsetSpelledOut(shapes: Shapes, scenario: Scenario, baseline: Scenario): Scenario {
  const copy = cloneScenario(scenario);
  const usual = new Map(inputsOf(shapes, baseline).map(({ key, value }) => [key, value]));
  for (const { key, value } of inputsOf(shapes, copy)) {
    const other = usual.get(key);
    if (value.kind !== 'object' || other?.kind !== 'object' || other.shape !== value.shape || other.entries.length < 3)
      continue;
    for (const entry of other.entries.filter(
      (each) => value.absent?.includes(each.key) && allows(shapes, each.value.slot, undefined),
    ))
      value.entries.push({ key: entry.key, value: literal(undefined, entry.value.slot) });
  }
  return copy;
}

function withoutIdleListeners(
  scenario: Scenario,
  asserted: ReadonlySet<number>,
  events: readonly { name: string }[],
): Scenario {
  const isIdle = (step: Step): boolean => {
    const [event, listener] = step.args;
    return (
      step !== actionOf(scenario) &&
      nameOfStep(step) === LISTENS &&
      events.some(({ name }) => event?.kind === 'literal' && event.value === name) &&
      !asserted.has(listener?.id ?? -1)
    );
  };
  return cloneScenario({ ...scenario, steps: scenario.steps.filter((step) => !isIdle(step)) });
}

/** An input that is refused needs none of the calls that bring the baseline into its state. */
function withoutBaselineCalls(scenario: Scenario, baseline: Scenario): Scenario {
  const idle = keyedSteps(baseline).flatMap(({ step, role }) =>
    role === 'earlier' && step.kind === 'method' && step !== originOf(baseline) ? [step.id] : [],
  );
  return cloneScenario({ ...scenario, steps: scenario.steps.filter(({ id }) => !idle.includes(id)) });
}

/** The assignments that a test has from its baseline, and may do without. */
function inheritedAssignments(scenario: Scenario, baseline: Scenario): Step[] {
  const usual = new Set(
    baseline.steps.flatMap((step) => (step.kind === 'set' ? fingerprint([step.member, step.args]) : [])),
  );
  return keyedSteps(scenario).flatMap(({ step, role }) =>
    role === 'earlier' && step.kind === 'set' && usual.has(fingerprint([step.member, step.args])) ? [step] : [],
  );
}

/** A copy without `mockResolvedValue(undefined)`, which a mock does not need where the code only awaits it. */
function withoutEmptyPromises({ seams }: SubjectFile, scenario: Scenario): Scenario {
  const copy = cloneScenario(scenario);
  const standIns = copy.stubs.filter(({ seam }) => seams.some(({ key, isInStandIn }) => key === seam && isInStandIn));
  for (const value of descendants([...copy.steps.flatMap(({ args }) => args), ...standIns.map(({ mock }) => mock)])) {
    const [behavior, ...later] = value.kind === 'mock' ? value.behaviors : [];
    if (behavior?.does === 'resolve' && later.length === 0 && behavior.value.slot === COMMON.void)
      Object.assign(behavior, { does: 'return' });
  }
  return copy;
}

/** A copy whose untyped callbacks return nothing. The search gave them an answer only in case the code reads it. */
function withSilentCallbacks(shapes: Shapes, scenario: Scenario): Scenario {
  const copy = cloneScenario(scenario);
  for (const value of actionOf(copy).args) {
    const isGuess = (each: Behavior): boolean => each.does === 'return' && shapes[each.value.slot]!.kind === 'unknown';
    if (value.kind === 'mock' && value.behaviors.length === 1 && value.behaviors.every(isGuess))
      value.behaviors = [{ does: 'return', value: literal(undefined, COMMON.void) }];
  }
  return copy;
}

/** A function of a replaced module does nothing by itself, so one that is never called needs no answer. */
function withoutUnaskedAnswers({ seams }: SubjectFile, { scenario, execution }: Chosen): Scenario {
  const copy = cloneScenario(scenario);
  for (const { seam, mock } of copy.stubs)
    if (!execution.seams.has(seam) && seams.some(({ key, isInStandIn }) => key === seam && isInStandIn))
      mock.behaviors = [];
  return copy;
}

/**
 * Takes from each test the listeners, stubs and members of doubles that it neither uses nor asserts on. The data of a
 * dependency stays if any test reads it, so that all can share one construction.
 */
export async function tidy(search: Search, tests: Chosen[]): Promise<void> {
  const { shapes, subjects } = search.file;
  const readAlike = (keyOf: (test: Chosen) => unknown): Map<unknown, Set<string>> =>
    new Map(tests.map((test) => [keyOf(test), keysReadBy(tests.filter((other) => keyOf(other) === keyOf(test)))]));
  const [byMode, bySubject] = [readAlike(({ mode }) => mode), readAlike(({ scenario }) => scenario.subject)];
  for (const test of tests) {
    const asserted = idsIn(test.checks);
    const read = { byMode: byMode.get(test.mode)!, bySubject: bySubject.get(test.scenario.subject)! };
    const look = test.checks.map(({ observation }) => observation);
    const holding = async (scenario: Scenario): Promise<Execution | undefined> => {
      const execution = await search.executor.execute(scenario, { look });
      const isAlike =
        execution.verdict === 'valid' &&
        execution.threw === test.execution.threw &&
        test.goals.every((goal) => execution.covered.includes(goal));
      return isAlike && !test.checks.some((check) => failsIn(execution, check)) ? execution : undefined;
    };
    const events = subjects[test.scenario.subject]!.instances?.events ?? [];
    const baseline = baselineOf(test).scenario;
    const keepIfItHolds = async (scenario: Scenario): Promise<void> => {
      const execution = fingerprint(scenario) === fingerprint(test.scenario) ? undefined : await holding(scenario);
      if (execution) Object.assign(test, { scenario, execution });
    };
    await keepIfItHolds(withoutIdleListeners(test.scenario, asserted, events));
    for (const { id } of inheritedAssignments(test.scenario, baseline))
      await keepIfItHolds(
        cloneScenario({ ...test.scenario, steps: test.scenario.steps.filter((step) => step.id !== id) }),
      );
    await keepIfItHolds(withUnsetSpelledOut(shapes, test.scenario, baseline));
    if (test.parent && test.execution.threw) await keepIfItHolds(withoutBaselineCalls(test.scenario, baseline));
    await keepIfItHolds(withoutEmptyPromises(search.file, test.scenario));
    await keepIfItHolds(withSilentCallbacks(shapes, test.scenario));
    await keepIfItHolds(withoutUnaskedAnswers(search.file, test));
    const pruned = cloneScenario(test.scenario);
    const execution = await holding(pruned);
    const dependencies = descendants(pruned.steps.slice(0, constructionLength(pruned)).flatMap(({ args }) => args));
    const isNeeded = (value: Value, owner?: ObjectValue, key?: string): boolean =>
      descendants([value]).some(({ id }) => asserted.has(id!)) ||
      (owner !== undefined &&
        value.kind !== 'mock' &&
        dependencies.includes(owner) &&
        read.bySubject.has(`${owner.shape} ${key}`));
    // Tests share a record with methods as one example, so it keeps even the methods that this test does not call.
    const records = descendants(valuesOf(pruned)).filter((value) => isRecordWithMethods(shapes, value));
    if (execution) prune(shapes, pruned, execution, isNeeded, new Set(descendants(records)));
    await keepIfItHolds(pruned);
    await keepIfItHolds(withoutUnreadData(shapes, test.scenario, read, asserted));
    await keepIfItHolds(withUsualData(test.scenario, tests, read.byMode));
  }
}
