import { ts } from 'ts-morph';
import { allows, type Primitive, type Shapes } from '../../model/subject/shape';
import { readTextFile } from '../../project/files/text-file';
import { visitAll } from '../compiler/symbols';
import { literalOf } from '../syntax/literals';

const MOST_FILES = 12;
const MOST_EXAMPLES = 3;
const LONGEST_EXAMPLE = 40;
const FEWEST_SHARED_KEYS = 2;
const GENERIC = /^(id|name|title|type)$/;

type Row = Map<string, Primitive>;

function rowsIn(file: string): Row[] {
  const rows: Row[] = [];
  visitAll(ts.createSourceFile(file, readTextFile(file).text, ts.ScriptTarget.Latest), (node) => {
    if (!ts.isObjectLiteralExpression(node)) return;
    const entries = node.properties
      .filter(ts.isPropertyAssignment)
      .flatMap(({ name, initializer }) =>
        'text' in name ? [[name.text, literalOf(initializer)?.value] as const] : [],
      );
    if (entries.length >= FEWEST_SHARED_KEYS) rows.push(new Map(entries));
  });
  return rows;
}

/** Tests often hold values that are wrong on purpose. */
function isOrdinary(value: Primitive, name: string): boolean {
  if (typeof value === 'number') return value > 0;
  const fitsName = !/e?mail$/i.test(name) || String(value).includes('@');
  return (
    typeof value === 'string' &&
    value !== '' &&
    value.length <= LONGEST_EXAMPLE &&
    fitsName &&
    !/invalid|wrong|bad|unknown|non-?exist|not[- ]/i.test(value)
  );
}

/** Notes on the members of the project's own types the values that its fixtures and tests give them. */
export function addProjectValues(shapes: Shapes, files: readonly string[]): void {
  const rows = files.slice(0, MOST_FILES).flatMap(rowsIn);
  for (const shape of rows.length > 0 ? shapes : []) {
    if (shape.kind !== 'object' || !shape.local || shape.role !== 'data') continue;
    const required = shape.members.filter(({ optional }) => !optional).length;
    // An id and a name alone could be those of anything.
    const isTelling = (row: Row): boolean => row.size >= required || [...row.keys()].some((key) => !GENERIC.test(key));
    const fitting = rows.filter(
      (row) => isTelling(row) && [...row.keys()].every((key) => shape.members.some(({ name }) => name === key)),
    );
    for (const member of shape.members.filter(({ examples }) => !examples)) {
      const values = fitting
        .map((row) => row.get(member.name))
        .filter((value) => isOrdinary(value, member.name) && allows(shapes, member.shape, value));
      if (values.length > 0) member.examples = [...new Set(values)].slice(0, MOST_EXAMPLES);
    }
  }
}
