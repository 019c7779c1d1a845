import type { Location } from '../../assistant/run/run-types';
import type { Snapshot } from '../documents/snapshot';
import type { FlowRow } from '../flow/call-row';
import type { TestSelection } from '../flow/runs';
import type { PlacedAdvice } from '../recommendations/advice-list';
import type { Commands, Services } from '../services';

export function viewCommands({ engine, flow, runs, advice, recommendations, variables }: Services): Commands {
  return {
    showPlace: (snapshot: Snapshot, location: Location) => snapshot.reveal(location, { preserveFocus: true }),
    goToCall: ({ data }: FlowRow) => data!.snapshot!.reveal(data!.node!.site!),
    goToDeclaration: ({ data }: FlowRow) => data!.snapshot!.reveal(data!.node!.declaration!),
    showFlow: ({ file, titles }: TestSelection) => flow.reveal(file, titles),
    filter: () => flow.askForFilter(),
    clearFilter: () => flow.setFilter(''),
    groupByAuthor: () => recommendations.arrange({ byAuthor: true }),
    groupByFile: () => recommendations.arrange({ byAuthor: false }),
    showMine: () => recommendations.arrange({ onlyMine: true }),
    showEveryones: () => recommendations.arrange({ onlyMine: false }),
    findAuthors: async (placed: PlacedAdvice[]) => {
      const places = placed.map(({ advice, place }) => ({
        file: advice.location.file,
        line: place.range.start.line + 1,
      }));
      const job = { title: 'Finding authors', file: places[0]!.file };
      recommendations.setAuthors(placed, await engine.work(job, (perform) => perform('authors', { places })));
    },
    clear: () => {
      runs.clear();
      advice.remove(() => true);
      variables.show(undefined);
    },
  };
}
