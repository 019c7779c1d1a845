import type { Primitive } from '../model/subject/shape';
import { SAMPLE_DATES } from '../model/words/samples';

/** A sort of value class that libraries have, such as a decimal or a date. It is known by its methods. */
export interface ValueClass {
  /** The method that gives what an instance is made from. */
  query: string;
  /** Another method that only this sort has. */
  mark: RegExp;
  /** The static methods that take that, where the constructor does not serve. */
  factories: string[];
  parameter: string;
  type: 'number' | 'string';
  examples?: Primitive[];
}

const NUMBER = { query: 'toNumber', mark: /^(plus|add)$/, factories: ['fromNumber', 'from'] };
const DATE = { mark: /^(plus|add)$/, parameter: 'date', type: 'string' as const, examples: SAMPLE_DATES };

export const VALUE_CLASSES: readonly ValueClass[] = [
  { ...NUMBER, parameter: 'amount', type: 'number' },
  { ...DATE, query: 'toISO', mark: /^startOf$/, factories: ['fromISO'] },
  { ...DATE, query: 'toISOString', factories: ['from', 'parse'] },
  {
    query: 'toHexString',
    mark: /^getTimestamp$/,
    factories: [],
    parameter: 'id',
    type: 'string',
    examples: ['507f1f77bcf86cd799439011', '507f191e810c19729de860ea', '65a1b2c3d4e5f60718293a4b'],
  },
];
