import path from 'node:path';
import type { FileCoverageData, Range } from 'istanbul-lib-coverage';
import type { Goal } from '../../model/subject/sites';
import { existingTests, sampleTests } from '../../project/conventions/existing-tests';
import { codeFilesIn } from './sources';

/**
 * The package's tests that are named after no source, such as a test of a whole feature. Generation writes no such
 * file, so they are the same in every shard and before and after an interruption.
 */
export function otherTests(root: string): string[] {
  const tests = existingTests(root, root);
  const isTest = new Set(tests);
  const names = new Set(
    codeFilesIn(root)
      .filter((file) => !isTest.has(file))
      .map((file) => path.parse(file))
      .flatMap(({ name, dir }) => (name === 'index' ? [name, path.basename(dir)] : [name])),
  );
  const isNamedAfterSource = (test: string): boolean => {
    const words = path
      .parse(test)
      .name.replace(/[._-](test|spec)$/, '')
      .split('-');
    return words.some((_, index) => names.has(words.slice(index).join('-')));
  };
  return tests.filter((test) => !isNamedAfterSource(test) && sampleTests([test]).length > 0).sort();
}

/** The item with the smallest range around a goal. Istanbul lists outer ones first and counts columns from 0. */
function innermost<Item extends { range: Range }>(items: Item[], { line, column }: Goal): Item | undefined {
  const isAround = ({ range: { start, end } }: Item): boolean =>
    (start.line - line || start.column - (column - 1)) <= 0 && (end.line - line || end.column - (column - 1)) > 0;
  return items.findLast(isAround);
}

/** Tells for each goal of the search whether coverage in istanbul's form shows it reached. */
export function reachedIn(data: FileCoverageData, goals: readonly Goal[]): (id: number) => boolean {
  const byStart = (a: { range: Range }, b: { range: Range }): number =>
    a.range.start.line - b.range.start.line || a.range.start.column - b.range.start.column;
  const statements = [
    ...Object.entries(data.statementMap).map(([id, range]) => ({ range, hits: data.s[id] })),
    ...Object.entries(data.fnMap).map(([id, { loc }]) => ({ range: loc, hits: data.f[id] })),
  ].sort(byStart);
  const branches = Object.entries(data.branchMap).map(([id, branch]) => ({ ...branch, hits: data.b[id]! }));
  const isDecision = ({ type }: { type: string }): boolean => type === 'if' || type === 'cond-expr';
  const decisions = branches
    .filter(isDecision)
    .map(({ loc, hits }) => ({ range: loc, hits }))
    .sort(byStart);
  const arms = branches
    .filter((branch) => !isDecision(branch))
    .flatMap(({ locations, hits }) => locations.map((range, arm) => ({ range, hits: hits[arm] })))
    .sort(byStart);
  return (id) => {
    const goal = goals[id]!;
    if (goal.kind !== 'branch') return innermost(statements, goal)?.hits !== 0;
    // The two ways of a decision are neighbouring goals at its test, true first.
    const isTwin = (other: Goal | undefined): boolean =>
      other?.kind === 'branch' && other.offset === goal.offset && !!other.phrase && !!goal.phrase;
    const way = [0, 1].find((each) => isTwin(goals[each === 0 ? id + 1 : id - 1]));
    return !!(way === undefined ? innermost(arms, goal)?.hits : innermost(decisions, goal)?.hits[way]);
  };
}
