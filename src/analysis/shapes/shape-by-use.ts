import { ts } from 'ts-morph';
import { COMMON, COMMON_SHAPES, type Member, type ObjectShape, type ShapeId } from '../../model/subject/shape';
import { isDiscarded } from '../boundary/timing';
import type { ShapeTable } from './shape-table';
import { UseEvidence, type Use } from './use-evidence';

const DEEPEST = 4;
const TYPE_DEPTH = 1;

function objectBy(builder: ShapeTable, { members, methods }: UseEvidence, depth: number): ShapeId {
  const member = (name: string, kind: Member['kind'], shape: ShapeId): Member => ({
    name,
    kind,
    shape,
    optional: true,
    writable: true,
    used: true,
  });
  const methodBy = (calls: Use[]): ShapeId =>
    builder.add({
      kind: 'function',
      signatures: [{ parameters: [], returns: answerBy(builder, calls, depth + 1) }],
      hardToType: true,
    });
  return builder.add({
    ...(COMMON_SHAPES[COMMON.object] as ObjectShape),
    members: [
      ...[...members]
        .filter(([name]) => !methods.has(name))
        .map(([name, uses]) => member(name, 'property', untypedBy(builder, uses, depth + 1))),
      ...[...methods].map(([name, calls]) => member(name, 'method', methodBy(calls))),
    ],
  });
}

function answerBy(builder: ShapeTable, calls: readonly Use[], depth: number): ShapeId {
  const shape = calls.every(isDiscarded) ? COMMON.void : untypedBy(builder, calls, depth);
  return calls.some(({ parent }) => ts.isAwaitExpression(parent))
    ? builder.add({ kind: 'promise', element: shape })
    : shape;
}

function likelyShape(builder: ShapeTable, evidence: UseEvidence, depth: number): ShapeId | undefined {
  const { declared, isList, items, members, methods, kind } = evidence;
  const isDeclaredWhole =
    declared && [...members.keys(), ...methods.keys()].every((name) => declared.getNonNullableType().getProperty(name));
  if (isDeclaredWhole) return builder.idOf(declared, TYPE_DEPTH + depth / 2);
  if (isList) return builder.add({ kind: 'array', element: untypedBy(builder, items, depth + 1) });
  if (members.size === 0 && methods.size > 0 && [...methods.keys()].every((name) => name in Date.prototype))
    return builder.add({ kind: 'built-in', builtIn: 'Date' });
  return members.size + methods.size > 0 ? objectBy(builder, evidence, depth) : kind;
}

/** The shape of a value that has no type: anything is allowed, and likeliest is what the code treats it as. */
export function untypedBy(builder: ShapeTable, uses: readonly Use[], depth = 0): ShapeId {
  const likely = depth > DEEPEST ? undefined : likelyShape(builder, new UseEvidence(builder.checker, uses), depth);
  return likely === undefined ? COMMON.unknown : builder.add({ kind: 'unknown', type: ['unknown'], likely });
}

/** What a stub must answer where its result has no type. A record or a list that the code goes on to read is never anything else. */
export function shapeByUse(builder: ShapeTable, result: ts.Expression): ShapeId {
  const evidence = new UseEvidence(builder.checker, [result]);
  const likely = likelyShape(builder, evidence, 0);
  if (likely === undefined) return COMMON.unknown;
  const isRead = evidence.isList || evidence.members.size + evidence.methods.size > 0;
  if (!isRead) return builder.add({ kind: 'unknown', type: ['unknown'], likely });
  return evidence.mayBeMissing ? builder.add({ kind: 'union', options: [likely, COMMON.null] }) : likely;
}
