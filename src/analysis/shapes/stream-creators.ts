import { Readable } from 'node:stream';
import { ts } from 'ts-morph';
import { COMMON, type Creator, type Parameter, type ShapeId } from '../../model/subject/shape';
import { exportOf } from '../../model/test/reference';
import { declarationOf, isUntyped } from '../compiler/symbols';
import { untypedBy } from './shape-by-use';
import type { ShapeTable } from './shape-table';

const RXJS = /\/node_modules\/rxjs\//;
const STANDARD_LIBRARY = /\/typescript\/lib\//;

export function isObservable(type: ts.Type): boolean {
  const symbol = type.getSymbol();
  return symbol?.name === 'Observable' && RXJS.test(declarationOf(symbol)?.getSourceFile().fileName ?? '');
}

/** The items of a cursor, a generator or a stream that the code goes through with `for await`, and uses as no more than a stream. */
function itemOfLoopOver(builder: ShapeTable, type: ts.Type, depth: number): ShapeId | undefined {
  const variable = builder.usage.asyncLoopVariableOf(type);
  const isSubject = declarationOf(type.getSymbol())?.getSourceFile() === builder.file;
  const needsMore = type.getProperties().some((each) => builder.usage.uses(each) && !(each.name in Readable.prototype));
  if (!variable || isSubject || needsMore) return undefined;
  const item = builder.checker.getTypeAtLocation(variable);
  return isUntyped(item) ? untypedBy(builder, [variable]) : builder.idOf(item, depth);
}

/** A double of a stream of values would never deliver any, so a test makes a real one from a list. */
export function streamCreators(builder: ShapeTable, type: ts.Type, depth: number): Creator[] {
  const symbol = type.getSymbol();
  const declaredIn = declarationOf(symbol)?.getSourceFile().fileName ?? '';
  const isStandard = symbol?.name === 'AsyncIterable' && STANDARD_LIBRARY.test(declaredIn);
  const [item] = isObservable(type) || isStandard ? builder.checker.getTypeArguments(type as ts.TypeReference) : [];
  const element = item ? builder.idOf(item, depth) : itemOfLoopOver(builder, type, depth);
  if (element === undefined) return [];
  const creator = (callee: Creator['callee'], parameter: Pick<Parameter, 'name' | 'shape'>): Creator => ({
    callee,
    constructs: false,
    signature: { parameters: [{ ...parameter, optional: false, rest: false }], returns: builder.idOf(type, depth) },
  });
  const items = { name: 'items', shape: builder.add({ kind: 'array', element }) };
  if (!isObservable(type))
    return [creator({ module: 'node:stream', exported: 'Readable', name: 'Readable', path: ['from'] }, items)];
  return [
    creator({ module: 'rxjs', exported: 'of', name: 'of', path: [] }, { name: 'value', shape: element }),
    creator({ module: 'rxjs', exported: 'from', name: 'from', path: [] }, items),
    { ...creator(exportOf('rxjs', 'throwError'), { name: 'error', shape: COMMON.error }), defers: true },
  ];
}
