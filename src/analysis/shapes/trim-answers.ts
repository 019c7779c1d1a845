import type { Shape, ShapeId, Shapes } from '../../model/subject/shape';
import type { Seam } from '../../model/subject/subject';

/** The shapes that a value of this one is, or that calling it or its methods gives. */
function answersOf(shape: Shape): ShapeId[] {
  if (shape.kind === 'promise') return [shape.element];
  if (shape.kind === 'union') return shape.options;
  if (shape.kind === 'function') return shape.signatures.map(({ returns }) => returns);
  return shape.kind === 'object'
    ? shape.members.filter(({ kind, used }) => kind === 'method' && used).map(({ shape: id }) => id)
    : [];
}

/**
 * A client wraps its answer in an envelope, such as an HTTP response or a query's result. Of that a stub gives only what
 * the code reads. The rows and data inside stay whole.
 */
export function trimAnswers(shapes: Shapes, seams: readonly Seam[]): void {
  const ids = new Set(seams.filter(({ role }) => role === 'outside').map(({ shape }) => shape));
  for (const id of ids) {
    const shape = shapes[id]!;
    for (const answer of answersOf(shape)) ids.add(answer);
    const isEnvelope = shape.kind === 'object' && !shape.local && shape.name !== undefined;
    if (isEnvelope && shape.members.filter(({ used, optional }) => !used && !optional).length > 1) shape.nominal = true;
  }
}
