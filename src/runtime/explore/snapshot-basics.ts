import { types } from 'node:util';
import type { ObjectShape, Primitive } from '../../model/subject/shape';
import { globalReference, type Reference } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import { classNameOf } from '../reflection';
import type { World } from './world';

export const LIMITS = {
  depth: 5,
  sentDepth: 8,
  queryDepth: 4,
  items: 24,
  keys: 16,
  instanceKeys: 8,
  errorKeys: 4,
  tableKeys: 3,
  text: 500,
  jsonAsText: 60,
  nodes: 150,
};

export const literal = (value: Primitive): Expected => ({ kind: 'literal', value });
export const made = (name: string, ...args: Expected[]): Expected => ({
  kind: 'made',
  callee: globalReference(name),
  constructs: true,
  args,
});

export interface KnownClass {
  reference: Reference;
  shape: ObjectShape;
  live: new (...args: unknown[]) => object;
}

/** Where an error or an object stands in the value that is being described. */
export interface Position {
  world: World;
  depth: number;
  /** The value is an argument of a mock. */
  isSent: boolean;
  /** The class of the error or object, if the source names it. */
  known: KnownClass | undefined;
  /** Describes something inside it. */
  part(value: unknown): Expected;
}

/** Undefined if it throws, or asks a collaborator. */
export function quietly<Result>(world: World, read: () => Result): Result | undefined {
  const { incomplete, offContract } = world;
  try {
    world.incomplete = false;
    const result = read();
    return world.incomplete ? undefined : result;
  } catch {
    return undefined;
  } finally {
    Object.assign(world, { incomplete, offContract });
  }
}

/** An object literal with something in it and no methods, such as the input of a command. */
export function isPlainData(value: object): boolean {
  const fields =
    classNameOf(value) || types.isProxy(value) ? [] : Object.values(Object.getOwnPropertyDescriptors(value));
  return fields.length > 0 && fields.every((field) => 'value' in field && typeof field.value !== 'function');
}
