import type { Shapes } from '../../model/subject/shape';
import type { ObjectValue, Value } from '../../model/test/value';
import type { Dialect } from '../dialects/dialect';
import { objectShapeOf } from './completeness';
import { needsNoAnswer } from './idle-answers';
import { printCall, printObject } from './syntax';

/** One function makes all the doubles of queries in a file, so it has every link that any of them has. */
function queryMaker({ imports, mocks }: Dialect, shapes: Shapes): string {
  const names = shapes.flatMap((shape) => (shape.kind === 'object' && shape.isQuery ? shape.members : []));
  const link = (): string => mocks.stub(mocks.newMock(), [{ does: 'return-this', value: '' }]);
  return imports.helper(
    'queryOf',
    (name) => `function ${name}(result${imports.typed ? '?: unknown' : ''}) {
return Object.assign(Promise.resolve(result), ${printObject([...new Set(names.map((each) => each.name))].map((key) => [key, link()]))});
}`,
  );
}

/** A chain of calls on a query builder, as what it comes to. Undefined for any other object, and for a query that fails. */
export function printQuery(
  dialect: Dialect,
  shapes: Shapes,
  query: ObjectValue,
  print: (result: Value) => string,
): string | undefined {
  const links = query.entries.flatMap(({ value }) => (value.kind === 'mock' ? [value] : []));
  if (!objectShapeOf(shapes, query).isQuery || links.length === 0) return undefined;
  const [answer, ...others] = links
    .filter((link) => !needsNoAnswer(shapes, link))
    .flatMap(({ behaviors }) => behaviors.filter(({ does }) => does !== 'return-this'));
  if (others.length > 0 || (answer && answer.does !== 'resolve')) return undefined;
  return printCall(queryMaker(dialect, shapes), answer?.does === 'resolve' ? [print(answer.value)] : []);
}
