import { types } from 'node:util';

const ENGINE_MESSAGE =
  /^Cannot (read|set|destructure|convert|use 'in'|create property|assign to read only|mix BigInt|access '.*' before)|is not (a function|a constructor|(async )?iterable|defined)|^Maximum call stack|^Invalid (array|string|typed array) length|^Invalid (count|time) value|^Invalid code point|^Reduce of empty array|^Right-hand side of|called on (null|incompatible|non-object)|^Converting circular|^Do not know how to serialize|cannot be converted to a BigInt|^Division by zero|must be between|^Class constructor|^Invalid value used|^Iterator value|Receiver must be|^First argument to String/;
const MISUSED_API = /^ERR_(INVALID_ARG_TYPE|OUT_OF_RANGE|BUFFER_OUT_OF_BOUNDS|INVALID_THIS|UNKNOWN_ENCODING)$/;

/** Whether the engine or Node raised the error over a slip in the code, as opposed to the code refusing its input. */
export function isCrash(error: unknown, deliberate: readonly unknown[]): boolean {
  if (!types.isNativeError(error)) return false;
  // A framework wraps what a handler throws in an error of its own, with the same message.
  if (types.isNativeError(error.cause) && error.cause.message === error.message)
    return isCrash(error.cause, deliberate);
  const isSlip = ENGINE_MESSAGE.test(error.message) || MISUSED_API.test(String((error as NodeJS.ErrnoException).code));
  if (!isSlip || !/^(Type|Range|Reference)Error$/.test(error.name)) return false;
  // A `catch` that throws the error again does not make it deliberate.
  return !deliberate.includes(error) || /^Cannot (read|set|destructure)|is not a function$/.test(error.message);
}

export function isStackOverflow(error: unknown): boolean {
  return types.isNativeError(error) && error.name === 'RangeError' && /^Maximum call stack/.test(error.message);
}

export function describeError(error: unknown): string {
  return types.isNativeError(error) ? `${String(error.name)}: ${String(error.message)}` : `a throw of ${typeof error}`;
}

/** Whether a value shows that something was missing or of the wrong type on the way to it, as `name=undefined` does. */
export function isNonsense(value: unknown, depth = 0): boolean {
  if (typeof value === 'string') return /undefined|NaN|\[object Object\]|=> |^function/.test(value);
  if (types.isDate(value)) return Number.isNaN(Date.prototype.getTime.call(value));
  if (typeof value !== 'object' || value === null || depth > 2 || types.isProxy(value) || ArrayBuffer.isView(value))
    return Number.isNaN(value);
  const keys = Object.keys(value).slice(0, 8);
  return keys.some(
    (key) => isNonsense(key) || isNonsense(Object.getOwnPropertyDescriptor(value, key)!.value, depth + 1),
  );
}

/** Node refuses a value that we made up, such as a text that is no URL, or an import. No test should expect that. */
export function isMalformedInput(error: unknown): boolean {
  return types.isNativeError(error) && /^ERR_(INVALID|VM|MODULE)_/.test(String((error as NodeJS.ErrnoException).code));
}
