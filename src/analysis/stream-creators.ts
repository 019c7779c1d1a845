import { ts } from 'ts-morph';
import { exportOf } from '../model/reference';
import { COMMON, type Creator, type Parameter } from '../model/shape';
import type { ShapeTable } from './shape-table';
import { declarationOf } from './symbols';

const RXJS = /\/node_modules\/rxjs\//;
const STANDARD_LIBRARY = /\/typescript\/lib\//;

export function isObservable(type: ts.Type): boolean {
  const symbol = type.getSymbol();
  return symbol?.name === 'Observable' && RXJS.test(declarationOf(symbol)?.getSourceFile().fileName ?? '');
}

/** A double of a stream of values would never deliver any, so a test makes a real one from a list. */
export function streamCreators(builder: ShapeTable, type: ts.Type, depth: number): Creator[] {
  const symbol = type.getSymbol();
  const declaredIn = declarationOf(symbol)?.getSourceFile().fileName ?? '';
  const isAsyncIterable = symbol?.name === 'AsyncIterable' && STANDARD_LIBRARY.test(declaredIn);
  const [item] =
    isObservable(type) || isAsyncIterable ? builder.checker.getTypeArguments(type as ts.TypeReference) : [];
  if (!item) return [];
  const element = builder.idOf(item, depth);
  const creator = (callee: Creator['callee'], parameter: Pick<Parameter, 'name' | 'shape'>): Creator => ({
    callee,
    constructs: false,
    signature: { parameters: [{ ...parameter, optional: false, rest: false }], returns: builder.idOf(type, depth) },
  });
  const items = { name: 'items', shape: builder.add({ kind: 'array', element }) };
  if (isAsyncIterable)
    return [creator({ module: 'node:stream', exported: 'Readable', name: 'Readable', path: ['from'] }, items)];
  return [
    creator({ module: 'rxjs', exported: 'of', name: 'of', path: [] }, { name: 'value', shape: element }),
    creator({ module: 'rxjs', exported: 'from', name: 'from', path: [] }, items),
    { ...creator(exportOf('rxjs', 'throwError'), { name: 'error', shape: COMMON.error }), defers: true },
  ];
}
