import { isInnerDouble } from '../model/doubles';
import { actionIndex, constructionLength, type Scenario } from '../model/scenario';
import type { ObjectShape, Shapes } from '../model/shape';
import { descendants, fingerprint, type Entry, type ObjectValue, type Value } from '../model/value';
import { candidateOf, type Candidate } from './oracle/observe';
import type { Search } from './search';
import { cloneScenario, cloneValue, renumber } from './values/slots';
import type { Suite } from './suite';

const MOST_TRIED = 4;

/** The entries that each test stubs for itself. */
function stubsOf(shapes: Shapes, { shape, entries }: ObjectValue): Entry[] {
  return entries.filter(
    (entry) => entry.value.kind === 'mock' || isInnerDouble(shapes, shapes[shape] as ObjectShape, entry),
  );
}

function withoutStubs(shapes: Shapes, value: ObjectValue): Entry[] {
  const stubs = stubsOf(shapes, value);
  return value.entries.filter((entry) => !stubs.includes(entry));
}

function outline(shapes: Shapes, value: Value): unknown {
  if (value.kind === 'mock') return 'mock';
  if (value.kind !== 'object') return value;
  return withoutStubs(shapes, value)
    .map(({ key, value: entry }) => [key, outline(shapes, entry)])
    .sort();
}

function constructionOf(shapes: Shapes, { scenario }: Candidate): string {
  return fingerprint(scenario.steps[0]!.args.map((value) => outline(shapes, value)));
}

/** A mock that answers from inside the data would go along into every test that is made alike. */
function isShareable(shapes: Shapes, { scenario }: Candidate): boolean {
  const data = scenario.steps[0]!.args.flatMap((value) => (value.kind === 'object' ? withoutStubs(shapes, value) : []));
  return !descendants(data.map(({ value }) => value)).some((part) => part.kind === 'mock' && part.behaviors.length > 0);
}

/** The scenario, constructed as `model` is, but with its own stubs. */
function constructedLike(scenario: Scenario, model: Scenario, search: Search): Scenario {
  const { shapes } = search.file;
  const changed = cloneScenario(scenario);
  const own = changed.steps[0]!;
  const args = model.steps[0]!.args.map((value, index): Value => {
    const [copy, mine] = [cloneValue(value), own.args[index]];
    renumber([], [copy], () => search.maker.newId());
    if (copy.kind === 'mock') return mine?.kind === 'mock' ? mine : { ...copy, behaviors: [] };
    if (copy.kind !== 'object') return copy;
    const stubs = mine?.kind === 'object' && mine.shape === copy.shape ? stubsOf(shapes, mine) : [];
    const data = withoutStubs(shapes, copy).filter(({ key }) => !stubs.some((stub) => stub.key === key));
    return {
      ...copy,
      id: mine?.id ?? copy.id,
      entries: [...data, ...stubs],
    };
  });
  changed.steps[0] = { ...model.steps[0]!, id: own.id, args };
  return changed;
}

/** Makes as many tests as possible construct their subject in one way, so that it can stand once in `beforeEach`. */
export async function harmonize(search: Search, suite: Suite, wanted: ReadonlySet<number>): Promise<void> {
  for (const subject of search.plan.focus.subjects) {
    const constructing = (): Candidate[] =>
      suite.candidates.filter(
        ({ scenario }) => scenario.subject === subject && constructionLength(scenario) > 0 && actionIndex(scenario) > 0,
      );
    const counts = new Map<string, Candidate[]>();
    for (const candidate of constructing()) {
      const construction = constructionOf(search.file.shapes, candidate);
      counts.set(construction, [...(counts.get(construction) ?? []), candidate]);
    }
    if (counts.size < 2 || search.isPast(1)) continue;
    let best: { before: Candidate; after: Scenario }[] = [];
    let bestSize = 0;
    for (const group of [...counts.values()]
      .filter(([model]) => isShareable(search.file.shapes, model!))
      .toSorted((a, b) => b.length - a.length)
      .slice(0, MOST_TRIED)) {
      const converts: typeof best = [];
      for (const candidate of constructing().filter((each) => !group.includes(each))) {
        const after = constructedLike(candidate.scenario, group[0]!.scenario, search);
        const { goals, mutants } = suite.shareOf(candidate, wanted);
        if (await suite.serves(after, candidate.execution, goals, mutants)) converts.push({ before: candidate, after });
      }
      if (group.length + converts.length > bestSize) [best, bestSize] = [converts, group.length + converts.length];
    }
    for (const { before, after } of best) {
      // What a test alone serves may have grown as others changed.
      const { goals, mutants } = suite.shareOf(before, wanted);
      const candidate = (await suite.serves(after, before.execution, goals, mutants))
        ? await candidateOf(search, after, before.purpose)
        : undefined;
      if (candidate && candidate.main.length >= Math.min(1, before.main.length))
        suite.candidates = suite.candidates.map((each) => (each === before ? candidate : each));
    }
  }
}
