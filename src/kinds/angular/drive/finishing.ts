import type { MeasuredTest } from '../../../model/exchange/search';
import { COMMON } from '../../../model/subject/shape';
import { dataOf } from '../../../model/test/doubles';
import { actionOf, valuesOf, type Scenario, type Step } from '../../../model/test/scenario';
import { descendants, type Entry, type ObjectValue, type Value } from '../../../model/test/value';
import type { Execution } from '../../../runtime/explore/execution';
import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import { DOUBLE, type InjectableTest } from '../model/injectable';
import type { Exchange } from '../model/test-bed';

/** The members of each double that were read so far. */
export type Reads = Set<string>[];

export function readsOf({ steps }: Scenario, { readKeys }: Execution['world']): Reads {
  return steps[0]!.args.map((value) => new Set(readKeys.get(value as ObjectValue)));
}

/** Runs another scenario for a test's checks. Undefined unless it goes the same way. */
export async function rerun(search: Search, test: MeasuredTest, scenario: Scenario): Promise<Execution | undefined> {
  const execution = await search.executor.execute(scenario, {
    look: test.checks.map(({ observation }) => observation),
  });
  const isAlike = execution.verdict === 'valid' && execution.covered.toSorted().join() === test.goals.toSorted().join();
  return isAlike && execution.checks.length === test.checks.length ? execution : undefined;
}

/** The literals that an action takes, by their parameter's or member's name. */
function namedIn(action: Step): Entry[] {
  return action.args.flatMap((value, index) => {
    const name = 'signature' in action ? (action.signature.parameters[index]?.name ?? '') : '';
    return value.kind === 'object' ? value.entries : [{ key: name.replace(/.*Id$/, 'id'), value }];
  });
}

/** A server answers with the record that was asked for. Undefined where the scenario's does so already. */
export function withEchoedKeys(scenario: Scenario, exchanges: readonly Exchange[]): Scenario | undefined {
  const copy = cloneScenario(scenario);
  const literalOf = (value: Value): unknown => (value.kind === 'literal' ? value.value : undefined);
  const changed = exchanges.flatMap(({ mock, url }) => {
    const segments = url.split(/[/?]/);
    const keys = namedIn(actionOf(copy)).filter(({ value }) => segments.includes(String(literalOf(value))));
    const server = descendants(valuesOf(copy)).find(({ id }) => id === mock)!;
    const [answer] = server.kind === 'mock' && server.behaviors.length === 1 ? server.behaviors : [];
    const body = answer?.does === 'return' && answer.value.kind === 'object' ? answer.value.entries : [];
    // An envelope has the record as its only member.
    const entries = body.length === 1 && body[0]!.value.kind === 'object' ? body[0]!.value.entries : body;
    return entries.filter((entry) => {
      const asked = keys.findLast(({ key }) => key === entry.key)?.value;
      const isOther =
        asked &&
        literalOf(asked) !== literalOf(entry.value) &&
        typeof literalOf(asked) === typeof literalOf(entry.value);
      return isOther && Object.assign(entry.value, { value: literalOf(asked) });
    });
  });
  return changed.length > 0 ? copy : undefined;
}

/**
 * Takes the data that only later steps read out of the doubles, and makes giving it a step of its own. All tests can
 * then share one construction, and each shows just the data that it needs.
 */
export function withLateData(
  search: Search,
  test: MeasuredTest,
  early: Reads,
  all: Reads,
  doubles: number,
): MeasuredTest {
  const scenario = cloneScenario(test.scenario);
  const [creation] = scenario.steps as [Step];
  const giving = creation.args.slice(0, doubles).flatMap((double, index): Step[] => {
    if (double.kind !== 'object') return [];
    const late = dataOf(search.file.shapes, double).filter(({ key }) => !early[index]!.has(key));
    double.entries = double.entries.filter((entry) => !late.includes(entry));
    const entries = late.filter(({ key }) => all[index]!.has(key));
    const data: Value = { kind: 'object', shape: COMMON.object, slot: COMMON.unknown, entries };
    const step = { kind: 'set', id: search.maker.newId(), on: creation.id, member: DOUBLE + index } as const;
    return entries.length > 0 ? [{ ...step, args: [data] }] : [];
  });
  scenario.steps.splice(1, 0, ...giving);
  const moved = (step: number): number => (step > 0 ? step + giving.length : step);
  const { exchanges, subscribed, ...others } = test.kindData as InjectableTest;
  return {
    ...test,
    scenario,
    runs: test.runs.toSpliced(1, 0, ...giving.map(() => ({ ending: 'returned', elapsedMs: 0 }) as const)),
    kindData: {
      ...others,
      exchanges: exchanges.map((each) => ({ ...each, step: moved(each.step) })),
      subscribed: subscribed.map(moved),
    },
  };
}
