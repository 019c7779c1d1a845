import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import type { TypeText } from '../../../model/test/reference';
import type { Code } from '../../dom/model/code';
import type { Input } from '../../dom/model/view';
import type { Preparation } from '../model/view';

/** A provider that a subject needs above it. */
export interface Need {
  /** The names of the components by which a render helper would meet it, if one could. */
  metBy?: RegExp;
  provider: Code;
  inputs: (Input & Pick<Member, 'shape'>)[];
  /** It renders what it is put around only after it has loaded. */
  mountsLate?: boolean;
  preparations?: Preparation[];
}

const SPELLED = { depth: 2, members: 6 };

/** A type without a name, by its members. */
function spelledOut(builder: ShapeBuilder, type: ts.Type, depth = 0): TypeText {
  const { checker, types } = builder;
  const inner = (part: ts.Type): TypeText => types.write(part) ?? spelledOut(builder, part, depth + 1);
  if (checker.isArrayType(type))
    return ['Array<', ...inner(checker.getTypeArguments(type as ts.TypeReference)[0]!), '>'];
  if (type.getCallSignatures().length > 0 || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
    return ['unknown'];
  const members = type.getProperties();
  if (depth >= SPELLED.depth || members.length === 0 || members.length > SPELLED.members) return ['object'];
  const written = members.flatMap((each) => [
    `${JSON.stringify(each.name)}${each.flags & ts.SymbolFlags.Optional ? '?' : ''}: `,
    ...inner(checker.getTypeOfSymbol(each)),
    '; ',
  ]);
  return ['{ ', ...written, '}'];
}

/** `written` stands for a type that no test can name. */
export function inputOf(
  builder: ShapeBuilder,
  name: string,
  type: ts.Type,
  written?: TypeText,
): Need['inputs'][number] {
  return {
    name,
    shape: builder.idOf(type),
    type: builder.types.write(type) ?? written ?? spelledOut(builder, type),
    isOptional: false,
  };
}
