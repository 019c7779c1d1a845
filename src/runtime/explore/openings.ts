import type { Opening } from '../../model/subject/shape';

/** The part of what a factory gave that a test works with. Undefined when the factory refused. */
export function opened(result: unknown, { path, isCalled }: Opening, Class: unknown): unknown {
  try {
    const held = path.reduce((owner, key) => (owner as Record<string, unknown>)[key], result);
    const content: unknown = isCalled ? Reflect.apply(held as () => unknown, result, []) : held;
    return !Class || content instanceof (Class as new () => object) ? content : undefined;
  } catch {
    return undefined;
  }
}
