import type { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member } from '../../../model/subject/shape';
import type { TypeText } from '../../../model/test/reference';
import type { Code } from '../../dom/model/code';
import type { Input } from '../../dom/model/view';

/** A provider that a subject needs above it. */
export interface Need {
  /** The names of the components by which a render helper would meet it. */
  metBy: RegExp;
  provider: Code;
  inputs: (Input & Pick<Member, 'shape'>)[];
  /** It renders what it is put around only after it has loaded. */
  mountsLate?: boolean;
}

/** `written` stands for a type that no test can name. */
export function inputOf(
  builder: ShapeBuilder,
  name: string,
  type: ts.Type,
  written: TypeText = ['unknown'],
): Need['inputs'][number] {
  return { name, shape: builder.idOf(type), type: builder.types.write(type) ?? written, isOptional: false };
}
