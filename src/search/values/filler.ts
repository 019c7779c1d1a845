import { COMMON, optionOfKind, type FunctionShape, type ObjectShape, type Signature } from '../../model/subject/shape';
import { plainValue } from '../../model/test/plain-value';
import {
  descendants,
  literal,
  type Behavior,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import type { Filler } from '../../runtime/explore/world-record';
import { randomBehavior } from './behaviors';
import { SPARSE_DEPTH, type ValueMaker } from './value-maker';

/** Keys that libraries and the language probe any object for. */
const PROBED =
  /^(toJSON|toString|valueOf|constructor|nodeType|tagName|asymmetricMatch|inspect|catch|\$\$|@@|__(?!typename)|_is)/;
const SETTING = /^[A-Z]+(_[A-Z\d]+)*$|^[a-z]\w*(\.\w+)+$/;
const FILL_DEPTH = 2;
/** Code that walks a tree asks for ever more of it. Past these levels of invention the tree thins out, and then ends. */
const NESTING = { sparse: 3, most: 12 };
const FILL_CHANCE = { declared: 0.35, other: 0.55 };
const PLAIN_FILL_CHANCE = 0.9;

/** Invents members of doubles and results of mocks as the code asks for them, so that a scenario holds only what it uses. */
export class LazyFiller implements Filler {
  private readonly nestings = new WeakMap<Value, number>();

  constructor(
    private readonly maker: ValueMaker,
    /** The methods whose owner they belong to, for those that return it. */
    readonly owners = new WeakMap<MockValue, ObjectValue>(),
  ) {}

  entry(object: ObjectValue, key: string): Value | undefined {
    const nesting = this.nestings.get(object) ?? 0;
    if (nesting > NESTING.most) return undefined;
    const depth = nesting < NESTING.sparse ? FILL_DEPTH : SPARSE_DEPTH;
    const value = this.entryValue(this.maker.shapes[object.shape] as ObjectShape, key, false, depth);
    for (const part of value && value.kind !== 'literal' ? descendants([value]) : [])
      this.nestings.set(part, nesting + 1);
    if (value?.kind === 'mock') this.owners.set(value, object);
    return value;
  }

  /** `surely` makes one even for a member that may be missing. */
  entryValue(shape: ObjectShape, key: string, surely: boolean, depth = FILL_DEPTH): Value | undefined {
    const { maker } = this;
    const member = shape.members.find(({ name }) => name === key);
    const unresolved = shape.unresolved.find(({ name }) => name === key);
    const isOptional = (member ?? unresolved)?.optional ?? shape.role !== 'collaborator';
    // The chance is below 1, so that `while (node.next)` ends.
    const chance = maker.isPlain ? PLAIN_FILL_CHANCE : FILL_CHANCE[member ? 'declared' : 'other'];
    if (isOptional && !surely && !maker.random.chance(chance)) return undefined;
    if (member) return maker.forMember(shape, member, depth);
    const slot = unresolved
      ? COMMON.unknown
      : (shape.index ?? (maker.file.typing === 'untyped' ? COMMON.unknown : undefined));
    // Libraries tell a table from a list by its `length`.
    const isProbe = PROBED.test(key) || (key === 'length' && slot !== COMMON.unknown);
    if (slot === undefined || (!unresolved && isProbe)) return undefined;
    const method = maker.file.methods.find(([name]) => name === key)?.[1];
    const isMethod = unresolved?.isMethod ?? (maker.shapes[slot]!.kind === 'unknown' && method !== undefined);
    return isMethod ? maker.mock(method ?? COMMON.function, COMMON.unknown) : maker.make({ slot, name: key, depth });
  }

  behavior(mock: MockValue, name: string, args: unknown[], atSite?: Signature): Behavior | undefined {
    const { maker } = this;
    const shape = maker.shapes[mock.shape] as FunctionShape;
    if (shape.customStub)
      return {
        does: 'delegate',
        value: maker.identified({
          kind: 'call',
          callee: shape.customStub,
          constructs: false,
          args: [],
          slot: mock.shape,
        }),
      };
    const keys = new Set(shape.signatures.map(keyOf).filter((key) => key !== undefined));
    // With `const setting = (name) => config.get(name)`, no call of `get` spells out a key, so the key is known by its
    // form.
    const isPassedOn = keys.size === 0 && /^get(OrThrow)?$/.test(name) && SETTING.test(String(args[0]));
    if (
      (keys.size > 1 || (isPassedOn && maker.file.literals.includes(args[0] as string))) &&
      shape.signatures.every(({ returns }) => returns !== COMMON.void) &&
      typeof args[0] === 'string' &&
      /^(get|read|lookup|header)/i.test(name)
    ) {
      return { does: 'look-up', value: { kind: 'object', shape: COMMON.object, slot: COMMON.unknown, entries: [] } };
    }
    // One stub may serve every call, so a call that ignores its answer must not make it return nothing to the others.
    const isOwn = atSite !== undefined && (!atSite.site?.isUnread || atSite.returns !== COMMON.void);
    const signature = isOwn ? atSite : this.signatureFor(shape, args);
    const owner = this.owners.get(mock);
    if (owner && signature.returns === owner.shape) return { does: 'return-this' };
    return (
      randomBehavior(maker, signature, name, false) ??
      (mock.slot === COMMON.void ? { does: 'return', value: literal(undefined, COMMON.void) } : undefined)
    );
  }

  lookUp(mock: MockValue, key: string): Value {
    const { maker } = this;
    const { returns } = this.signatureFor(maker.shapes[mock.shape] as FunctionShape, [key]);
    const isUnset =
      maker.file.typing !== 'strict' && !optionOfKind(maker.shapes, returns, 'promise') && maker.strays(0.2);
    if (isUnset) return literal(undefined, returns);
    return maker.random.chance(0.5)
      ? maker.identified(plainValue(maker.shapes, returns, key, FILL_DEPTH))
      : maker.make({ slot: returns, name: key, depth: FILL_DEPTH });
  }

  /** Its `void` slot marks a mock that replaces something real, and so must be stubbed even to do nothing. */
  stub(seam: string): MockValue {
    return this.maker.mock(this.maker.file.seams.find(({ key }) => key === seam)!.shape, COMMON.void);
  }

  private signatureFor({ signatures }: FunctionShape, args: unknown[]): Signature {
    const byKey = signatures.filter((signature) => keyOf(signature) !== undefined && keyOf(signature) === args[0]);
    const byCount = signatures.filter(({ parameters }) => parameters.length === args.length);
    // One stub serves every call, so it must suit those that use its result.
    const needed = (candidates: Signature[]): Signature[] =>
      candidates.filter(({ returns }) => returns !== COMMON.void);
    return this.maker.random.pick(
      [needed(byKey), needed(byCount), needed(signatures), byKey, byCount, signatures].find(
        (candidates) => candidates.length > 0,
      )!,
    );
  }
}

function keyOf({ parameters }: Signature): string | undefined {
  const [example] = parameters[0]?.examples ?? [];
  return typeof example === 'string' ? example : undefined;
}
