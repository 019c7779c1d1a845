import { isDeepStrictEqual } from 'node:util';
import { allows, type Shapes } from '../../model/subject/shape';
import { globalReference } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { wordsOf } from '../../model/words/names';
import { isObject, ownValue } from '../reflection';
import { isExact } from './exactness';
import { isPlainData, LIMITS, literal, made, quietly, type KnownClass, type Position } from './snapshot-basics';

const STANDARD_ERROR = /^(Type|Range|Syntax|URI)?Error$/;
const OF_EVERY_ERROR = /^(name|message|stack|cause|_.*)$/;

/** An error as the `new` that makes an equal one, or else by its class, message and data. */
export function describeError(
  error: Error,
  at: Position,
  shapes: Shapes,
  describeText: (text: string) => Expected,
): Expected {
  const { known, world } = at;
  const className = error.constructor.name;
  // Each version of Node words this error differently.
  if (className === 'SyntaxError' && /\bJSON\b/.test(error.message))
    return { kind: 'error', message: '', entries: [], className, classReference: globalReference(className) };
  const data = isObject(error.message) ? at.part(error.message) : undefined;
  if (data)
    return {
      kind: 'error',
      message: '',
      entries: [['message', data], ...carriedBy(error, at)],
      className,
      classReference: known?.reference,
    };
  const message = describeText(String(error.message));
  const part = message.kind === 'text-containing' ? message.text : '';
  const text = message.kind === 'literal' ? String(message.value) : part;
  const isBare = Object.keys(error).length === 0 && !('cause' in error);
  if (message.kind === 'literal' && !known && isBare && STANDARD_ERROR.test(className)) return made(className, message);
  if (message.kind === 'literal' && known && quietly(world, () => isRemadeBy(known, error, shapes)))
    return { kind: 'made', callee: known.reference, constructs: true, args: [message] };
  return {
    kind: 'error',
    ...payload(error, message.kind === 'literal' && !text.includes('\n') ? text : undefined, text, at),
    className,
    classReference: known?.reference ?? (STANDARD_ERROR.test(className) ? globalReference(className) : undefined),
  };
}

/** What tells an error from others: its message, unless data says the same better, and the data that it carries. */
function payload(
  error: Error,
  plain: string | undefined,
  start: string,
  at: Position,
): { message: string; entries: [string, Expected][] } {
  const isNamed = typeof error.name === 'string' && error.name !== 'Error';
  // A report of many lines is a library's, whose wording and data change with its version.
  if (plain === undefined && isNamed && !STANDARD_ERROR.test(error.name))
    return { message: '', entries: [['name', literal(error.name)]] };
  const entries = carriedBy(error, at);
  if (entries.length === 0 || plain === undefined) return { message: start, entries: [] };
  const isOfClass = wordsOf(plain).join('') === error.constructor.name.toLowerCase();
  const textOf = ([, value]: [string, Expected]): string =>
    value.kind === 'literal' && typeof value.value === 'string' ? value.value : '';
  // For "ENOENT: no such file", `code: 'ENOENT'` is asserted in place of the message, which may be reworded.
  const code = entries.find((entry) => /code$/i.test(entry[0]) && textOf(entry) && plain.startsWith(textOf(entry)));
  const isRepeated = code !== undefined || fingerprint(entries).includes(JSON.stringify(plain));
  const isProse = (entry: [string, Expected]): boolean =>
    code !== undefined && entry !== code && textOf(entry).includes(' ') && plain.includes(textOf(entry));
  return { message: isOfClass || isRepeated ? '' : plain, entries: entries.filter((entry) => !isProse(entry)) };
}

function carriedBy(error: Error, at: Position): [string, Expected][] {
  return Object.keys(error)
    .filter((key) => !OF_EVERY_ERROR.test(key))
    .map((key): [string, unknown] => [key, ownValue(error, key)])
    .filter(([, value]) =>
      isObject(value)
        ? isPlainData(value) || (Array.isArray(value) && value.length > 0)
        : value !== undefined && value !== null && value !== '',
    )
    .map(([key, value]): [string, Expected] => [key, at.part(value)])
    .filter(([, value]) => isExact(value))
    .slice(0, LIMITS.errorKeys);
}

function isRemadeBy({ live, shape }: KnownClass, error: Error, shapes: Shapes): boolean {
  try {
    const remade = new live(error.message) as Error;
    const takesMessage = shape.creators.every(
      ({ signature }) =>
        signature.parameters.filter(({ optional }) => !optional).length <= 1 &&
        signature.parameters[0] !== undefined &&
        allows(shapes, signature.parameters[0].shape, ''),
    );
    // A runner compares an error with a tag of its own as a plain object, stack and all.
    const isTagged = Symbol.toStringTag in error;
    return (
      takesMessage && !isTagged && remade.message === error.message && isDeepStrictEqual({ ...remade }, { ...error })
    );
  } catch {
    return false;
  }
}
