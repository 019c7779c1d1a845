import { types } from 'node:util';

/** What the methods of query builders, such as those of Drizzle, Kysely, Knex and TypeORM, are for. */

const TAKES_TABLE = /^(from|selectFrom|into|insert(Into)?|update(Table)?|delete(From)?)$/;
const FILTERS = /^((and|or)?[wW]here\w*|orderBy|limit|populate|values)$/;
const SHAPES = /^(select(All|Distinct)?|from|\w*[jJ]oin(AndSelect)?|returning(All)?|lean|exec(ute\w*)?)$/;

export function takesTable(method: string): boolean {
  return TAKES_TABLE.test(method);
}

export function buildsQuery(method: string): boolean {
  return FILTERS.test(method) || SHAPES.test(method);
}

/**
 * A call that says how rows are fetched, and not which: columns, joins, a limit of one. Another query could do as well.
 * A text may hold any part of a query, so a call with one counts.
 */
export function onlyShapesQuery(method: string, args: readonly unknown[]): boolean {
  if (/^(limit|take)$/.test(method)) return (args[0] ?? 1) === 1;
  return SHAPES.test(method) && !args.some((argument) => typeof argument === 'string');
}

/** A key of a query's options whose function builds a part of it, as in `findFirst({ where: (user, { eq }) => … })`. */
export function holdsQueryPart(key: string): boolean {
  return /^(where|orderBy|extras)$/.test(key);
}

/** Such a query shows nothing to assert, unless it has more than those functions and a choice of columns. */
export function isOpaqueQuery([options, ...others]: readonly unknown[]): boolean {
  const isObject = typeof options === 'object' && options !== null && !types.isProxy(options);
  const entries = isObject && others.length === 0 ? Object.entries(options) : [];
  const isPart = ([key, value]: [string, unknown]): boolean => holdsQueryPart(key) && typeof value === 'function';
  return entries.some(isPart) && entries.every((entry) => isPart(entry) || entry[0] === 'columns');
}
