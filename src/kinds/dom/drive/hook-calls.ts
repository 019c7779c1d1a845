import {
  allows,
  arityOf,
  isNullish,
  optionsOf,
  type Parameter,
  type Primitive,
  type Shapes,
} from '../../../model/subject/shape';
import { valuesOf, type Expected } from '../../../model/test/scenario';
import { descendants, fingerprint, literal, type Value } from '../../../model/test/value';
import { wordsOf } from '../../../model/words/names';
import type { Search } from '../../../search/search';
import { cloneValue } from '../../../search/values/slots';
import type { HookFunction, View } from '../model/view';
import { actionsOf, entriesOf, inputsOf } from '../model/view-test';
import { partsOfExpected } from './facts';
import type { Inputs } from './inputs';
import { CHOSEN_ITEM } from './lists';
import { stepOf, type Move } from './move';
import type { Run } from './stage';

const MOST_OPTIONS = 4;
const MOST_ITEMS = 3;
const MOST_OPTIONAL = 4;

/** A value in the place of one argument. */
type Chosen = [index: number, value: Value];

/** As much of an observed value as an argument could be compared with. */
function valueOf(expected: Expected): Value[] {
  if (expected.kind === 'literal') return [literal(expected.value)];
  if (expected.kind !== 'object') return [];
  const entries = expected.entries.flatMap(([key, inner]) => valueOf(inner).map((value) => ({ key, value })));
  return [{ kind: 'object', shape: 0, slot: 0, entries }];
}

/** Lists the calls of a hook's functions: with new values, with each option, and with the items that the hook has. */
export class HookCalls {
  private readonly shapes: Shapes;
  private readonly observed: Expected[];

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
    private readonly run: Run,
  ) {
    this.shapes = search.file.shapes;
    this.observed = [...run.frame.values()].flatMap((fact) =>
      'check' in fact && fact.check.observation.at !== 'calls' ? partsOfExpected(fact.check.expected) : [],
    );
  }

  list(): Move[] {
    return this.view.functions.flatMap((each) => {
      const arity = arityOf(each.signature);
      const optional = each.signature.parameters.slice(arity, arity + MOST_OPTIONAL).filter(({ rest }) => !rest);
      const fuller = optional.flatMap(({ name }, at) => {
        const condition = { topic: { name, sort: 'value' }, state: { is: 'given' } } as const;
        return this.callsOf(each, arity + at + 1)
          .filter((move) => !move.condition && !move.isSpare)
          .map((move) => ({ ...move, condition: move.isOption ? undefined : condition }));
      });
      return [...this.callsOf(each, arity), ...fuller];
    });
  }

  /** Of the optional arguments, only the last is given. */
  private callsOf({ path, signature, assigns }: HookFunction, count: number): Move[] {
    const parameters = signature.parameters.slice(0, count);
    const isSkipped = (index: number): boolean => index >= arityOf(signature) && index < count - 1;
    const current = this.observed.flatMap((each) => (each.kind === 'literal' ? [each.value] : []));
    const move = (options: Chosen[], items: Chosen[] = []): Move => ({
      deed: fingerprint([path, options]),
      isOption: options.length > 0,
      isOnItem: items.length > 0,
      make: (taken) => {
        const chosen = new Map([...options, ...items].map(([index, value]) => [index, this.copyOf(value)]));
        const avoided = new Set<Primitive>([...taken, ...current]);
        const args = parameters.map(({ shape, name, examples }, at) =>
          isSkipped(at) ? literal(examples?.[0], shape) : (chosen.get(at) ?? this.inputs.fresh(shape, name, avoided)),
        );
        return [stepOf(this.search, { does: 'call', path, assigns }, args, signature)];
      },
    });
    const optioned = parameters.flatMap((parameter, index) =>
      (isSkipped(index) ? [] : this.optionsFor(parameter)).map((value): Chosen[] => [[index, value]]),
    );
    const [first] = parameters;
    const { items, isNamed } = this.itemsFor(
      first && !isSkipped(0) && this.optionsFor(first).length === 0 ? first : undefined,
    );
    const topic = { name: first?.name ?? '', sort: 'value' } as const;
    return (optioned.length > 0 ? optioned : [[]]).flatMap((options, turn) => {
      const known = items.map((item, place): Move => ({
        ...move(options, [[0, item]]),
        condition: isNamed ? undefined : { topic, state: { is: 'known' } },
        isSpare: place > 0,
      }));
      if (!isNamed) return [move(options), ...known.slice(0, 1)];
      return turn > 0 ? known : [...known, { ...move(options), condition: { topic, state: { is: 'unknown' } } }];
    });
  }

  private copyOf(value: Value): Value {
    const copy = cloneValue(value);
    for (const part of descendants([copy])) part.id = undefined;
    return this.search.maker.identified(copy);
  }

  /** Both booleans, or each of a union of literals. */
  private optionsFor({ shape, name }: Parameter): Value[] {
    const options = optionsOf(this.shapes, shape).filter((option) => !isNullish(this.shapes[option]!));
    if (options.length === 0) return [];
    if (!options.every((option) => /^(boolean|literal|constant)$/.test(this.shapes[option]!.kind))) return [];
    return this.inputs
      .alternatives(shape, (option) => this.inputs.make(shape, name, option))
      .filter((value) => value.kind !== 'literal' || value.value !== undefined)
      .slice(0, MOST_OPTIONS);
  }

  /**
   * What the lists that the hook was given, or returns, have for a parameter: the chosen item first. It `isNamed` where
   * the parameter names a member of the items, as an id does.
   */
  private itemsFor(parameter: Parameter | undefined): { items: Value[]; isNamed: boolean } {
    if (!parameter) return { items: [], isNamed: false };
    const { scenario } = this.run;
    const { name, shape } = parameter;
    // A record has no order to observe, but the calls that filled it had one.
    const earlier = actionsOf(scenario).flatMap(({ args, signature }) =>
      args.filter((_, at) => signature.parameters[at]?.name === name),
    );
    const lists = [
      ...this.observed.flatMap((each) => (each.kind === 'array' ? [each.items.flatMap(valueOf)] : [])),
      ...descendants(valuesOf(scenario)).flatMap((each) => (each.kind === 'array' ? [each.items] : [])),
      earlier.length > CHOSEN_ITEM ? earlier : [],
    ];
    const fits = (value: Value | undefined): value is Value =>
      value?.kind === 'literal'
        ? allows(this.shapes, shape, value.value)
        : value?.kind === 'object' && optionsOf(this.shapes, shape).includes(value.shape);
    const memberOf = (item: Value): Value | undefined =>
      entriesOf(item).get(name) ?? entriesOf(item).get(wordsOf(name).at(-1) ?? '');
    const longest = (all: Value[][]): Value[] => all.toSorted((a, b) => b.length - a.length)[0] ?? [];
    // A store may hold one record apart, such as the current one.
    const own = this.view.stores.find(({ isSubject }) => isSubject);
    const records = [...entriesOf(own && inputsOf(scenario).get(own.input)).values()];
    const members = longest([...lists, records].map((list) => list.map(memberOf).filter(fits)));
    const found = members.length > 0 ? members : longest(lists.map((list) => list.filter(fits)));
    const ordered = [...found.slice(CHOSEN_ITEM, MOST_ITEMS), ...found.slice(0, CHOSEN_ITEM)];
    return { items: ordered.map((item) => ({ ...item, slot: shape })), isNamed: members.length > 0 };
  }
}
