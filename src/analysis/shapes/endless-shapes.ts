import { isBuiltInPart, type Member, type ObjectShape, type Shapes } from '../../model/subject/shape';

/** Marks the types whose required members lead back to them, so that a value holds only what the code reads. */
export function markEndless(shapes: Shapes): void {
  const endless = new Set(
    shapes.filter((shape): shape is ObjectShape => shape.kind === 'object' && !isBuiltInPart(shape)),
  );
  const leadsOn = ({ optional, shape: id }: Member): boolean => {
    const shape = shapes[id]!;
    // An untyped member is given what the code takes it for.
    return !optional && endless.has((shape.kind === 'unknown' ? shapes[shape.likely ?? id] : shape) as ObjectShape);
  };
  for (let size = Infinity; endless.size < size;) {
    size = endless.size;
    for (const shape of endless) if (!shape.members.some(leadsOn)) endless.delete(shape);
  }
  for (const shape of endless) shape.isEndless = true;
}
