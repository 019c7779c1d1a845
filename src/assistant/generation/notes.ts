import type { SearchResult } from '../../model/search-exchange';
import { whyNoModuleMocks } from '../../project/fixed-exports';
import type { Project, RunnerSetup } from '../../project/project';
import { allowsTsEndings, readTsconfig } from '../../project/tsconfig';

export const MOST_REASONS = 3;
const WAVERING_NOTE =
  "Dropped what gave another outcome in another order or time zone, as a test does that needs a module's state to be fresh.";

function noteOnFrozenExports(runner: RunnerSetup): string {
  const remedy = runner.replacesModules
    ? 'Name the module in "modules.mock" of uta.config.json to replace it as a whole.'
    : `Pass the function in as a parameter. ${whyNoModuleMocks(runner)}`;
  return `Exports of modules cannot be stubbed here: ${runner.frozenExports}. ${remedy}`;
}

export function notesOnUntested({ runner }: Project, { obstacles, isStuckOutside }: SearchResult): string[] {
  return [
    ...(runner.frozenExports && (obstacles.length > 0 || isStuckOutside) ? [noteOnFrozenExports(runner)] : []),
    ...obstacles.map(
      ([member, reason]) => `${member} got no tests: ${reason.replace(/^\w*Error: /, 'it crashes with $&')}.`,
    ),
  ];
}

/** `reasons` are those of the tests that the printer or the runner refused. */
export function notesOnDropped(found: SearchResult, reasons: string[], isWanted: (goal: number) => boolean): string[] {
  const covered = new Set([...found.loaded, ...found.tests.flatMap(({ goals }) => goals)]);
  const isLeftUntested = (goal: number): boolean => isWanted(goal) && !covered.has(goal);
  return [
    ...reasons.slice(0, MOST_REASONS).map((reason) => `Dropped a test: ${reason.split('\n')[0]}`),
    ...(found.wavering > 0 && found.reached.some(isLeftUntested) ? [WAVERING_NOTE] : []),
    ...(found.cutShort ? ['The time budget ended the search early, so another run may give other tests.'] : []),
  ];
}

export function notesOnImports({ conventions, tsconfig }: Project): string[] {
  if (conventions.importEnding !== 'ts' || !tsconfig || allowsTsEndings(readTsconfig(tsconfig))) return [];
  return [`The imports end in ".ts". So that tsc accepts them, set "rewriteRelativeImportExtensions" in ${tsconfig}.`];
}
