import {
  allows,
  arityOf,
  COMMON,
  isNullish,
  isOptionalKey,
  optionsOf,
  type ObjectShape,
  type Primitive,
  type Shape,
  type ShapeId,
  type Shapes,
} from '../../model/subject/shape';
import { originOf, type Scenario } from '../../model/test/scenario';
import { fingerprint, literal, type ObjectValue, type Value } from '../../model/test/value';
import { qualifiedName } from '../../model/words/samples';
import type { Hint } from '../../runtime/explore/hints';
import type { Case } from '../case';
import type { Search } from '../search';
import { LazyFiller } from '../values/filler';
import { keyedSteps, valueIn, type Input } from '../values/inputs';
import { cloneScenario, cloneValue } from '../values/slots';
import type { Want } from '../values/value-maker';
import { liveInputs, wantOf, withInput, type Move } from './move';
import { settingMoves, variableMoves } from './setting-moves';

const MOST_OPTIONS = 12;
const MOST_MISSED = 4;

type Offer = [value: Value, sort: Move['sort']];

function withEntry(object: ObjectValue, key: string, value: Value | undefined): ObjectValue {
  const [entries, absent] = [
    object.entries.filter((entry) => entry.key !== key),
    object.absent?.filter((each) => each !== key) ?? [],
  ];
  return value
    ? { ...object, entries: [...entries, { key, value }], absent }
    : { ...object, entries, absent: [...absent, key] };
}

/** Lists the changes that a scenario's types suggest, whatever its code does. */
class TypeMoves {
  private readonly shapes: Shapes;
  /** What the code compared any value with, and what a missing one. */
  private readonly wanted: ReadonlySet<unknown>;
  private readonly missed: readonly string[];

  constructor(
    private readonly search: Search,
    private readonly scenario: Scenario,
    hints: readonly Hint[],
  ) {
    const compared = hints.filter(({ as }) => as === 'value');
    const missed = compared.flatMap(({ seen, wanted }) =>
      (seen ?? null) === null && typeof wanted === 'string' ? wanted : [],
    );
    this.missed = [...new Set(missed)].slice(0, MOST_MISSED);
    this.wanted = new Set(compared.map(({ wanted }) => wanted));
    this.shapes = search.file.shapes;
  }

  offersFor(input: Input): Offer[] {
    const { value } = input;
    const own = (): Offer[] => {
      if (value.kind === 'object') return this.ofMembers(value);
      if (value.kind === 'array') return this.ofList(value);
      if (value.kind !== 'literal') return [];
      if (typeof value.value === 'boolean')
        return allows(this.shapes, value.slot, !value.value) ? [[literal(!value.value, value.slot), 'option']] : [];
      const empty = typeof value.value === 'string' ? '' : 0;
      return value.value && allows(this.shapes, value.slot, empty) ? [[literal(empty, value.slot), 'edge']] : [];
    };
    return input.path[0]!.by === 'import' && input.path.length === 1 ? [] : [...this.ofOptions(input), ...own()];
  }

  /** The next arguments that a call leaves out, one at a time, and the call without its last. */
  *ofArguments(): Generator<Move> {
    for (const [index, { step, role }] of [...keyedSteps(this.scenario).entries()].toReversed()) {
      if (!('signature' in step) || (role === 'earlier' && step !== originOf(this.scenario))) continue;
      const withArguments = (args: Value[], sort: Move['sort']): Move => {
        const scenario = cloneScenario(this.scenario);
        scenario.steps[index]!.args = args.map(cloneValue);
        return { scenario, sort };
      };
      const left = step.signature.parameters.slice(step.args.length);
      for (const [at, parameter] of left.entries()) {
        const skipped = left.slice(0, at).map(({ shape }) => literal(undefined, shape));
        const want = {
          slot: parameter.shape,
          name: parameter.name,
          depth: 0,
          examples: parameter.examples,
          isDependency: role === 'construction',
        };
        for (const value of this.waysToGive(want)) yield withArguments([...step.args, ...skipped, value], 'option');
      }
      if (step.args.length > arityOf(step.signature)) yield withArguments(step.args.slice(0, -1), 'edge');
    }
  }

  /** Values for an input that is left out so far. An object of options gets one of them at a time. */
  private waysToGive(want: Want): Value[] {
    const values = this.valuesOf(want).filter((value) => value.kind !== 'literal' || (value.value ?? null) !== null);
    return values.flatMap((value) => {
      const shape = value.kind === 'object' ? (this.shapes[value.shape] as ObjectShape) : undefined;
      if (
        value.kind !== 'object' ||
        want.depth > 0 ||
        !shape?.members.length ||
        !shape.members.every(({ optional }) => optional)
      )
        return [value];
      const bare = { ...value, entries: [], absent: shape.members.map(({ name }) => name) };
      const single = this.ofMembers(bare).map(([each]) => each);
      return [...single, ...(single.length === 0 || value.entries.length > 1 ? [value] : [])];
    });
  }

  /** One value for each option of a type, with both for a flag. */
  private valuesOf(want: Want): Value[] {
    const isTemplate = (option: ShapeId): boolean => this.shapes[option]!.kind === 'template';
    const options = optionsOf(this.shapes, want.slot).filter(
      (option, index, all) =>
        isNullish(this.shapes[option]!) ||
        this.wanted.has((this.shapes[option] as Shape & { value?: Primitive }).value ?? NaN) ||
        (index < MOST_OPTIONS && (!isTemplate(option) || option === all.find(isTemplate))),
    );
    return options.flatMap((option) => {
      const maker = this.search.plausible(this.scenario);
      const value = maker.identified(maker.ofShape(option, want));
      return value.kind === 'literal' && this.shapes[option]!.kind === 'boolean'
        ? [literal(true, want.slot), literal(false, want.slot)]
        : [value];
    });
  }

  private ofOptions(input: Input): Offer[] {
    const { value } = input;
    const { shapes } = this;
    const isOther = (other: Value): boolean => {
      if (other.kind !== value.kind) return true;
      if (other.kind === 'literal' && value.kind === 'literal')
        return (
          typeof other.value !== typeof value.value ||
          (other.value !== value.value &&
            optionsOf(shapes, value.slot).some(
              (each) => (shapes[each] as Shape & { value?: Primitive }).value === other.value,
            ))
        );
      return 'shape' in other && 'shape' in value
        ? other.shape !== value.shape
        : other.kind === 'reference' && fingerprint(other) !== fingerprint(value);
    };
    const options = optionsOf(shapes, value.slot).length > 1 ? this.valuesOf(wantOf(input)).filter(isOther) : [];
    // Without strict types anything may be missing, though a dependency hardly is.
    const isLoose =
      (this.search.file.typing !== 'strict' || shapes[value.slot]!.kind === 'unknown') &&
      value.kind !== 'mock' &&
      !wantOf(input).isDependency;
    const missing = isLoose ? [literal(input.path.at(-1)!.by === 'answer' ? null : undefined, value.slot)] : [];
    return [...options, ...missing].map((other) => [
      other,
      other.kind === 'literal' && (other.value ?? null) === null ? 'edge' : 'option',
    ]);
  }

  private ofMembers(object: ObjectValue): Offer[] {
    const shape = this.shapes[object.shape] as ObjectShape;
    const isGiven = (key: string): boolean => object.entries.some((entry) => entry.key === key);
    const keys = new Set([
      ...shape.members.filter(({ optional, used }) => optional && used).map(({ name }) => name),
      ...(object.absent ?? []),
    ]);
    const added = [...keys]
      .filter((key) => !isGiven(key))
      .flatMap((key) => {
        const member = shape.members.find(({ name }) => name === key);
        const maker = this.search.plausible(this.scenario);
        const values =
          member && member.kind !== 'method'
            ? this.waysToGive({
                slot: member.shape,
                name: qualifiedName(shape.name, key),
                depth: 1,
                examples: member.examples,
              })
            : [new LazyFiller(maker).entryValue(shape, key, true)].filter((value) => value !== undefined);
        const asked = this.missed.flatMap(
          (each) => valueIn(this.shapes, member?.shape ?? shape.index ?? COMMON.unknown, each) ?? [],
        );
        return [
          ...asked.map((value): Offer => [withEntry(object, key, value), 'ordinary']),
          ...values.map((value): Offer => [withEntry(object, key, value), 'option']),
        ];
      });
    const removed = object.entries.filter(({ key }) => isOptionalKey(shape, key) ?? shape.role === 'data');
    const isTable = shape.members.length === 0 && removed.length > 1;
    return [
      ...added,
      ...(isTable ? [[{ ...object, entries: [], absent: removed.map(({ key }) => key) }, 'edge'] satisfies Offer] : []),
      ...removed.map(({ key }): Offer => [withEntry(object, key, undefined), 'edge']),
    ];
  }

  private ofList(list: Value & { kind: 'array' }): Offer[] {
    const { items, element } = list;
    if (element === undefined && !(items.length > 0 && items.every(({ kind }) => kind === 'array'))) return [];
    if (items.length === 0)
      return [
        [
          {
            ...list,
            items: [this.search.plausible(this.scenario).another({ slot: element!, name: 'item', depth: 1 })],
          },
          'option',
        ],
      ];
    return [
      [{ ...list, items: [] }, 'edge'],
      ...(items.length > 1 ? [[{ ...list, items: items.slice(0, 1) }, 'edge'] satisfies Offer] : []),
    ];
  }
}

/** Each flag turned, each other option of a union, each optional input given or left out, and each text and list empty. */
export function* typeMoves(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  const moves = new TypeMoves(search, from.scenario, from.execution.hints);
  for (const input of liveInputs(shapes, from))
    for (const [value, sort] of moves.offersFor(input))
      yield { scenario: withInput(shapes, from.scenario, input, value), sort };
  yield* moves.ofArguments();
  yield* variableMoves(search, from);
  yield* settingMoves(search, from);
}
