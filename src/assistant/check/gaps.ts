import { REMOVED, type Goal, type Mutant, type SiteTable } from '../../model/subject/sites';
import { conditionOf } from '../generation/measures';
import type { Gap } from './check-types';

const LONGEST_QUOTE = 60;

/** A gap, with the goal that a test must reach or the mutant that it must kill. */
export type OpenGap = Gap & ({ goal: number; mutant?: undefined } | { mutant: number; goal?: undefined });

/** What the tests do to one source. */
export interface Findings {
  file: string;
  text: string;
  sites: SiteTable;
  reached: Set<number>;
  /** The mutants that changed a value in some test. */
  infecting: Set<number>;
  isWanted(place: Goal | Mutant): boolean;
}

export function quoted(code: string): string {
  const line = code.replace(/\s+/g, ' ');
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE - 1)}…` : line}\``;
}

/** What a mutant does, as a clause. */
function changeOf({ sites, text }: Findings, id: number): string {
  const { offset, end, replacement } = sites.mutants[id]!;
  const code = quoted(text.slice(offset, end));
  const operator = sites.sites.find(({ mutants }) => mutants.includes(id))?.operator;
  const isMethod = /^\w+$/.test(operator ?? '');
  if (replacement === 'fallback') return `${code} always takes its fallback`;
  if (/^(true|false|undefined)$/.test(replacement)) return `${code} is always ${replacement}`;
  if (isMethod && replacement === '-') return `the call of \`${operator}\` on ${code} is left out`;
  if (operator) return `\`${operator}\` becomes \`${replacement}\` ${isMethod ? 'on' : 'in'} ${code}`;
  const clauses: Record<string, string> = {
    '.': `the \`?.\` after ${code} becomes \`.\``,
    '!': `the \`!\` before ${code} is left out`,
    '-': `${code} changes its sign`,
    '{}': `${code} is emptied`,
    'case:': `${code} does nothing`,
    [REMOVED]: `${code} is left out`,
  };
  return clauses[replacement] ?? `${code} becomes ${quoted(replacement)}`;
}

/** The outermost block, clause or body around an offset that no test enters. */
function unenteredAround({ sites, infecting, reached }: Findings, offset: number): Mutant | undefined {
  const hasReached = ({ offset: start, end }: Mutant): boolean =>
    sites.goals.some((goal, id) => reached.has(id) && start <= goal.offset && goal.offset < end);
  return sites.mutants
    .filter(
      (block, id) =>
        /^(\{\}|undefined|case:)$/.test(block.replacement) &&
        block.offset <= offset &&
        offset < block.end &&
        !infecting.has(id) &&
        !hasReached(block),
    )
    .sort((a, b) => a.offset - b.offset)[0];
}

/** The branches that no test takes, and the start of each other stretch of code that none runs. */
export function branchGaps(findings: Findings): OpenGap[] {
  const { file, sites, reached, isWanted } = findings;
  const open = (kind: Goal['kind']): [number, Goal][] =>
    [...sites.goals.entries()].filter(([id, goal]) => goal.kind === kind && isWanted(goal) && !reached.has(id));
  const gapAt = ([id, { line, column }]: [number, Goal], message: string): OpenGap => ({
    kind: 'branch',
    file,
    line,
    column,
    message,
    goal: id,
  });
  const branches = open('branch').map((entry) =>
    gapAt(entry, `No test has the case in which ${conditionOf(sites.goals, reached, entry[0])}.`),
  );
  const listed = new Set(branches.map(({ line }) => line));
  const statements = open('statement').filter(([id, { offset, line }]) => {
    const block = unenteredAround(findings, offset);
    const previous = sites.goals.findLastIndex((goal, at) => at < id && goal.kind === 'statement');
    const followsListed = !block && previous >= 0 && listed.has(sites.goals[previous]!.line);
    const isNew = !listed.has(block?.line ?? line) && !followsListed;
    listed.add(block?.line ?? line);
    return isNew;
  });
  return [...branches, ...statements.map((entry) => gapAt(entry, 'No test runs this code.'))];
}

export function mutantGap(findings: Findings, id: number): OpenGap {
  const { file, text, sites } = findings;
  const { line, offset } = sites.mutants[id]!;
  const column = offset - text.lastIndexOf('\n', offset - 1);
  return { kind: 'mutant', file, line, column, message: `No test fails when ${changeOf(findings, id)}.`, mutant: id };
}

/** One in code that no test runs is left to that code's own gap. */
export function mutantGaps(findings: Findings, survivors: Iterable<number>): OpenGap[] {
  const { sites, reached, infecting } = findings;
  const isRun = ({ offset }: Mutant): boolean => {
    const code = [...sites.goals.entries()].filter(
      ([, goal]) => goal.offset <= offset && (goal.kind === 'statement' || (goal.kind === 'branch' && !goal.phrase)),
    );
    const [nearest] = code.sort(([, a], [, b]) => a.offset - b.offset).at(-1) ?? [];
    return nearest !== undefined && reached.has(nearest) && !unenteredAround(findings, offset);
  };
  // The others change a value whenever they are run.
  const mayChangeNothing = (id: number): boolean =>
    sites.mutants[id]!.replacement === '-' ||
    sites.sites.some(({ mutants, goals }) => goals.length > 0 && mutants.includes(id));
  return [...survivors]
    .filter((id) => infecting.has(id) || (mayChangeNothing(id) && isRun(sites.mutants[id]!)))
    .map((id) => mutantGap(findings, id));
}
