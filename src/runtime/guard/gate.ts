import type { OutsideAccess } from '../../model/boundary/outside';
import type { AnyFunction } from '../reflection';
import type { Callers } from './callers';

export interface Call {
  self: unknown;
  args: unknown[];
  /** Calls the real function. */
  proceed(args: unknown[]): unknown;
}

/** Fails a call in the way that its API fails. */
export type Refuse = (error: Error, call: Call) => unknown;

/** What a call would do outside. Its `api` is the gate's, unless it names another. */
export type Attempt = Pick<OutsideAccess, 'kind' | 'target'> & { api?: string };

/** How the calls of one function are judged. */
export interface Rule {
  api: string;
  /** Undefined for a call that stays inside the process. Asking for the `callers` is slow. */
  describe(args: unknown[], self: unknown, callers: () => Callers): Attempt | undefined;
  /** `beneath` lets the call go on, so that it builds its usual objects, and fails the connection that it opens. */
  refuse: Refuse | 'beneath';
  /** Makes the call that was let through, for a rule that must see what comes of it. */
  perform?(call: Call): unknown;
  /** It may run any code before it returns, so its verdict does not hold for what is called meanwhile. */
  callsBack?: boolean;
  isClass?: boolean;
}

/** One function of Node through which code reaches the outside world. */
export interface Gate extends Rule {
  owner: object;
  name: string;
  isSetter?: boolean;
}

/** The guard, as seen by gates that appear only while code runs. */
export interface Gatekeeper {
  stand(gate: Gate): void;
  /** Judges a call of `entry`, and makes or refuses it. */
  intercept(rule: Rule, call: Call, entry: AnyFunction): unknown;
  /** Changes a property for as long as the guard stands. */
  replace(owner: object, key: PropertyKey, descriptor: PropertyDescriptor): void;
}

/** A gate on the function that the last part of `api` names. */
export function throwingGate(owner: object, api: string, describe: Gate['describe']): Gate {
  return { owner, name: api.split('.').at(-1)!, api, describe, refuse: byThrowing };
}

/** Taken now, because a test may fake the timers. */
export const soon = process.nextTick;

export function callbackOf({ args }: Call): AnyFunction | undefined {
  return args.findLast((argument): argument is AnyFunction => typeof argument === 'function');
}

export const byThrowing: Refuse = (error) => {
  throw error;
};

export const byRejecting: Refuse = (error) => Promise.reject(error);

export const byCallback: Refuse = (error, call) => {
  const callback = callbackOf(call);
  if (!callback) throw error;
  soon(callback, error);
};

export const byErrorEvent: Refuse = (error, { self }) => {
  soon(() => (self as NodeJS.EventEmitter).emit('error', error));
  return self;
};
