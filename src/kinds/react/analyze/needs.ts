import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import type { TypeText } from '../../../model/test/reference';
import { dataShape, member } from '../../dom/analyze/shapes';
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

function withMembers(builder: ShapeBuilder, members: readonly ts.Symbol[], depth: number): TypeText {
  const written = members.flatMap((each) => [
    `${JSON.stringify(each.name)}${each.flags & ts.SymbolFlags.Optional ? '?' : ''}: `,
    ...spelledOut(builder, builder.checker.getTypeOfSymbol(each), depth + 1),
    '; ',
  ]);
  return ['{ ', ...written, '}'];
}

/** A type by its name, or else by its members. */
function spelledOut(builder: ShapeBuilder, type: ts.Type, depth = 0): TypeText {
  const { checker, types } = builder;
  const named = types.write(type);
  if (named) return named;
  if (checker.isArrayType(type))
    return ['Array<', ...spelledOut(builder, checker.getTypeArguments(type as ts.TypeReference)[0]!, depth), '>'];
  if (type.getCallSignatures().length > 0 || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
    return ['unknown'];
  const members = type.getProperties();
  const isSmall = depth < SPELLED.depth && members.length > 0 && members.length <= SPELLED.members;
  return isSmall ? withMembers(builder, members, depth) : ['object'];
}

/** An object that has these members of a larger one. */
export function inputWith(builder: ShapeBuilder, name: string, members: readonly ts.Symbol[]): Need['inputs'][number] {
  const shape = dataShape(
    builder,
    members.map((each) =>
      member(
        each.name,
        builder.idOf(builder.checker.getTypeOfSymbol(each)),
        (each.flags & ts.SymbolFlags.Optional) !== 0,
      ),
    ),
  );
  return { name, shape, type: withMembers(builder, members, 0), isOptional: false };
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
