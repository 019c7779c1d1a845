import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Member, Parameter, ShapeId } from '../../../model/subject/shape';

export function parameter(name: string, shape: ShapeId, optional = false): Parameter {
  return { name, shape, optional, rest: false };
}

export function member(name: string, shape: ShapeId, optional: boolean): Member {
  return { name, shape, optional, kind: 'property', writable: false, used: true };
}

export function dataShape(builder: ShapeBuilder, members: Member[]): ShapeId {
  return builder.add({
    kind: 'object',
    members,
    unresolved: [],
    nominal: false,
    role: 'data',
    creators: [],
    local: true,
  });
}
