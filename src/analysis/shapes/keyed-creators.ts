import type { ts } from 'ts-morph';
import { COMMON, COMMON_SHAPES, type Creator, type Member, type ObjectShape } from '../../model/subject/shape';
import { globalReference } from '../../model/test/reference';
import { argumentsOf } from '../boundary/traced';
import { declarationOf } from '../compiler/symbols';
import { itemsBehind } from '../syntax/expressions';
import type { ShapeTable } from './shape-table';

const OF_PLATFORM = /\/typescript\/lib\/|\/@types\/node\/|\/undici-types\//;

/** The keys that the code looks up in the web's `Headers` or `URLSearchParams`. None for any other type. */
export function keysReadFrom({ checker, usage }: ShapeTable, type: ts.Type): string[] {
  const symbol = type.getSymbol();
  const isKeyed = symbol?.name === 'Headers' || symbol?.name === 'URLSearchParams';
  if (!isKeyed || !OF_PLATFORM.test(declarationOf(symbol)?.getSourceFile().fileName ?? '')) return [];
  const keys = ['get', 'getAll', 'has']
    .flatMap((name) => type.getProperty(name) ?? [])
    .flatMap((method) => usage.callsOf(method, type))
    .flatMap((call) => argumentsOf(call).slice(0, 1))
    .flatMap((argument) => [argument, ...itemsBehind(checker, argument)])
    .map((argument) => checker.getTypeAtLocation(argument));
  return [...new Set(keys.flatMap((key) => (key.isStringLiteral() ? key.value : [])))];
}

/** Such an object is made from a literal with those keys, which the search varies like any other. */
export function keyedCreators(builder: ShapeTable, type: ts.Type, depth: number): Creator[] {
  const members = keysReadFrom(builder, type).map((name): Member => ({
    name,
    shape: COMMON.string,
    kind: 'property',
    optional: true,
    writable: true,
    used: true,
  }));
  if (members.length === 0) return [];
  const shape = builder.add({
    ...(COMMON_SHAPES[COMMON.object] as ObjectShape),
    members,
    index: undefined,
    local: true,
  });
  const name = type.getSymbol()!.name === 'Headers' ? 'headers' : 'params';
  const parameters = [{ name, shape, optional: false, rest: false }];
  const callee = globalReference(type.getSymbol()!.name);
  return [{ callee, constructs: true, signature: { parameters, returns: builder.idOf(type, depth) } }];
}
