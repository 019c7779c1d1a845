import { promisify } from 'node:util';
import type { AnyFunction } from '../reflection';
import type { Call, Gate } from './gate';

/** `entry` is the function that the caller called. */
export type Intercept = (call: Call, entry: AnyFunction) => unknown;

/** Node's own promise form of `exec` would call the original. */
function promisedExec(exec: AnyFunction): AnyFunction {
  return (...args) => {
    let child: unknown;
    const promise = new Promise((resolve, reject) => {
      child = exec(...args, (error: Error | null, stdout: unknown, stderr: unknown) =>
        error ? reject(Object.assign(error, { stdout, stderr })) : resolve({ stdout, stderr }),
      );
    });
    return Object.assign(promise, { child });
  };
}

function wrapFunction(original: AnyFunction, api: string, intercept: Intercept): AnyFunction {
  function guarded(this: unknown, ...args: unknown[]): unknown {
    return intercept({ self: this, args, proceed: (given) => original.apply(this, given) }, guarded);
  }
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(original);
  delete properties.prototype;
  if (api.startsWith('child_process.') && promisify.custom in original) {
    properties[promisify.custom] = { value: promisedExec(guarded) };
  }
  return Object.defineProperties(guarded, properties);
}

function wrapClass(original: AnyFunction, intercept: Intercept): AnyFunction {
  function construct(target: AnyFunction, args: unknown[], newTarget: AnyFunction): object {
    const proceed = (given: unknown[]): unknown => Reflect.construct(target, given, newTarget);
    return intercept({ self: undefined, args, proceed }, construct as AnyFunction) as object;
  }
  return new Proxy(original, { construct });
}

/** The property that puts `intercept` in front of a gate's function. Undefined if this Node does not have that. */
export function guardedProperty(gate: Gate, intercept: Intercept): PropertyDescriptor | undefined {
  const { owner, name, api, isClass, isSetter } = gate;
  const before = Object.getOwnPropertyDescriptor(owner, name);
  if (isSetter) return before?.set && { ...before, set: wrapFunction(before.set, api, intercept) };
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return undefined;
  const value = isClass
    ? wrapClass(original as AnyFunction, intercept)
    : wrapFunction(original as AnyFunction, api, intercept);
  return { value, writable: true, configurable: true, enumerable: before?.enumerable };
}
