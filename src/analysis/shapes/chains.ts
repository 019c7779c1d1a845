import { ts } from 'ts-morph';
import { buildsQuery, takesTable } from '../../libraries/query-builders';
import { camelCase, capitalize, singular, wordsOf } from '../../model/words/names';
import { isMemberCall } from '../syntax/expressions';
import type { Member, ObjectShape, QueryTarget, ShapeId, Signature } from '../../model/subject/shape';
import { namesResponse } from '../../model/words/vocabulary';
import { declarationOf } from '../compiler/symbols';
import { withCasts } from '../syntax/casts';
import { scopedValueOf } from './scoped-values';
import type { ShapeTable } from './shape-table';

const BUILT_IN_TYPES = /\/@types\/node\/|\/lib\.[\w.]+\.d\.ts$|\/node_modules\/rxjs\//;
const OF_PROMISES = /^(then|catch|finally)$/;

interface Link {
  name: string;
  call: ts.CallExpression;
}

/** The call of a library's method on the result of `node`. */
function nextLink(builder: ShapeTable, node: ts.Expression): Link | undefined {
  const access = withCasts(node).parent;
  if (!ts.isPropertyAccessExpression(access) || !ts.isCallExpression(access.parent)) return undefined;
  if (access.parent.expression !== access || OF_PROMISES.test(access.name.text)) return undefined;
  const method = builder.checker.getSymbolAtLocation(access.name);
  const file = declarationOf(method)?.getSourceFile().fileName;
  const isOfLibrary = file !== undefined && !builder.isLocal(method) && !BUILT_IN_TYPES.test(file);
  return isOfLibrary ? { name: access.name.text, call: access.parent } : undefined;
}

/** `res.status(404)` gives the response back, whose own double goes on with the chain. */
function returnsResponse({ checker }: ShapeTable, call: ts.Expression): boolean {
  const callee = ts.isCallExpression(call) ? call.expression : undefined;
  if (!callee || !ts.isPropertyAccessExpression(callee) || !namesResponse(callee.expression.getText())) return false;
  return checker.getTypeAtLocation(call).getSymbol() === checker.getTypeAtLocation(callee.expression).getSymbol();
}

function targetOf(start: ts.Expression, links: readonly Link[]): QueryTarget | undefined {
  const calls = [...(isMemberCall(start) ? [{ name: start.expression.name.text, call: start }] : []), ...links];
  const taker = calls.find(({ name }) => takesTable(name));
  const table = /^['"]?(?:\w+\.)?(\w+?)(?:_?[tT]able)?['"]?$/.exec(taker?.call.arguments[0]?.getText() ?? '')?.[1];
  const does = /^(insert|update|delete)/.exec(taker?.name ?? '')?.[0] ?? 'query';
  return table === undefined ? undefined : { table, does };
}

function typeNameOf(words: string): string {
  return capitalize(camelCase(wordsOf(words)));
}

/**
 * The shape of one double for a whole chain such as `.from(users).where(match).limit(1)` after a call: each method
 * returns the double itself, and the last one answers. Undefined when no chain follows.
 */
export function chainShape(
  builder: ShapeTable,
  start: ts.Expression,
  signatureOf: (link: ts.CallExpression) => Signature,
): ShapeId | undefined {
  if (returnsResponse(builder, start) || scopedValueOf(builder, builder.checker.getTypeAtLocation(start)))
    return undefined;
  const links: Link[] = [];
  for (let link = nextLink(builder, start); link; link = nextLink(builder, link.call)) links.push(link);
  const [first, last] = [links[0], links.at(-1)];
  if (!first || !last) return undefined;
  // A method that both goes on and ends the chain needs a double of its own for each turn.
  const [answering, going] = links.slice(0, -1).some(({ name }) => name === last.name)
    ? [first, []]
    : [last, links.slice(0, -1)];

  const isQuery = links.some(({ name }) => buildsQuery(name));
  const target = isQuery ? targetOf(start, links) : undefined;
  // The rows of `select().from(users)` are users, though their type has no name.
  const row = builder.checker.getAwaitedType(builder.checker.getTypeAtLocation(last.call))?.getNumberIndexType();
  if (target && row) builder.suggestName(row, typeNameOf(singular(target.table)));
  const members: Member[] = [];
  const shape: ObjectShape = {
    kind: 'object',
    name: target ? typeNameOf(`${target.table} ${target.does}`) : 'Query',
    isChain: true,
    ...(isQuery && { isQuery, target }),
    members,
    unresolved: [],
    nominal: true,
    role: 'collaborator',
    creators: [],
    local: false,
  };
  const id = builder.add(shape);
  const method = (name: string, signature: Signature): Member => ({
    name,
    shape: builder.add({ kind: 'function', signatures: [signature], hardToType: true }),
    kind: 'method',
    optional: false,
    writable: false,
    used: true,
  });
  for (const name of new Set(going.map((link) => link.name)))
    members.push(method(name, { parameters: [], returns: id }));
  members.push(method(answering.name, signatureOf(answering.call)));
  return id;
}
