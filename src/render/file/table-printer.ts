import { isNullish, optionsOf, type Shapes } from '../../model/subject/shape';
import { childrenOfExpected } from '../../model/test/scenario';
import { capitalize } from '../../model/words/names';
import type { Dialect } from '../dialects/dialect';
import { ExpectedPrinter } from '../values/expected-printer';
import type { Scope } from '../values/scope';
import { quote } from '../values/syntax';
import type { Cells, ValuePrinter } from '../values/value-printer';
import { splitTitles, type Column } from './tables';

export interface TableTools {
  dialect: Dialect;
  shapes: Shapes;
  scope: Scope;
  values: ValuePrinter;
  /** The first row's test as a function of these parameters, with the cells' variables in their places. */
  callback(parameters: string, cells: Cells): string;
}

/** Undefined where the compiler works it out: a table widens the types of its cells, which only a literal type or an object minds. */
function typeOfColumn(
  { dialect: { imports }, shapes }: TableTools,
  { rows }: Column,
): { text(): string; isNeeded: boolean } {
  const { input, output } = rows[0]!;
  if (!input) {
    const types = new Set(
      rows.map((cell) => (cell.output!.kind === 'literal' ? typeof cell.output!.value : 'unknown[]')),
    );
    return {
      text: () => [...types].join(' | '),
      isNeeded: output.kind !== 'literal' && rows.some((cell) => childrenOfExpected(cell.output!).length === 0),
    };
  }
  const isPlain = (cell: Column['rows'][number]): boolean =>
    cell.input!.kind === 'literal' &&
    (cell.input!.value ?? null) !== null &&
    !optionsOf(shapes, input.slot).some((option) => shapes[option]!.kind === 'literal' && !isNullish(shapes[option]!));
  return { text: () => imports.type(shapes[input.slot]!.type ?? ['unknown']), isNeeded: !rows.every(isPlain) };
}

/** What follows `it.each`: its type arguments, the rows, the title and the test. */
export function printTable(tools: TableTools, columns: readonly Column[], titles: readonly string[]): string {
  const { dialect, scope, values } = tools;
  const names = columns.map(({ name, rows: [cell] }) => {
    const example = cell!.input && values.exampleNameOf(cell!.input);
    return cell!.input
      ? scope.declare(...(example ? [`given${capitalize(example)}`] : [name, `given${capitalize(name)}`]))
      : scope.declare(name, `expected${capitalize(name)}`);
  });
  const cells = new Map(columns.flatMap(({ places }, index) => places.map((place) => [place, names[index]!] as const)));
  const expected = new ExpectedPrinter(dialect, (id) => values.nameOf(id));
  const { template, names: rowNames } = splitTitles(titles);
  const rows = rowNames.map((title, row) => {
    const printed = columns.map(({ name, rows: { [row]: cell } }) =>
      cell!.input ? values.inner(cell!.input, name) : expected.value(cell!.output),
    );
    return `[${[quote(title), ...printed].join(', ')}],`;
  });
  const types = columns.map((column) => typeOfColumn(tools, column));
  const typeArguments =
    dialect.imports.typed && types.some(({ isNeeded }) => isNeeded)
      ? `<[${['string', ...types.map(({ text }) => text())].join(', ')}]>`
      : '';
  return `${typeArguments}([\n${rows.join('\n')}\n])(${quote(template)}, ${tools.callback(['_', ...names].join(', '), cells)})`;
}
