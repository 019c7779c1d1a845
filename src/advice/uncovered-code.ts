import type { FileCoverageData, Range } from 'istanbul-lib-coverage';
import type { Recommendation } from '../model/trace/recommendation';
import { callsWhere, type Evidence } from './evidence';

const GAPS_PER_FILE = 5;

interface Gap extends Range {
  statements: number;
}

/** Runs of statements that no test reached. A run ends where its function does. */
function gapsIn({ statementMap, s, fnMap }: FileCoverageData): Gap[] {
  const functionEnds = Object.values(fnMap).map(({ loc }) => loc);
  const gaps: Gap[] = [];
  let open: Gap | undefined;
  for (const [id, { start, end }] of Object.entries(statementMap)) {
    const leftFunction = (gap: Gap): boolean =>
      functionEnds.some(
        (fn) =>
          fn.start.line <= gap.start.line &&
          gap.start.line <= fn.end.line &&
          fn.end.line < start.line &&
          fn.start.line !== fn.end.line,
      );
    if (s[id] || (open && leftFunction(open))) open = undefined;
    if (s[id]) continue;
    if (!open) gaps.push((open = { start, end, statements: 0 }));
    open.statements++;
    if (end.line > open.end.line) open.end = end;
  }
  return gaps;
}

/** The largest gaps in the files that the tests call directly. */
export function uncoveredCode(evidence: Evidence): Recommendation[] {
  const { coverage, complete } = evidence;
  if (!coverage || !complete) return [];
  const subjects = new Set(
    callsWhere(evidence, ({ madeByTest }) => !!madeByTest).map(({ node }) => node.declaration?.file),
  );
  return Object.values(coverage)
    .filter(({ path }) => subjects.has(path))
    .flatMap((data) =>
      gapsIn(data)
        .sort((a, b) => b.statements - a.statements)
        .slice(0, GAPS_PER_FILE)
        .map((gap) => ({ ...gap, file: data.path })),
    )
    .sort((a, b) => b.statements - a.statements)
    .map(({ file, start, end, statements }) => {
      const lines = start.line === end.line ? `line ${start.line}` : `lines ${start.line}–${end.line}`;
      const message = `No test reaches ${lines} (${statements} ${statements === 1 ? 'statement' : 'statements'}).`;
      return {
        kind: 'uncovered-code',
        file,
        line: start.line,
        column: start.column + 1,
        message,
        severity: 'hint',
        offers: [],
      };
    });
}
