import type { Shapes } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { isRecordWithMethods } from '../../model/test/doubles';
import type { Check } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import {
  childrenOf,
  descendants,
  fingerprint,
  leavesIn,
  timeOf,
  type Entry,
  type MockValue,
  type Value,
} from '../../model/test/value';
import { plural, shortNameOf } from '../../model/words/names';
import { dataIn, typeTextOf, type NamedData } from '../values/data-values';
import type { Scope } from '../values/scope';
import { referencedIds } from './shared-doubles';

const FEWEST_LEAVES = 3;

/** Data that several tests use as it is, or with a few changes. */
export interface Example {
  model: Value;
  wishes: string[];
  name?: string;
  /** The `describe` blocks around all its users, by their titles. */
  block: string[];
  users: Set<Value>;
  /** The code may change it, so each test gets it anew. */
  isRenewed: boolean;
  /** Its declaration gives it its type, so that it needs no cast where it is used. */
  isTyped: boolean;
}

/** How many leaves of a value a copy of `model` would supply. */
export function likeness(value: Value, model: Value): number {
  if (fingerprint(value) === fingerprint(model)) return leavesIn(value);
  if (value.kind === 'array' && model.kind === 'array' && value.element === model.element)
    return value.items.reduce(
      (sum, item) =>
        sum + (item.kind === 'object' ? Math.max(0, ...model.items.map((each) => likeness(item, each))) : 0),
      0,
    );
  if (value.kind !== 'object' || model.kind !== 'object' || value.shape !== model.shape) return 0;
  const own = new Map(value.entries.map((entry) => [entry.key, entry.value]));
  const isKept = ({ key, value: old }: Entry): boolean =>
    own.has(key) && fingerprint(own.get(key)) === fingerprint(old);
  if (!model.entries.every(({ key }) => own.has(key))) return 0;
  const shared = model.entries.reduce((sum, entry) => sum + likeness(own.get(entry.key)!, entry.value), 0);
  return shared * 2 >= leavesIn(value) || model.entries.filter(isKept).length > 1 ? shared : 0;
}

function wishesFor(shapes: Shapes, { name, value }: NamedData): string[] {
  const element = value.kind === 'array' ? value.items[0] : value;
  const typeName =
    element && 'shape' in element && element.shape !== undefined ? shapes[element.shape]!.name : undefined;
  const noun =
    typeName && !/^(Required|Partial|Readonly|Omit|Pick|Record|Selectable)$/.test(typeName) && shortNameOf(typeName);
  const byType = noun ? [value.kind === 'array' ? plural(noun) : noun] : [];
  const isVague =
    name.length < 3 ||
    /^(result|value|other|arg)s?$/.test(name) ||
    (name === 'options' && !/Options|Config/.test(typeName ?? 'Options'));
  return isVague ? [...byType, name.replace(/^result$/, 'answer')] : [name, ...byType];
}

/**
 * Whether a value holds its test's change, as `{ ...voucher, usesLeft: 0 }` does. If the baseline is the user's own
 * test, such a value comes first, and would become the shared example.
 */
function holdsChange({ derivation }: TestCase, value: Value): boolean {
  const changes = derivation?.isOfWrittenTest ? [...derivation.context, ...derivation.changes] : [];
  const isIn = (to: Value): boolean =>
    descendants([value]).some((part) => part.slot === to.slot && fingerprint(part) === fingerprint(to));
  return changes.some((change) => change.of === 'input' && change.to !== undefined && isIn(change.to));
}

/** Finds the data that tests repeat. The first test to have it, mostly a baseline, supplies the example for the others. */
export class SharedData {
  private readonly examples: Example[] = [];
  private readonly byValue = new Map<Value, Example>();

  /** `sharesMocks` where a mock can be reached through a member that has the real type. */
  constructor(
    { shapes, subjects, typing }: SubjectFile,
    titled: readonly { test: TestCase; titles: string[] }[],
    sharesMocks: boolean,
  ) {
    const all: Example[] = [];
    const uses = titled.map((each) => ({ ...each, taken: new Set<Example>() }));
    const turns = [false, true].flatMap((takesChanged) => uses.map((each) => ({ ...each, takesChanged })));
    for (const { test, titles, taken, takesChanged } of turns) {
      const referenced = referencedIds(test);
      const isRead = ({ observation }: Check): boolean => observation.at === 'value' && !observation.unchanged;
      const isIdle = ({ id, behaviors }: MockValue): boolean => behaviors.length === 0 && !referenced.has(id!);
      const { kind } = subjects[test.scenario.subject]!;
      // A record is not shared if the test refers to something that one of its mocks returns, as no name would lead
      // there.
      const hidesReferenced = (part: Value): boolean =>
        part.kind === 'mock' && descendants(childrenOf(part)).some(({ id }) => referenced.has(id!));
      const isRecord = (value: Value): boolean =>
        sharesMocks && !kind && isRecordWithMethods(shapes, value) && !descendants([value]).some(hidesReferenced);
      for (const data of dataIn(shapes, test.scenario, kind?.findsOwnSteps, isIdle, isRecord)) {
        const { value } = data;
        if (holdsChange(test, value) !== takesChanged) continue;
        // An item would go by its place in the very list that the code has changed.
        const losesItems = (part: Value): boolean =>
          part.kind === 'array' &&
          test.changedInputs?.includes(part.id!) === true &&
          descendants(part.items).some(({ id }) => referenced.has(id!));
        if (descendants([value]).some(losesItems)) continue;
        // A second small object of one type would get a name such as `otherItem`, far from where it is used.
        const isWorthName =
          referenced.has(value.id!) &&
          (timeOf(value) !== undefined ||
            (value.kind === 'object' &&
              !all.some(({ model }) => model.kind === 'object' && model.shape === value.shape)));
        if (
          !/^(object|array|call)$/.test(value.kind) ||
          (leavesIn(value) < FEWEST_LEAVES &&
            !isWorthName &&
            !all.some((each) => !taken.has(each) && fingerprint(each.model) === fingerprint(value)))
        )
          continue;
        const isRenewed =
          test.changedInputs?.includes(value.id!) ||
          test.checks.some(isRead) ||
          descendants([value]).some((part) =>
            part.kind === 'mock' ? !isIdle(part) : part.kind === 'call' && timeOf(part) === undefined,
          );
        // Two equal values of one test must not both be printed as `order`, which would make them one object.
        const isFree = (example: Example): boolean =>
          !taken.has(example) || fingerprint(example.model) !== fingerprint(value);
        const typeOf = (each: Value): unknown => ('shape' in each ? each.shape : each.kind === 'array' && each.element);
        const nearness = (example: Example): number =>
          typeOf(example.model) === typeOf(value) &&
          (example.block[0] === titles[0] || !(isRenewed || example.isRenewed))
            ? likeness(value, example.model) * (example.block[0] === titles[0] ? 1.01 : 1)
            : 0;
        const [nearest] = all
          .filter((each) => isFree(each) && nearness(each) > 0)
          .toSorted((a, b) => nearness(b) - nearness(a));
        const block = titles.slice(0, data.isOfConstruction ? 1 : -1);
        const isTyped = typeTextOf(shapes, value) !== undefined;
        const example = nearest ?? {
          model: value,
          wishes: wishesFor(shapes, data),
          block,
          users: new Set(),
          isRenewed: false,
          isTyped,
        };
        if (!nearest) all.push(example);
        if (fingerprint(example.model) === fingerprint(value)) taken.add(example);
        example.users.add(value);
        example.block = example.block.filter((_, depth) =>
          example.block.slice(0, depth + 1).every((title, at) => title === block[at]),
        );
        example.isRenewed ||= isRenewed;
      }
    }
    this.examples = all.filter(
      ({ users, isRenewed, isTyped }) => users.size > 1 && (isTyped || !isRenewed || typing === 'untyped'),
    );
    for (const example of this.examples) for (const user of example.users) this.byValue.set(user, example);
  }

  holds(value: Value): boolean {
    return this.byValue.has(value);
  }

  exampleFor(value: Value): (Example & { name: string }) | undefined {
    const example = this.byValue.get(value);
    return example?.name === undefined ? undefined : (example as Example & { name: string });
  }

  /** Names the examples of one `describe` block, or of the file, and returns them. */
  declareIn(block: readonly string[], scope: Scope): Example[] {
    const own = this.examples.filter((example) => JSON.stringify(example.block) === JSON.stringify(block));
    for (const example of own) example.name = scope.declare(...example.wishes);
    return own;
  }
}
