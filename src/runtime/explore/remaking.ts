import { isDeepStrictEqual } from 'node:util';
import { VALUE_CLASSES } from '../../libraries/values';
import {
  allows,
  arityOf,
  optionOfKind,
  type ObjectShape,
  type Primitive,
  type ShapeId,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { classNameOf, isObject, isProxy, ownValue } from '../reflection';
import type { Modules } from './modules';
import { hidesState, Variants, type Remake } from './variants';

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
  readonly variants: Variants;
  private readonly values = new Map<string, ObjectShape>();

  constructor(
    private readonly file: SubjectFile,
    private readonly modules: Modules,
  ) {
    this.variants = new Variants(file, modules);
    for (const shape of file.shapes) {
      const [creator] = shape.kind === 'object' ? shape.creators : [];
      // The code under test cannot be what its own results are checked against.
      if (shape.kind !== 'object' || !creator || creator.callee.module === file.file) continue;
      if (shape.isEntity && shape.name && !this.values.has(shape.name)) this.values.set(shape.name, shape);
    }
  }

  remake(value: object): Remake | undefined {
    const shape = this.shapeOf(value);
    if (!shape?.isEntity) return this.variants.remake(value);
    return Reflect.ownKeys(value).length === 0 || hidesState(value) ? undefined : this.asValueObject(value, shape);
  }

  /** A bundler may rename a library's class, so that is known by its methods. */
  private shapeOf(value: object): ObjectShape | undefined {
    const isLikeIt = ({ local, members, unresolved }: ObjectShape): boolean =>
      !local &&
      [...members, ...unresolved].filter(({ name }) => name in value).length * 2 > members.length + unresolved.length;
    return this.values.get(classNameOf(value) ?? '') ?? [...this.values.values()].find(isLikeIt);
  }

  /**
   * A call such as `new Money(800, 'EUR')` that makes an equal object. Undefined for one with an `id`, which is
   * asserted through its queries.
   */
  private asValueObject(value: object, { creators, local }: ObjectShape): Remake | undefined {
    const fields = local ? fieldsOf(value) : this.contentOfLibraryValue(value);
    if (fields.has('id') && fields.size > 1) return undefined;
    for (const creator of creators.filter(({ opens, awaits }) => !opens && !awaits)) {
      const { callee, constructs, signature } = creator;
      const leaves = [...fields.values()].filter((each) => !isObject(each) || classNameOf(each));
      const sole = leaves.length === 1 && signature.parameters.length === 1 ? leaves[0] : undefined;
      const args = signature.parameters.map(({ name, shape }) => this.argumentFor(name, shape, fields) ?? sole);
      while (args.length > arityOf(signature) && args.at(-1) === undefined) args.pop();
      const fits = args.every(
        (each, at) => isObject(each) || allows(this.file.shapes, signature.parameters[at]!.shape, each as Primitive),
      );
      if (fits && isDeepStrictEqual(this.modules.attempt(creator, args), value)) return { callee, constructs, args };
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
