import { isBuiltInPart, optionOfKind, type Member, type Shapes } from '../../model/subject/shape';
import { prefersDouble } from '../../model/test/doubles';

/**
 * An object that holds a library's client, as a request's context holds its database, needs a cast whatever else it has.
 * So a test gives it only the members that the code reads.
 */
export function markClientHolders(shapes: Shapes): void {
  const isClient = ({ optional, shape }: Member): boolean => {
    const held = optional ? undefined : optionOfKind(shapes, shape, 'object');
    return held !== undefined && !held.local && isBuiltInPart(held) && prefersDouble(held, true);
  };
  const isIdle = ({ optional, used }: Member): boolean => !optional && !used;
  const holders = shapes
    .filter((shape) => shape.kind === 'object')
    .filter(({ creators, members }) => creators.length === 0 && members.some(isClient) && members.some(isIdle));
  for (const holder of holders) holder.nominal = true;
}
