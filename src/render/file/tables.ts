import { childrenOfExpected, constructionLength, valuesOf, type Expected, type TestCase } from '../../model/scenario';
import { isNullish, optionsOf, type Primitive, type Shape, type Shapes } from '../../model/shape';
import { descendants, fingerprint, type Value } from '../../model/value';
import { labelledValues } from '../titles/title-words';

const FEWEST_ROWS = 3;
const MOST_COLUMNS = 4;

/** The variables that stand for literals of a table's first row. */
export type Cells = ReadonlyMap<Value | Expected, string>;

type Literal = (Value | Expected) & { kind: 'literal' };

interface Cell {
  name: string;
  literal: Literal;
}

/** One variable of a table. `rows` has its value in each, and `literals` its places in the first. */
export interface Column {
  name: string;
  literals: Literal[];
  rows: Primitive[];
}

/** A table widens the types of its values, which a literal type or an enum would refuse. */
function isWide(shapes: Shapes, { slot }: Value): boolean {
  const fits = (shape: Shape): boolean =>
    ['string', 'number', 'boolean', 'unknown'].includes(shape.kind) || isNullish(shape);
  return optionsOf(shapes, slot).every((option) => fits(shapes[option]!));
}

/** The literals that may differ from row to row: inputs, answers of stubs and expectations, but not the construction. */
function cellsOf(shapes: Shapes, { scenario, checks, calledAtConstruction }: TestCase): Cell[] {
  const construction = scenario.steps.slice(0, constructionLength(scenario)).flatMap(({ args }) => args);
  const lateMocks = descendants(construction).filter(
    ({ kind, id }) => kind === 'mock' && !calledAtConstruction.includes(id!),
  );
  const [fixed, answers] = [descendants(construction), descendants(lateMocks)];
  const inputs = labelledValues(scenario).flatMap(({ label, value }): Cell[] =>
    value.kind === 'literal' &&
    !value.forbidden &&
    isWide(shapes, value) &&
    (!fixed.includes(value) || answers.includes(value))
      ? [
          {
            name: label
              .replace(/^the result of (\S+)/, '$1 result')
              .split('.')
              .at(-1)!,
            literal: value,
          },
        ]
      : [],
  );
  const within = (expected: Expected, name: string): Cell[] => {
    if (expected.kind === 'literal') return [{ name, literal: expected }];
    return expected.kind === 'object' || expected.kind === 'error'
      ? expected.entries.flatMap(([key, entry]) => within(entry, `expected ${key}`))
      : childrenOfExpected(expected).flatMap((child) => within(child, name));
  };
  const outputs = checks.flatMap(({ observation, expected }) =>
    within(expected, observation.at === 'thrown' ? 'message' : 'expected'),
  );
  return [...inputs, ...outputs].filter(({ literal: { value } }) => value !== undefined && value !== null);
}

/** Equal for tests that differ only in their cells. */
function formOf({ scenario, checks, runs, uses }: TestCase, cells: readonly Cell[]): string {
  const ids = [...scenario.steps, ...descendants(valuesOf(scenario))].map(({ id }) => id);
  const literals = new Set<unknown>(cells.map(({ literal }) => literal));
  return JSON.stringify([scenario, checks, runs, uses.environment], (key, item: unknown) => {
    if (literals.has(item)) return typeof (item as Literal).value;
    if (/^(id|slot|signature|element|absent)$/.test(key)) return undefined;
    if (/^(of|on|mock)$/.test(key) && typeof item === 'number') return ids.indexOf(item);
    return typeof item === 'bigint' || typeof item === 'number' ? fingerprint(item) : item;
  });
}

/** What differs between tests of one form. Places that agree in every row share a column. */
export function columnsOf(shapes: Shapes, tests: readonly TestCase[]): Column[] {
  const [first = [], ...others] = tests.map((test) => cellsOf(shapes, test));
  const columns = new Map<string, Column>();
  for (const [index, { name, literal }] of first.entries()) {
    const rows = [literal.value, ...others.map((cells) => cells[index]!.literal.value)];
    if (rows.every((value) => Object.is(value, literal.value))) continue;
    const key = fingerprint(rows);
    columns.set(key, { name, rows, ...columns.get(key), literals: [...(columns.get(key)?.literals ?? []), literal] });
  }
  return [...columns.values()];
}

/** Splits the tests of one `describe` block into tables, and groups of one for the rest, in their order. */
export function groupIntoTables(shapes: Shapes, tests: readonly TestCase[]): TestCase[][] {
  const forms = tests.map((test) => (test.rule ? undefined : formOf(test, cellsOf(shapes, test))));
  return tests.flatMap((test, index) => {
    const rows = forms[index] === undefined ? [] : tests.filter((_, other) => forms[other] === forms[index]);
    if (rows.length < FEWEST_ROWS || columnsOf(shapes, rows).length > MOST_COLUMNS) return [[test]];
    return rows[0] === test ? [rows] : [];
  });
}
