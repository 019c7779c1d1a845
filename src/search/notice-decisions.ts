import { actsOnInstance, constructionLength, valuesOf, type Check, type Scenario } from '../model/scenario';
import { descendants, type Entry, type MockValue, type Value } from '../model/value';
import type { Candidate } from './oracle/observe';
import { canBeInverted, Inversion } from './inversion';
import type { Search } from './search';
import { cloneScenario } from './values/slots';

const MOST_DECISIONS = 10;

function isLog({ observation }: Check): boolean {
  return observation.at === 'calls' && observation.as === 'log';
}

/** Puts in `values` the way to a mock that `fuller` has, without its answers. False when that way leads through an answer. */
function graft(values: readonly Value[], fuller: readonly Value[], mock: MockValue): boolean {
  const grow = (inner: Value, bare: Value): boolean => {
    const holder = descendants(fuller).find(
      (value) => value.kind === 'object' && value.entries.some((entry) => entry.value === inner),
    );
    if (holder?.kind !== 'object') return false;
    const entry: Entry = { key: holder.entries.find(({ value }) => value === inner)!.key, value: bare };
    const own = descendants(values).find(({ id }) => id === holder.id);
    if (own?.kind !== 'object') return grow(holder, { ...holder, entries: [entry], absent: undefined });
    if (own.entries.some(({ key }) => key === entry.key)) return false;
    own.entries.push(entry);
    return true;
  };
  return grow(mock, { ...mock, behaviors: [] });
}

/** The scenario with a mock that only the other way calls, where a test can have it at no cost to the reader. */
function withMock(
  { file }: Search,
  scenario: Scenario,
  fuller: Scenario,
  mock: MockValue,
  onlyShared: boolean,
): Scenario | undefined {
  if (descendants(valuesOf(scenario)).some(({ id }) => id === mock.id)) return scenario;
  const copy = cloneScenario(scenario);
  const stub = fuller.stubs.find((each) => each.mock === mock);
  if (stub) {
    if (!file.seams.find(({ key }) => key === stub.seam)!.isInStandIn) return undefined;
    return { ...copy, stubs: [...copy.stubs, { ...stub, mock: { ...mock, behaviors: [] } }] };
  }
  const given = onlyShared ? copy.steps.slice(0, constructionLength(copy)).flatMap(({ args }) => args) : valuesOf(copy);
  return graft(given, valuesOf(fuller), mock) ? copy : undefined;
}

/** Asserts that a command of the other way is not sent. False when there is none. */
function withhold(search: Search, candidate: Candidate, checks: Check[], other: Inversion): boolean {
  for (const { value: mock } of other.furtherCommands) {
    const scenario = withMock(search, candidate.scenario, other.scenario, mock, candidate.execution.threw);
    if (!scenario) continue;
    candidate.scenario = scenario;
    if (!checks.some(({ observation }) => observation.at === 'calls' && observation.of === mock.id))
      checks.push({ observation: { at: 'calls', of: mock.id! }, expected: { kind: 'array', items: [] } });
    return true;
  }
  return false;
}

/** The other way past a check for null only crashes, so a sibling has to tell which command is not sent. */
function withholdSiblingsCommand(
  { maker }: Search,
  candidate: Candidate,
  checks: Check[],
  all: readonly Candidate[],
): void {
  const collaboratorsOf = (scenario: Scenario): Value[] => (actsOnInstance(scenario) ? scenario.steps[0]!.args : []);
  const isCalledHere = (name: string): boolean =>
    [...candidate.execution.world.mocks.values()].some((record) => record.name === name && record.calls.length > 0);
  for (const { scenario, main } of all.filter(({ member }) => member === candidate.member)) {
    const sent = main.flatMap(({ observation }) => (observation.at === 'calls' ? [observation.of] : []));
    for (const [index, holder] of collaboratorsOf(scenario).entries()) {
      const command =
        holder.kind === 'object' &&
        holder.entries.find(({ key, value }) => sent.includes(value.id!) && !isCalledHere(key));
      const copy = cloneScenario(candidate.scenario);
      const own = collaboratorsOf(copy)[index];
      if (!command || own?.kind !== 'object' || own.entries.some(({ key }) => key === command.key)) continue;
      const mock = { ...command.value, id: maker.newId(), behaviors: [] };
      own.entries.push({ key: command.key, value: mock });
      candidate.scenario = copy;
      checks.push({ observation: { at: 'calls', of: mock.id }, expected: { kind: 'array', items: [] } });
      return;
    }
  }
}

/**
 * Makes sure that some test would fail if a decision went the other way, mostly by asserting that a command is not sent.
 * Its mutant seems killed already, but only because the search's doubles lack the methods that a shared double has.
 */
export async function noticeDecisions(search: Search, chosen: Map<Candidate, Check[]>): Promise<void> {
  const { sites } = search;
  const decisionsOf = ({ goals }: Candidate): number[] =>
    goals.filter((goal) => sites.goals[goal]!.kind === 'branch' && canBeInverted(sites, goal)).slice(-MOST_DECISIONS);
  const noticed = new Set<number>();
  const refusing = new Set<string>();
  const unnoticed: [Candidate, number, Inversion][] = [];
  for (const [candidate, checks] of search.isPast(1) ? [] : chosen) {
    const decisions = decisionsOf(candidate).toReversed();
    const refuses = candidate.execution.ending === 'refused' && !refusing.has(candidate.member);
    for (const goal of decisions) {
      const isRefusal = refuses && goal === decisions[0];
      if (noticed.has(goal) && checks.length > 0 && !isRefusal) continue;
      const other = await Inversion.of(search, candidate, goal, candidate.checks);
      if (isRefusal && withhold(search, candidate, checks, other)) refusing.add(candidate.member);
      if (other.endsOtherwise || checks.some((check) => other.fails(check))) noticed.add(goal);
      else unnoticed.push([candidate, goal, other]);
    }
  }
  // A test that asserts nothing yet is the one that is about the decision.
  const checkCount = ([candidate]: (typeof unnoticed)[number]): number => chosen.get(candidate)!.length;
  for (const [candidate, goal, other] of unnoticed.toSorted((a, b) => checkCount(a) - checkCount(b))) {
    const checks = chosen.get(candidate)!;
    if (noticed.has(goal) && checks.length > 0) continue;
    const telling = candidate.checks.find((check) => !isLog(check) && other.fails(check));
    if (withhold(search, candidate, checks, other)) noticed.add(goal);
    else if (telling && !checks.includes(telling) && checks.push(telling)) noticed.add(goal);
  }
  for (const [candidate, checks] of chosen)
    if (checks.length === 0) withholdSiblingsCommand(search, candidate, checks, [...chosen.keys()]);
}
