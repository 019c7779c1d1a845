import {
  arityOf,
  COMMON,
  isBuiltInPart,
  isNullish,
  isOptionalKey,
  optionOfKind,
  optionsOf,
  type FunctionShape,
  type Member,
  type ObjectShape,
  type Parameter,
  type Primitive,
  type Shape,
  type ShapeId,
  type Signature,
} from '../../model/subject/shape';
import { builtInValue, plainValue } from '../../model/test/plain-value';
import { valuesOf, type Scenario } from '../../model/test/scenario';
import {
  dateValue,
  descendants,
  literal,
  newGlobal,
  type Behavior,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import { singular, variableName } from '../../model/words/names';
import { identifies, plausibleMoments, plausibleNumbers, plausibleTexts } from '../../model/words/plausible-samples';
import { likelyKind, sampleKeys } from '../../model/words/samples';
import { isVerb } from '../../model/words/verbs';
import { isAlgorithmsTool, isUnusual, looksUp, storesRecord } from '../../model/words/vocabulary';
import { isObject, isProxy, ownValue } from '../../runtime/reflection';
import { fitted } from './coherence';
import { LazyFiller } from './filler';
import { primitiveOf, valueIn } from './inputs';
import { pureFunctions } from './pure-functions';
import { Random } from './random';
import { SPARSE_DEPTH, ValueMaker, type Want } from './value-maker';

/** A member that points to another thing of its owner's sort, as `parentId` does in a category. */
const OF_ANOTHER = /^(parent|previous|prev|other|original|old)(?![a-z])/;
const MOST_WHOLE_MEMBERS = 12;
const MOST_OPTIONAL_MEMBERS = 6;

/** Always takes the first choice, and whatever is likelier than not. */
class FirstChoice extends Random {
  override chance(probability: number): boolean {
    return probability > 0.5;
  }

  override between(lowest: number): number {
    return lowest;
  }
}

const FIRST_CHOICE = new FirstChoice(0);

/**
 * Makes the whole, ordinary values of one scenario, with no chance involved. Each differs from all that the scenario
 * already holds, except that the ids of one name agree.
 */
export class PlausibleMaker extends ValueMaker {
  /** What a mock was asked for, by name, which its answer should repeat. */
  asked = new Map<string, Primitive>();
  /** The texts or numbers of a list that it was asked for. */
  askedAll: Primitive[] = [];
  private held: Set<Primitive> | undefined;
  /** Inside a later item of a list, or a further argument of one type, where ids too must be new. */
  private isAnother = false;

  constructor(
    varied: ValueMaker,
    private readonly scenario?: Scenario,
    /** The code orders what it is given, which only three items show. */
    private readonly sorts = false,
  ) {
    super(varied.file, FIRST_CHOICE, varied.primitives, varied);
  }

  /** A value that shares nothing with the scenario, not even its id. */
  another(want: Want): Value {
    return this.asAnother(true, () => this.make(want));
  }

  override arguments({ parameters }: Signature, depth = 0, isDependency = false): Value[] {
    const rest = parameters.at(-1)?.rest && parameters.length === 1 ? [parameters[0]!, parameters[0]!] : [];
    const isCollaborator = ({ shape }: Parameter): boolean =>
      isDependency && optionOfKind(this.shapes, shape, 'object')?.role === 'collaborator';
    let count = arityOf({ parameters });
    while (count < parameters.length && !parameters[count]!.rest && isCollaborator(parameters[count]!)) count++;
    return [...parameters.slice(0, count), ...rest].map((parameter, index, all) =>
      this.asAnother(
        all
          .slice(0, index)
          .some(({ shape }) => shape === parameter.shape && (parameter.rest || this.shapes[shape]!.kind === 'object')),
        () => this.forParameter(parameter, depth, isDependency),
      ),
    );
  }

  override ofShape(id: ShapeId, want: Want): Value {
    const { slot, name, depth } = want;
    const shape = this.shapes[id]!;
    if (depth > SPARSE_DEPTH + 1) return plainValue(this.shapes, slot, name, depth, id);
    switch (shape.kind) {
      case 'string':
        return literal(this.unused(want, plausibleTexts(name)), slot);
      case 'number':
        return literal(this.unused(want, plausibleNumbers(name)), slot);
      case 'bigint':
        return literal(BigInt(Math.ceil(this.unused(want, plausibleNumbers(name)))), slot);
      case 'boolean':
        return literal(!isUnusual(name), slot);
      case 'branded':
        return this.ofShape(shape.base, { ...want, name: shape.name ?? name });
      case 'union':
        return this.ofShape(this.usualOption(shape.options, want), want);
      case 'array':
        return this.list(shape.element, want, shape.holdsOne);
      case 'set':
        return newGlobal('Set', [this.list(shape.element, { ...want, slot: COMMON.array })], slot);
      case 'map':
        return newGlobal('Map', [this.pairs(shape, want)], slot);
      case 'built-in':
        return shape.builtIn === 'Date'
          ? dateValue(this.unused(want, plausibleMoments(name)), slot)
          : builtInValue(shape.builtIn, slot);
      default:
        return super.ofShape(id, want);
    }
  }

  protected override object(id: ShapeId, shape: ObjectShape, want: Want): Value {
    // A type without a name is known by the place that holds it.
    const made = super.object(id, shape.name || isVerb(want.name) ? shape : { ...shape, name: want.name }, want);
    if (made.kind !== 'object' || shape.index === undefined || shape.members.length > 0) return made;
    const isText = /^(string|unknown)$/.test(this.shapes[shape.index]!.kind);
    // An untyped object gets what the code reads from it.
    const keys =
      shape.index === COMMON.unknown && (want.depth > 0 || want.isDependency || !shape.type)
        ? []
        : sampleKeys(want.name, isText).slice(0, Math.max(0, SPARSE_DEPTH - 1 - want.depth));
    const valueAt = (key: string, index: number): Value =>
      this.asAnother(index > 0, () =>
        this.make({ slot: shape.index!, name: isText ? key : singular(want.name), depth: want.depth + 1 }),
      );
    return { ...made, entries: keys.map((key, index) => ({ key, value: valueAt(key, index) })) };
  }

  /** All that is required or mentioned. A large or foreign type is left to get what the code reads. */
  protected override entriesFor(shape: ObjectShape, depth: number): Pick<ObjectValue, 'entries' | 'absent'> {
    const { members, role, local } = shape;
    const optional = members.filter((member) => member.optional && member.used);
    const isWhole =
      !isBuiltInPart(shape) ||
      (role === 'data' &&
        local &&
        !shape.nominal &&
        !shape.isEndless &&
        shape.unresolved.length === 0 &&
        members.length <= MOST_WHOLE_MEMBERS);
    const isLeftOut = ({ name, shape: type }: Member): boolean =>
      isUnusual(name) ||
      (depth >= SPARSE_DEPTH - 1 && !(shape.type === undefined && this.shapes[type]!.kind === 'unknown')) ||
      optional.length > MOST_OPTIONAL_MEMBERS ||
      optionOfKind(this.shapes, type, 'boolean') !== undefined;
    const absent = role === 'data' ? optional.filter(isLeftOut) : [];
    const isWanted = (member: Member): boolean => {
      if (member.optional) return local && member.used && !absent.includes(member);
      const isTelling = role === 'data' && member.name === 'id';
      return (
        isWhole ||
        isTelling ||
        (member.used && (member.kind === 'method' || (local && !shape.isEndless && depth < SPARSE_DEPTH - 1)))
      );
    };
    const entries = members
      .filter(isWanted)
      .map((member) => ({ key: member.name, value: this.forMember(shape, member, depth + 1) }));
    return { entries, ...(absent.length > 0 && { absent: absent.map(({ name }) => name) }) };
  }

  override forMember(owner: ObjectShape, member: Member, depth: number): Value {
    const asked = this.isAnother ? undefined : this.asked.get(member.name);
    const repeated = asked === undefined ? undefined : valueIn(this.shapes, member.shape, asked);
    const isTool = owner.role === 'data' && member.kind === 'method' && isAlgorithmsTool(member.name);
    return (
      repeated ??
      (isTool ? pureFunctions(this.shapes, member.shape, member.name)[0] : undefined) ??
      this.asAnother(OF_ANOTHER.test(member.name), () => super.forMember(owner, member, depth))
    );
  }

  private usualOption(options: readonly ShapeId[], { name, depth, examples }: Want): ShapeId {
    const find = (isIt: (shape: Shape) => boolean): ShapeId | undefined =>
      options.find((option) => isIt(this.shapes[option]!));
    const isOff = isUnusual(name) || depth >= SPARSE_DEPTH;
    const isUsual = (shape: Shape): boolean =>
      !isNullish(shape) &&
      !isUnusual(String(shape.kind === 'literal' || shape.kind === 'constant' ? shape.value : (shape.name ?? '')));
    return (
      (isOff ? find(isNullish) : undefined) ??
      find((shape) => shape.kind === 'literal' && shape.value === examples?.[0] && !isNullish(shape)) ??
      find((shape) => shape.kind === likelyKind(name) && shape.kind !== 'string') ??
      find(isUsual) ??
      find((shape) => !isNullish(shape)) ??
      options[0]!
    );
  }

  private list(element: ShapeId, { slot, name, depth }: Want, holdsOne = false): Value {
    const echoed = this.echoOfAsked(element, { slot: element, name: singular(name), depth: depth + 1 });
    if (echoed) return { kind: 'array', items: echoed, element, slot };
    const isShort =
      depth >= SPARSE_DEPTH - 1 || ((this.shapes[element] as ObjectShape).role === 'collaborator' && depth > 1);
    const isPrimitive = /^(string|number)$/.test(this.shapes[element]!.kind);
    const count = isShort || holdsOne ? 1 : 2 + Number(depth < 2 && (this.sorts || (isPrimitive && depth === 0)));
    const items = this.items(depth >= SPARSE_DEPTH || (isUnusual(name) && depth > 0) ? 0 : count, {
      slot: element,
      name: singular(name),
      depth: depth + 1,
    });
    // Samples of texts and dates come in order, so that a list of them would look sorted.
    const isInOrder = items.length === 3 && this.sorts && this.shapes[element]!.kind !== 'number';
    return { kind: 'array', items: isInOrder ? [items[1]!, items[2]!, items[0]!] : items, element, slot };
  }

  /** The list that answers a list of keys holds those keys, or a record for each. */
  private echoOfAsked(element: ShapeId, want: Want): Value[] | undefined {
    const [keys, asked] = [this.askedAll.splice(0), this.asked];
    const hasId = optionOfKind(this.shapes, element, 'object')?.members.some(({ name }) => name === 'id');
    const items = keys.map((key) => {
      this.asked = new Map([...asked, ['id', key]]);
      return hasId ? this.make(want) : valueIn(this.shapes, element, key);
    });
    this.asked = asked;
    return items.length > 0 && items.every((item) => item !== undefined) ? items : undefined;
  }

  private pairs({ key, element }: Shape & { kind: 'map' }, { name, depth }: Want): Value {
    const keys = this.items(depth >= SPARSE_DEPTH ? 0 : 2, { slot: key, name: 'key', depth: depth + 1 });
    const values = this.items(keys.length, { slot: element, name: singular(name), depth: depth + 1 });
    const items = keys.map((each, index): Value => ({
      kind: 'array',
      items: [each, values[index]!],
      slot: COMMON.array,
    }));
    return { kind: 'array', items, slot: COMMON.array };
  }

  private items(count: number, want: Want): Value[] {
    const options = optionsOf(this.shapes, want.slot).filter((option) => !isNullish(this.shapes[option]!));
    const item = (index: number): Value =>
      options.length > 1 ? this.identified(this.ofShape(options[index % options.length]!, want)) : this.make(want);
    return Array.from({ length: count }, (_, index) => this.asAnother(index > 0, () => item(index)));
  }

  private asAnother(isAnother: boolean, make: () => Value): Value {
    const was = this.isAnother;
    this.isAnother ||= isAnother;
    const value = make();
    this.isAnother = was;
    return value;
  }

  private unused<Sample extends string | number>({ name, examples = [] }: Want, samples: readonly Sample[]): Sample {
    const inScenario = (): Primitive[] =>
      descendants(this.scenario ? valuesOf(this.scenario) : []).map((value) => primitiveOf(this.shapes, value)?.value);
    const held = (this.held ??= new Set(inScenario()));
    const shown = examples.filter(
      (each): each is Sample => typeof each === typeof samples[0] && each !== '' && each !== 0 && each !== 1,
    );
    const all = [...shown, ...samples];
    const isShared = identifies(name) && !this.isAnother && typeof all[0] === 'string';
    const sample = (isShared ? all[0] : all.find((each) => !held.has(each))) ?? all[0]!;
    held.add(sample);
    return sample;
  }
}

/** The primitives that a mock is called with, under the names of its parameters and of the keys that hold them. */
function askedIn(args: readonly unknown[], signature: Signature | undefined, method: string): Map<string, Primitive> {
  const named = (value: unknown, name: string, depth: number): [string, Primitive][] => {
    if (typeof value === 'string' || typeof value === 'number') return [[name, value]];
    const isData = isObject(value) && !Array.isArray(value) && !isProxy(value) && depth < 2;
    return isData ? Object.keys(value).flatMap((key) => named(ownValue(value, key), key, depth + 1)) : [];
  };
  const by = /By([A-Z][a-z]+(?:Id)?)$/.exec(method)?.[1];
  const all = args.flatMap((value, index) =>
    named(value, (index === 0 && by && variableName(by)) || (signature?.parameters[index]?.name ?? ''), 0),
  );
  const [first] = all;
  const isOwnId =
    first &&
    !by &&
    args.length === 1 &&
    typeof args[0] !== 'object' &&
    identifies(first[0]) &&
    !/(By|For|Of)[A-Z]?/.test(method);
  return new Map([...(isOwnId ? [['id', first[1]] as const] : []), ...all]);
}

/** The first list of ids among the arguments of a call. */
function listAskedIn(args: readonly unknown[], signature: Signature | undefined, method: string): Primitive[] {
  const listsIn = (value: unknown, name: string, depth: number): unknown[][] => {
    if (Array.isArray(value)) return identifies(singular(name)) ? [value] : [];
    const isData = isObject(value) && !isProxy(value) && depth < 3;
    return isData
      ? Object.keys(value).flatMap((key) => listsIn(ownValue(value, key), /^\$?in$/.test(key) ? name : key, depth + 1))
      : [];
  };
  const [list = []] = args.flatMap((value, index) => listsIn(value, signature?.parameters[index]?.name ?? method, 0));
  return list.filter((item) => typeof item === 'string' || typeof item === 'number');
}

/** Gives a scenario's doubles ordinary members and answers. What is looked up or stored comes back under the key that was given. */
export class PlausibleFiller extends LazyFiller {
  constructor(
    private readonly plausible: PlausibleMaker,
    private readonly scenario: Scenario,
  ) {
    super(plausible);
  }

  override entry(object: ObjectValue, key: string): Value | undefined {
    return fitted(object, key, super.entry(object, key));
  }

  override entryValue(shape: ObjectShape, key: string, surely: boolean, depth?: number): Value | undefined {
    const isOptional = isOptionalKey(shape, key) ?? shape.role !== 'collaborator';
    // An optional member that the source never mentions is left out, even if a library reads it.
    const isMentioned =
      shape.members.find(({ name }) => name === key)?.used ?? shape.members.length + shape.unresolved.length === 0;
    const isOff = isOptional && !surely && (isUnusual(key) || !isMentioned || (depth ?? 0) >= SPARSE_DEPTH);
    return isOff ? undefined : super.entryValue(shape, key, surely, depth);
  }

  override behavior(mock: MockValue, name: string, args: unknown[], atSite?: Signature): Behavior | undefined {
    const { plausible } = this;
    const owner = descendants(valuesOf(this.scenario)).find(
      (value) => value.kind === 'object' && value.entries.some((entry) => entry.value === mock),
    );
    if (owner?.kind === 'object') this.owners.set(mock, owner);
    const signature = atSite ?? (plausible.shapes[mock.shape] as FunctionShape).signatures[0];
    const isIgnored = (plausible.shapes[mock.shape] as FunctionShape).signatures.every(
      ({ site, returns }) => site?.isUnread && plausible.shapes[returns]!.kind === 'unknown',
    );
    if (isIgnored && mock.slot !== COMMON.void && !args.some((argument) => typeof argument === 'function'))
      return undefined;
    if (looksUp(name) || storesRecord(name)) plausible.asked = askedIn(args, signature, name);
    if (looksUp(name) && !/(By|For)(?!Ids$)[A-Z]/.test(name)) plausible.askedAll = listAskedIn(args, signature, name);
    const behavior = super.behavior(mock, name, args, atSite);
    [plausible.asked, plausible.askedAll] = [new Map<string, Primitive>(), []];
    return behavior;
  }
}
