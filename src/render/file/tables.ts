import type { Shapes } from '../../model/subject/shape';
import { childrenOfExpected, valuesOf, type Expected } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants, fingerprint, type Value } from '../../model/test/value';
import { referencedIds } from '../set-up/shared-doubles';
import { hasLiteralType } from '../values/completeness';
import { dataIn } from '../values/data-values';

const FEWEST_ROWS = { withOneOutcome: 2, other: 3 };
const MOST_COLUMNS = 4;

type Cell = { name: string } & ({ input: Value; output?: undefined } | { output: Expected; input?: undefined });

/** One variable of a table. `rows` has its cell in each row, and `places` what it stands for in the first. */
export interface Column {
  name: string;
  places: (Value | Expected)[];
  rows: Cell[];
}

/** What a table needs to know of the `describe` block that it stands in. */
export interface TableContext {
  shapes: Shapes;
  /** Whether the value can be written outside the test, with no statement before it and no cast. */
  canStandInRow(value: Value): boolean;
  /** Equal for tests that take the same from the block's set-up. */
  setUpOf(test: TestCase): string;
  /** Whether the test makes its subject itself. */
  constructs(test: TestCase): boolean;
  titleOf(test: TestCase): string;
}

function isListOfLiterals(expected: Expected): boolean {
  return expected.kind === 'array' && expected.items.every((item) => item.kind === 'literal' || isListOfLiterals(item));
}

/** What may differ from row to row: inputs, answers of stubs and expectations, but not a shared construction. */
function cellsOf({ shapes, canStandInRow, constructs }: TableContext, test: TestCase): Cell[] {
  const { scenario, checks, calledAtConstruction } = test;
  const referenced = referencedIds(test);
  const early = descendants(descendants(valuesOf(scenario)).filter(({ id }) => calledAtConstruction.includes(id!)));
  const inputs = dataIn(shapes, scenario).flatMap(({ name, value, isOfConstruction }): Cell[] =>
    (isOfConstruction && !constructs(test)) ||
    early.includes(value) ||
    descendants([value]).some(({ id }) => referenced.has(id!)) ||
    !canStandInRow(value)
      ? []
      : [{ name: name === 'result' ? 'answer' : name, input: value }],
  );
  const within = (expected: Expected, name: string, isCall: boolean): Cell[] => {
    if (expected.kind === 'literal') return (expected.value ?? null) === null ? [] : [{ name, output: expected }];
    if (!isCall && isListOfLiterals(expected)) return [{ name, output: expected }];
    return expected.kind === 'object' || expected.kind === 'error'
      ? expected.entries.flatMap(([key, entry]) => within(entry, key, false))
      : childrenOfExpected(expected).flatMap((child) => within(child, name, isCall));
  };
  return [
    ...inputs,
    ...checks.flatMap(({ observation: { at }, expected }) =>
      within(expected, at === 'thrown' ? 'message' : 'expected', at === 'calls'),
    ),
  ];
}

/** Equal for tests that differ only in their cells. */
function formOf(context: TableContext, test: TestCase): string {
  const { scenario, checks, runs, uses } = test;
  const cells = new Map<unknown, Cell>(cellsOf(context, test).map((cell) => [cell.input ?? cell.output, cell]));
  const inCells = new Set(descendants([...cells.values()].flatMap(({ input }) => input ?? [])));
  const ids = [...scenario.steps, ...descendants(valuesOf(scenario)).filter((value) => !inCells.has(value))].map(
    ({ id }) => id,
  );
  return JSON.stringify([scenario, checks, runs, uses.environment, context.setUpOf(test)], (key, item: unknown) => {
    const cell = cells.get(item);
    if (cell) return cell.input ? `input ${cell.input.slot}` : cell.output.kind;
    if (/^(id|slot|signature|element|absent)$/.test(key)) return undefined;
    if (/^(of|on|mock)$/.test(key) && typeof item === 'number') return ids.indexOf(item);
    return typeof item === 'bigint' || typeof item === 'number' ? fingerprint(item) : item;
  });
}

/** What differs between tests of one form. Places that agree in every row share a column. */
export function columnsOf(context: TableContext, tests: readonly TestCase[]): Column[] {
  const all = tests.map((test) => cellsOf(context, test));
  const columns = new Map<string, Column>();
  for (const [index, { name, input, output }] of all[0]!.entries()) {
    const rows = all.map((cells) => cells[index]!);
    const texts = rows.map((cell) => fingerprint(cell.input ?? cell.output));
    if (texts.every((text) => text === texts[0])) continue;
    const column = columns.get(texts.join()) ?? { name, rows, places: [] };
    columns.set(texts.join(), column);
    column.places.push(input ?? output);
  }
  return [...columns.values()];
}

function makesTable(context: TableContext, rows: readonly TestCase[]): boolean {
  if (rows.length < 2) return false;
  const columns = columnsOf(context, rows);
  const inputs = columns.flatMap(({ rows: [cell] }) => cell!.input ?? []);
  const isOfOptions = inputs.every((input) => input.kind === 'reference' || hasLiteralType(context.shapes, input));
  // With a column for each of several inputs, a reader would have to search each row for its change.
  const isPlain = inputs.length > 0 && inputs.length <= Math.min(3, rows.length - 1) && columns.length <= MOST_COLUMNS;
  const hasOneOutcome =
    (inputs.length === columns.length || isOfOptions) && splitTitles(rows.map(context.titleOf)).template !== '%s';
  return isPlain && rows.length >= FEWEST_ROWS[hasOneOutcome ? 'withOneOutcome' : 'other'];
}

/** Splits the tests of one `describe` block into tables, and groups of one for the rest, in their order. A baseline stands alone. */
export function groupIntoTables(context: TableContext, tests: readonly TestCase[]): TestCase[][] {
  const forms = new Map(tests.map((test) => [test, test.derivation && formOf(context, test)]));
  const rootsOf = ({ derivation }: TestCase): string =>
    fingerprint(derivation!.changes.map((change) => change.of === 'input' && change.at[0]));
  return tests.flatMap((test) => {
    const alike = test.derivation ? tests.filter((other) => forms.get(other) === forms.get(test)) : [];
    const rows = [alike, alike.filter((other) => rootsOf(other) === rootsOf(test))].find((some) =>
      makesTable(context, some),
    ) ?? [test];
    return rows[0] === test ? [rows] : [];
  });
}

/** The start that all titles share, up to a word after which a clause or a value begins, and what is left of each. */
export function splitTitles(titles: readonly string[]): { template: string; names: string[] } {
  const starts = [...titles[0]!.matchAll(/ (when|after|is) (?!not |given)/g)].map((match) =>
    titles[0]!.slice(0, match.index + match[0].length),
  );
  const isShared = (text: string): boolean =>
    !/[%$]/.test(text) && text.split('"').length % 2 === 1 && titles.every((title) => title.startsWith(text));
  const start = starts.findLast(isShared) ?? '';
  return { template: `${start}%s`, names: titles.map((title) => title.slice(start.length)) };
}
