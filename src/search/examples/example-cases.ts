import { chosenCallOf } from '../../model/exchange/examples';
import type { SearchResult } from '../../model/exchange/search';
import { isCode } from '../../model/subject/sites';
import type { Case } from '../case';
import type { Search } from '../search';
import { replay } from './replay';
import { storiesOf } from './stories';

const TIME_SHARE = 0.25;

export interface ExampleCases {
  /** One for each way that the recorded calls take through the code. */
  cases: Case[];
  members: NonNullable<SearchResult['examples']>;
}

/** The recorded calls of the plan as cases. Where one call was chosen, only that. */
export async function exampleCases(search: Search): Promise<ExampleCases> {
  const { calls = [] } = search.plan.examples ?? {};
  const { targets } = search.scenarios;
  const hasChosen = chosenCallOf(search.plan.examples) !== undefined;
  const byWay = new Map<string, Case>();
  const [repeated, unrepeated] = [new Set<string>(), new Set<string>()];
  for (const story of storiesOf(search.file, calls)) {
    const name = (story.member ?? story.callable)?.name ?? `new ${search.file.subjects[story.subject]!.name}`;
    const isWanted = targets.some((target) => target.subject === story.subject && target.name === name);
    if (!isWanted || (hasChosen && !story.call.isChosen) || search.isPast(TIME_SHARE)) continue;
    const found = await replay(search, story);
    (found ? repeated : unrepeated).add(name);
    const way = `${found?.mode} ${found?.goals.filter((goal) => isCode(search.sites.goals[goal]!)).toSorted()}`;
    if (found && !byWay.has(way)) byWay.set(way, found);
  }
  return { cases: [...byWay.values()], members: { repeated: [...repeated], unrepeated: [...unrepeated] } };
}
