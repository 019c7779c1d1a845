import { apply, defineProperty } from '../reflection';

const targets = new WeakMap<object, unknown>();

/** A bound function hides its text, by which the search knows a handler. From now on, `unbound` sees through it. */
export function watchBinding(): void {
  const original = Function.prototype.bind;
  const { bind } = {
    bind(this: unknown, ...args: unknown[]): unknown {
      const bound = apply(original, this, args) as object;
      // With arguments bound, the signature is another.
      if (args.length <= 1) targets.set(bound, unbound(this));
      return bound;
    },
  };
  defineProperty(Function.prototype, 'bind', { value: bind, writable: true, configurable: true });
}

export function unbound(value: unknown): unknown {
  return targets.get(value as object) ?? value;
}
