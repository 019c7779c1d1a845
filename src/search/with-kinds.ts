import type { MeasuredTest, SearchResult } from '../model/exchange/search';
import { partFor } from '../model/subject/kind';
import type { SubjectFile } from '../model/subject/subject';
import type { Reference } from '../model/test/reference';
import { actionIndex, actionOf } from '../model/test/scenario';
import type { Modules } from '../runtime/explore/modules';
import { complements, withoutRepeated } from './complements';
import type { KindDriver, SubjectDriver } from './kind-driver';
import type { Search } from './search';

/** By the index of each subject that has a kind. */
export type Drivers = ReadonlyMap<number, SubjectDriver>;

export function referencesOfKinds(kinds: readonly KindDriver[], { subjects }: SubjectFile): Reference[] {
  return subjects.flatMap(({ kind }) => {
    const found = partFor(kinds, kind);
    return found?.part.references?.(found.data) ?? [];
  });
}

export async function startDrivers(
  kinds: readonly KindDriver[],
  file: SubjectFile,
  modules: Modules,
): Promise<Drivers> {
  const drivers = new Map<number, SubjectDriver>();
  for (const [index, subject] of file.subjects.entries()) {
    const found = partFor(kinds, subject.kind);
    if (found) drivers.set(index, await found.part.start(found.data, subject, modules));
  }
  return drivers;
}

/** Adds the tests of the subjects whose steps only their drivers can find. */
async function withOwnTests(search: Search, drivers: Drivers, found: SearchResult): Promise<SearchResult> {
  const { tests, reached, obstacles, remarks = [] } = found;
  // Later exports mostly use earlier ones, so they go first, and the earlier ones get tests only for what is left.
  for (const subject of search.plan.focus.subjects.toReversed()) {
    const covered = new Set([
      ...found.loaded,
      ...tests.flatMap((test) => (complements(search, test) ? [] : test.goals)),
    ]);
    if (drivers.get(subject)?.findTests) search.stopwatch.enter('Working the components');
    const own = await drivers.get(subject)?.findTests?.(search, subject, covered);
    if (!own) continue;
    tests.push(...own.tests);
    reached.push(...own.tests.flatMap(({ goals }) => goals));
    remarks.push(...own.remarks);
    if (own.obstacle) obstacles.push([search.file.subjects[subject]!.name, own.obstacle]);
  }
  return { ...found, remarks, cutShort: search.cutShort };
}

/** Runs the search, then lets each driver add tests and complete those of its subject. */
export async function withKinds(
  search: Search,
  drivers: Drivers,
  runSearch: () => Promise<SearchResult>,
): Promise<SearchResult> {
  const found = withoutRepeated(search, await withOwnTests(search, drivers, await runSearch()));
  const added: MeasuredTest[] = [];
  for (const [subject, driver] of search.plan.wanted ? [] : drivers)
    added.push(...((await driver.addTests?.(search, subject, found.tests)) ?? []));
  const tests: MeasuredTest[] = [];
  for (const test of [...found.tests, ...added]) {
    const driver = test.rule || actionIndex(test.scenario) === 0 ? undefined : drivers.get(test.scenario.subject);
    tests.push((await driver?.complete?.(search, test)) ?? test);
  }
  const unstarted = search.file.subjects.flatMap(({ name }, index): SearchResult['obstacles'] => {
    const obstacle = drivers.get(index)?.obstacle;
    return obstacle === undefined ? [] : [[name, obstacle]];
  });
  const isTested = (member: string): boolean =>
    added.some(({ scenario }) => (actionOf(scenario) as { member?: string }).member === member);
  const obstacles = unstarted.length > 0 ? unstarted : found.obstacles.filter(([member]) => !isTested(member));
  return { ...found, tests, obstacles };
}
