import { isDeepStrictEqual } from 'node:util';
import { VALUE_CLASSES } from '../../libraries/values';
import {
  allows,
  arityOf,
  optionOfKind,
  type Creator,
  type ObjectShape,
  type Primitive,
  type ShapeId,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { unwraps, variantAskedBy, type Variant } from '../../model/subject/variants';
import type { Reference } from '../../model/test/reference';
import type { Unwrap } from '../../model/test/scenario';
import { classNameOf, inheritedValue, isObject, isProxy, ownValue, textOf } from '../reflection';
import type { Modules } from './modules';

/** `toEqual` sees none of these, so two instances with them would always be equal. */
const HIDES_STATE = /this\.#|\b_+(class)?[pP]rivate(Field|Get|Set|Add)/;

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

function ownValues(value: object): unknown[] {
  return Reflect.ownKeys(value).map((key) => ownValue(value, key));
}

/** Its fields and those of its `props`, by their names without underscores. */
function fieldsOf(value: object): Map<string, unknown> {
  const own = Object.keys(value).map((key): [string, unknown] => [key.replace(/^_+/, ''), ownValue(value, key)]);
  const inner = own.flatMap(([, part]) =>
    isObject(part) && !isProxy(part) && !classNameOf(part) ? Object.entries(part) : [],
  );
  return new Map([...own, ...inner]);
}

/** Finds how a test would write a Result or a value object, and proves it by making an equal one. */
export class Remaker {
  private readonly variants = new Map<unknown, Maker>();
  private readonly constants = new Map<unknown, Reference>();
  private readonly values = new Map<string, ObjectShape>();

  constructor(
    private readonly file: SubjectFile,
    private readonly modules: Modules,
  ) {
    for (const shape of file.shapes) {
      if (shape.kind === 'constant' && shape.variant)
        this.constants.set(modules.resolve(shape.reference), shape.reference);
      const [creator] = shape.kind === 'object' ? shape.creators : [];
      // The code under test cannot be what its own results are checked against.
      if (shape.kind !== 'object' || !creator || creator.callee.module === file.file) continue;
      const maker = shape.variant && modules.resolve(creator.callee);
      if (maker && arityOf(creator.signature) >= arityOf(this.variants.get(maker)?.signature ?? creator.signature))
        this.variants.set(maker, {
          ...creator,
          variant: shape.variant!,
          members: shape.members.map(({ name }) => name),
        });
      else if (shape.isEntity && shape.name && !this.values.has(shape.name)) this.values.set(shape.name, shape);
    }
  }

  /** The name of a case that is a constant, such as `None`. */
  constantFor(value: object): Reference | undefined {
    return this.constants.get(value);
  }

  remake(value: object, shape = this.shapeOf(value)): Remake | undefined {
    const made = inheritedValue(value, 'constructor');
    if (typeof made !== 'function' || Reflect.ownKeys(value).length === 0 || HIDES_STATE.test(textOf(made)))
      return undefined;
    return shape?.isEntity ? this.asValueObject(value, shape) : this.asVariant(value);
  }

  /** A bundler may rename a library's class, so that is known by its methods. */
  private shapeOf(value: object): ObjectShape | undefined {
    const isLikeIt = ({ local, members, unresolved }: ObjectShape): boolean =>
      !local &&
      [...members, ...unresolved].filter(({ name }) => name in value).length * 2 > members.length + unresolved.length;
    return this.values.get(classNameOf(value) ?? '') ?? [...this.values.values()].find(isLikeIt);
  }

  private make({ callee, constructs }: Creator, args: unknown[]): unknown {
    const maker = this.modules.resolve(callee) as () => unknown;
    try {
      return constructs ? Reflect.construct(maker, args) : Reflect.apply(maker, this.modules.ownerOf(callee), args);
    } catch {
      return undefined;
    }
  }

  private asVariant(value: object): Remake | undefined {
    const creators = [...this.variants.values()].filter(
      ({ callee }) => !/Async$/.test(callee.path.at(-1) ?? callee.name),
    );
    for (const creator of creators) {
      const contents = ownValues(value).filter((each) => each !== undefined);
      const { callee, constructs, variant, signature } = creator;
      const tries = arityOf(signature) === 0 ? [[]] : [...contents.map((each) => [each]), [undefined]];
      const args = tries.find((each) => isDeepStrictEqual(this.make(creator, each), value));
      if (!args) continue;
      const token = {};
      const keysOf = (each: Creator): string =>
        Reflect.ownKeys(Object(this.make(each, [token])))
          .map(String)
          .join();
      const isStrict =
        ownValues(Object(this.make(creator, [token]))).length === 1 &&
        creators.some((other) => other !== creator && keysOf(other) === keysOf(creator));
      const unwrap = this.unwrapOf(value, args, creator, creators);
      return { callee, constructs, args, variant, ...(isStrict && { isStrict }), ...(unwrap && { unwrap }) };
    }
    return undefined;
  }

  private unwrapOf(value: object, [content]: unknown[], own: Maker, all: readonly Maker[]): Unwrap | undefined {
    const others = all.filter(({ variant, callee }) => variant !== own.variant && callee.module === own.callee.module);
    const isKin = (other: unknown): other is object =>
      isObject(other) && own.members.some((name) => variantAskedBy(name) === own.variant && name in other);
    const rivals = [...others.map((other) => this.make(other, [content])), ...this.constants.keys()].filter(isKin);
    const isShared = (member: string): boolean => rivals.every((rival) => member in rival);
    const gives = (owner: object, member: string): boolean => {
      try {
        const held: unknown = Reflect.get(owner, member);
        return Object.is(typeof held === 'function' ? Reflect.apply(held, owner, []) : held, content);
      } catch {
        return false;
      }
    };
    const member = own.members.find(
      (name) => unwraps(name) && isShared(name) && gives(value, name) && !rivals.some((rival) => gives(rival, name)),
    );
    return member === undefined ? undefined : { member, isCalled: typeof Reflect.get(value, member) === 'function' };
  }

  /** What has an identity is told by its queries instead. */
  private asValueObject(value: object, { creators, local }: ObjectShape): Remake | undefined {
    const fields = local ? fieldsOf(value) : this.contentOfLibraryValue(value);
    if (fields.has('id') && fields.size > 1) return undefined;
    for (const creator of creators.filter(({ opens }) => !opens)) {
      const { callee, constructs, signature } = creator;
      const leaves = [...fields.values()].filter((each) => !isObject(each) || classNameOf(each));
      const sole = leaves.length === 1 && signature.parameters.length === 1 ? leaves[0] : undefined;
      const args = signature.parameters.map(({ name, shape }) => this.argumentFor(name, shape, fields) ?? sole);
      while (args.length > arityOf(signature) && args.at(-1) === undefined) args.pop();
      const fits = args.every(
        (each, at) => isObject(each) || allows(this.file.shapes, signature.parameters[at]!.shape, each as Primitive),
      );
      if (fits && isDeepStrictEqual(this.make(creator, args), value)) return { callee, constructs, args };
    }
    return undefined;
  }

  private contentOfLibraryValue(value: object): Map<string, unknown> {
    const { query } = VALUE_CLASSES.find((each) => each.query in value) ?? {};
    return new Map(query ? [['value', Reflect.apply(Reflect.get(value, query) as () => unknown, value, [])]] : []);
  }

  private argumentFor(name: string, shape: ShapeId, fields: ReadonlyMap<string, unknown>): unknown {
    const record = optionOfKind(this.file.shapes, shape, 'object');
    if (!record || record.creators.length > 0) return fields.get(name);
    const given = record.members.filter((member) => fields.get(member.name) !== undefined);
    const isWritable = given.every((member) => !optionOfKind(this.file.shapes, member.shape, 'constant'));
    return isWritable ? Object.fromEntries(given.map((member) => [member.name, fields.get(member.name)])) : undefined;
  }
}
