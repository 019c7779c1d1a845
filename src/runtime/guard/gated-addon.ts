import { isObject, isProxy, nameOf, ownKeys, ownValue, textOf, type AnyFunction } from '../reflection';
import type { Call, Gatekeeper, Rule } from './gate';
import { hostGlobal } from './host';

/** How deep the objects that an addon exports or returns are searched for its functions. */
const DEPTH = { exported: 4, returned: 1 };
const FUNCTION_PARTS: PropertyKey[] = ['prototype', 'arguments', 'caller'];

const isNative = (value: unknown): value is AnyFunction =>
  typeof value === 'function' && /\{\s*\[native code\]\s*\}$/.test(textOf(value));

/** True for a class of the language or of Node, in either realm. */
function isGlobal(fn: unknown): boolean {
  const name = nameOf(fn);
  return name !== undefined && [hostGlobal, globalThis].some((realm) => Reflect.get(realm, name) === fn);
}

/** The prototypes of iterators and generators have no class. */
function isBuiltIn(prototype: object): boolean {
  const constructor = ownValue(prototype, 'constructor');
  return typeof constructor !== 'function' || isGlobal(constructor);
}

/** Puts a gate before every function that one addon hands out: exports, classes, their methods, and what they return. */
export class GatedAddon {
  /** The gated form of each value that was seen, and of each gated form. */
  private readonly forms = new WeakMap<object, object>();

  constructor(
    private readonly keeper: Gatekeeper,
    private readonly ruleFor: (functionName: string) => Rule,
  ) {}

  exportsOf(exports: unknown): unknown {
    return this.gated(exports, '', DEPTH.exported);
  }

  private gated(value: unknown, name: string, depth: number): unknown {
    if (!isObject(value) || isProxy(value)) return value;
    const known = this.forms.get(value);
    if (known) return known;
    if (typeof value === 'function')
      return isNative(value) && !isGlobal(value) ? this.gatedFunction(value, name) : value;
    if (depth === 0 || ArrayBuffer.isView(value)) return value;
    const prototype: object | null = Object.getPrototypeOf(value);
    const gatedPrototype = this.gatedPrototype(prototype);
    if (gatedPrototype !== prototype) Reflect.setPrototypeOf(value, gatedPrototype);
    return this.gatedMembers(value, name, depth - 1, (members) =>
      Object.create(gatedPrototype, { ...Object.getOwnPropertyDescriptors(value), ...members }),
    );
  }

  /** Node-API makes properties read-only unless told otherwise. Such a holder gets a stand-in with the gated members. */
  private gatedMembers(
    holder: object,
    name: string,
    depth: number,
    standIn: (members: PropertyDescriptorMap) => object,
  ): object {
    this.forms.set(holder, holder);
    const members: PropertyDescriptorMap = {};
    let isLocked = false;
    for (const key of ownKeys(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key)!;
      if (key === 'constructor') continue;
      const value = this.gated(descriptor.value, [name, String(key)].filter(Boolean).join('.'), depth);
      if (Object.is(value, descriptor.value)) continue;
      members[key] = { ...descriptor, value };
      if (descriptor.configurable || descriptor.writable) this.keeper.replace(holder, key, members[key]);
      else isLocked = true;
    }
    return isLocked ? this.remember(holder, standIn(members)) : holder;
  }

  private gatedPrototype(prototype: object | null): object | null {
    if (prototype === null) return null;
    const known = this.forms.get(prototype);
    if (known) return known;
    if (isBuiltIn(prototype)) return this.remember(prototype, prototype);
    const parent: object | null = Object.getPrototypeOf(prototype);
    const gatedParent = this.gatedPrototype(parent);
    if (gatedParent !== parent) Reflect.setPrototypeOf(prototype, gatedParent);
    const className = nameOf(ownValue(prototype, 'constructor')) ?? '';
    return this.gatedMembers(prototype, className, 0, (members) => Object.create(prototype, members));
  }

  private gatedFunction(original: AnyFunction, name: string): AnyFunction {
    const { keeper } = this;
    const rule: Rule = {
      ...this.ruleFor(name || (nameOf(original) ?? 'default')),
      perform: ({ args, proceed }) => this.gated(proceed(args), '', DEPTH.returned),
    };
    // Not a proxy, which could not hide a read-only static method.
    function guarded(this: unknown, ...args: unknown[]): unknown {
      const target: unknown = new.target;
      const proceed: Call['proceed'] = (given) =>
        target
          ? Reflect.construct(original, given, target === guarded ? original : (target as AnyFunction))
          : Reflect.apply(original, this, given);
      return keeper.intercept(rule, { self: this, args, proceed }, guarded);
    }
    this.remember(original, guarded);
    guarded.prototype = original.prototype && this.gatedPrototype(original.prototype);
    for (const key of ownKeys(original).filter((it) => !FUNCTION_PARTS.includes(it))) {
      const descriptor = Object.getOwnPropertyDescriptor(original, key)!;
      if ('value' in descriptor) descriptor.value = this.gated(descriptor.value, `${name}.${String(key)}`, 1);
      Reflect.defineProperty(guarded, key, descriptor);
    }
    return guarded;
  }

  private remember<Form extends object>(value: object, form: Form): Form {
    this.forms.set(value, form).set(form, form);
    return form;
  }
}
