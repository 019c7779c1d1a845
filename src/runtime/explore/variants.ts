import { isDeepStrictEqual } from 'node:util';
import { arityOf, type Creator } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { CONTENT_PATHS, TAG, unwraps, variantAskedBy, type Variant } from '../../model/subject/variants';
import { lastName, type Reference } from '../../model/test/reference';
import type { Unwrap } from '../../model/test/scenario';
import { inheritedValue, isObject, ownValue, textOf } from '../reflection';
import type { Modules } from './modules';

const HIDES_STATE = /this\.#|\b_+(class)?[pP]rivate(Field|Get|Set|Add)/;
const REFUSED = Symbol('refused');

/** A call that makes an equal value. */
export interface Remake {
  callee: Reference;
  constructs: boolean;
  args: unknown[];
  variant?: Variant;
  /** Another case would have the same fields. */
  isStrict?: true;
  unwrap?: Unwrap;
}

type Maker = Creator & { variant: Variant; members: string[] };

/** `toEqual` sees no `#` field, so two instances with them would always be equal. */
export function hidesState(value: object): boolean {
  const made = inheritedValue(value, 'constructor');
  return typeof made !== 'function' || HIDES_STATE.test(textOf(made));
}

function ownValues(value: object): unknown[] {
  return Reflect.ownKeys(value).map((key) => ownValue(value, key));
}

/** What a field holds, or what a method without parameters gives. */
function answerOf(owner: unknown, member: string): unknown {
  try {
    const held: unknown = Reflect.get(owner as object, member);
    return typeof held === 'function' ? Reflect.apply(held, owner, []) : held;
  } catch {
    return REFUSED;
  }
}

/** Tells which case of a Result or an Option a value is and what it holds, by making one like it. */
export class Variants {
  private readonly makers: Maker[];
  private readonly singletons: Set<unknown>;
  private readonly constants = new Map<unknown, Reference>();

  constructor(
    { shapes, file }: SubjectFile,
    private readonly modules: Modules,
  ) {
    const makers = new Map<unknown, Maker>();
    for (const shape of shapes) {
      if (shape.kind === 'constant' && shape.variant)
        this.constants.set(modules.resolve(shape.reference), shape.reference);
      if (shape.kind !== 'object' || !shape.variant) continue;
      const [creator] = shape.creators;
      // The code under test cannot be what its own results are checked against.
      const live = creator && creator.callee.module !== file && modules.resolve(creator.callee);
      if (live && arityOf(creator.signature) >= arityOf(makers.get(live)?.signature ?? creator.signature))
        makers.set(live, { ...creator, variant: shape.variant, members: shape.members.map(({ name }) => name) });
    }
    this.makers = [...makers.values()].filter(({ callee }) => !lastName(callee).endsWith('Async'));
    const empty = this.makers.filter(({ signature }) => signature.parameters.length === 0);
    this.singletons = new Set(empty.map((maker) => modules.attempt(maker, [])));
  }

  /** The name of a case that is a constant, such as `None`. */
  constantFor(value: object): Reference | undefined {
    return this.constants.get(value);
  }

  /**
   * Whether one object serves for a case everywhere, as `Option.none()` does. It is then not asserted as being the same
   * as an input.
   */
  isShared(value: object): boolean {
    return this.constants.has(value) || this.singletons.has(value);
  }

  remake(value: object): Remake | undefined {
    for (const maker of this.makers) {
      const args = this.triesFor(maker, value).find((each) => this.makesAlike(maker, each, value));
      if (!args) continue;
      const { callee, constructs, variant } = maker;
      const unwrap = this.unwrapOf(value, args, maker) ?? this.taggedPath(value, args);
      const isStrict = this.differsOnlyInClass(maker);
      return { callee, constructs, args, variant, ...(isStrict && { isStrict }), ...(unwrap && { unwrap }) };
    }
    return undefined;
  }

  private triesFor({ signature, members }: Maker, value: object): unknown[][] {
    if (arityOf(signature) === 0) return [[]];
    const contents = hidesState(value)
      ? members.filter(unwraps).map((member) => answerOf(value, member))
      : [...ownValues(value), ...(TAG in value ? CONTENT_PATHS.map((path) => path.reduce(answerOf, value)) : [])];
    return [...contents.filter((each) => each !== undefined && each !== REFUSED), undefined].map((each) => [each]);
  }

  /** Where the fields are hidden, two values are alike if their queries agree. */
  private makesAlike(maker: Maker, args: unknown[], value: object): boolean {
    const made = this.modules.attempt(maker, args);
    if (!isDeepStrictEqual(made, value) || Object.getPrototypeOf(made) !== Object.getPrototypeOf(value)) return false;
    const queries = hidesState(value) ? maker.members.filter((name) => unwraps(name) || variantAskedBy(name)) : [];
    return queries.every((name) => isDeepStrictEqual(answerOf(made, name), answerOf(value, name)));
  }

  private differsOnlyInClass(maker: Maker): boolean {
    const sampleOf = (each: Maker): object => Object(this.modules.attempt(each, [{}]));
    const keysOf = (each: Maker): string => Reflect.ownKeys(sampleOf(each)).map(String).join();
    return (
      ownValues(sampleOf(maker)).length === 1 &&
      this.makers.some((other) => other !== maker && keysOf(other) === keysOf(maker))
    );
  }

  private unwrapOf(value: object, [content]: unknown[], own: Maker): Unwrap | undefined {
    const others = this.makers.filter(
      ({ variant, callee }) => variant !== own.variant && callee.module === own.callee.module,
    );
    const isKin = (other: unknown): other is object =>
      isObject(other) && own.members.some((name) => variantAskedBy(name) === own.variant && name in other);
    const made = others.map((other) => this.modules.attempt(other, [content]));
    const rivals = [...made, ...this.constants.keys()].filter(isKin);
    const gives = (owner: object, member: string): boolean => Object.is(answerOf(owner, member), content);
    const isKnownByQuestion = own.members.some((name) => variantAskedBy(name));
    const member = own.members.find(
      (name) =>
        unwraps(name) &&
        (isKnownByQuestion || !(TAG in value)) &&
        gives(value, name) &&
        rivals.every((rival) => name in rival && !gives(rival, name)),
    );
    return member === undefined
      ? undefined
      : { path: [member], isCalled: typeof Reflect.get(value, member) === 'function' };
  }

  private taggedPath(value: object, args: unknown[]): Unwrap | undefined {
    const tag = answerOf(value, TAG);
    const path =
      args.length === 0 ? [] : CONTENT_PATHS.find((each) => Object.is(each.reduce(answerOf, value), args[0]));
    return typeof tag === 'string' && path ? { path, isCalled: false, tag: [TAG, tag] } : undefined;
  }
}
