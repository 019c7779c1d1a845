import type { ts } from 'ts-morph';
import { SCOPED_VALUES, type ScopedValue } from '../../libraries/request-scope';
import { COMMON, COMMON_SHAPES, type ObjectShape } from '../../model/subject/shape';
import type { ShapeTable } from './shape-table';

export function scopedValueOf(builder: ShapeTable, { aliasSymbol }: ts.Type): ScopedValue | undefined {
  return aliasSymbol && !builder.isLocal(aliasSymbol) ? SCOPED_VALUES.get(aliasSymbol.name) : undefined;
}

/** The real cookies or headers of the current request. They start empty, and get each entry that the code asks for. */
export function scopedShape(builder: ShapeTable, type: ts.Type): ObjectShape | undefined {
  const scoped = scopedValueOf(builder, type);
  if (!scoped) return undefined;
  const { assembles, from: callee, name } = scoped;
  const parameters = [{ name: assembles, shape: COMMON.object, optional: false, rest: false }];
  return {
    ...(COMMON_SHAPES[COMMON.object] as ObjectShape),
    name,
    type: scoped.type,
    index: undefined,
    hasFactory: true,
    creators: [{ callee, constructs: true, assembles, signature: { parameters, returns: builder.idOf(type) } }],
  };
}
