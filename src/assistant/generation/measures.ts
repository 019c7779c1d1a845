import type { MeasuredTest } from '../../model/exchange/search';
import { isCode, type Goal, type SiteTable } from '../../model/subject/sites';
import type { GenerateResult, Share } from './generation-types';

function shareOf<Item>(items: readonly Item[], isCovered: (item: Item) => boolean): Share {
  return { covered: items.filter(isCovered).length, total: items.length };
}

/** A branch that has no words of its own is an operand of `&&`, `||` or `??`, and waits for the condition before it. */
export function conditionOf(goals: readonly Goal[], reached: ReadonlySet<number>, id: number): string {
  const before = goals
    .slice(0, id + 2)
    .findLast(
      (goal, index) =>
        goal.phrase && goal.kind !== 'boundary' && !reached.has(index) && goal.offset <= goals[id]!.offset,
    );
  return goals[id]!.phrase ?? before?.phrase ?? 'the code is called';
}

/** The condition that stands between the tests and the first of these goals that none reaches. */
export function unmetCondition(
  goals: readonly Goal[],
  reached: ReadonlySet<number>,
  isWanted: (goal: number) => boolean,
): string | undefined {
  const id = goals.findIndex((goal, index) => isCode(goal) && isWanted(index) && !reached.has(index));
  return id < 0 ? undefined : conditionOf(goals, reached, id);
}

function isIn(ranges: [number, number][] | undefined, offset: number): boolean {
  return ranges?.some(([start, end]) => start <= offset && offset < end) ?? true;
}

/** The first statements of the named functions in `ranges` that nothing has run. */
export function unenteredFunctions(
  { goals }: SiteTable,
  ranges: [number, number][] | undefined,
  reached: readonly number[],
): Goal[] {
  return goals.filter(({ opens, offset }, id) => opens !== undefined && isIn(ranges, offset) && !reached.includes(id));
}

/** What the tests reach and kill, of the code in `ranges`. `already` holds the goals that are reached without them. */
export function measure(
  file: string,
  { goals, mutants }: SiteTable,
  ranges: [number, number][] | undefined,
  tests: readonly MeasuredTest[],
  already: readonly number[],
  countsMutants: boolean,
): NonNullable<GenerateResult['measures']> {
  const isInside = ({ offset }: { offset: number }): boolean => isIn(ranges, offset);
  const reached = new Set([...already, ...tests.flatMap((test) => test.goals)]);
  const killed = new Set(tests.flatMap((test) => test.kills));
  const ofKind = (kind: Goal['kind']): number[] =>
    [...goals.keys()].filter((id) => goals[id]!.kind === kind && isInside(goals[id]!));
  const linesOf = (ids: number[]): Set<number> => new Set(ids.map((id) => goals[id]!.line));
  const reachedLines = linesOf(ofKind('statement').filter((id) => reached.has(id)));
  return {
    branches: shareOf(ofKind('branch'), (id) => reached.has(id)),
    lines: shareOf([...linesOf(ofKind('statement'))], (line) => reachedLines.has(line)),
    mutants: shareOf(
      [...mutants.keys()].filter((id) => countsMutants && isInside(mutants[id]!)),
      (id) => killed.has(id),
    ),
    unreached: ofKind('branch')
      .filter((id) => !reached.has(id))
      .map((id) => ({
        file,
        line: goals[id]!.line,
        column: goals[id]!.column,
        condition: conditionOf(goals, reached, id),
      })),
  };
}
