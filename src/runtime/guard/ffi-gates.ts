import type { AnyFunction } from '../reflection';
import { byThrowing, throwingGate, type Gate, type Gatekeeper, type Rule } from './gate';
import { builtinModule } from './host';

const API = 'node:ffi';

type Functions = Record<string, AnyFunction>;

function gated(keeper: Gatekeeper, name: string, original: AnyFunction): AnyFunction {
  const rule: Rule = {
    api: API,
    describe: () => ({ kind: 'native', target: name }),
    refuse: byThrowing,
    callsBack: true,
  };
  function guarded(this: unknown, ...args: unknown[]): unknown {
    return keeper.intercept(rule, { self: this, args, proceed: (given) => original.apply(this, given) }, guarded);
  }
  return Object.assign(guarded, { pointer: Reflect.get(original, 'pointer') });
}

/** As with an addon, a library may load, and every call of one of its functions is an access. */
export function ffiGates(keeper: Gatekeeper): Gate[] {
  const library = builtinModule<{ DynamicLibrary: { prototype: object } }>(API)?.DynamicLibrary.prototype;
  if (!library) return [];
  const allGated = (functions: unknown): Functions =>
    Object.fromEntries(Object.entries(functions as Functions).map(([name, each]) => [name, gated(keeper, name, each)]));
  const giving = (method: string, perform: Gate['perform']): Gate => ({
    ...throwingGate(library, `ffi.DynamicLibrary.${method}`, () => undefined),
    perform,
  });
  const resolved = Object.getOwnPropertyDescriptor(library, 'functions')!;
  keeper.replace(library, 'functions', {
    ...resolved,
    get(this: unknown): Functions {
      return allGated(resolved.get!.call(this));
    },
  });
  return [
    giving('getFunction', ({ args, proceed }) => gated(keeper, String(args[0]), proceed(args) as AnyFunction)),
    giving('toFunction', ({ args, proceed }) => gated(keeper, 'a pointer', proceed(args) as AnyFunction)),
    giving('getFunctions', ({ args, proceed }) => allGated(proceed(args))),
  ];
}
