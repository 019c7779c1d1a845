import type { Opening } from '../../model/subject/shape';

type Fields = Record<string, unknown>;

/** The instance in what a factory gave. Undefined when the factory refused. */
export function opened(result: unknown, { member, isCalled }: Opening, Class: unknown): object | undefined {
  try {
    const held = member === undefined ? result : (result as Fields)[member];
    const content: unknown = isCalled ? Reflect.apply(held as () => unknown, result, []) : held;
    return content instanceof (Class as new () => object) ? content : undefined;
  } catch {
    return undefined;
  }
}
