import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type Value } from '../../../model/test/value';
import type { SetUpContext, TestContext } from '../../../render/kind-printer';
import { referencedIds } from '../../../render/set-up/shared-doubles';
import { quote } from '../../../render/values/syntax';
import { UNREADABLE, type Store, type StoredItem, type View } from '../model/view';
import { entriesOf, inputsOf, type ViewTest } from '../model/view-test';

const FEWEST_TESTS = 2;

/** What a test puts under one key of storage or of a store. Only storage can be left without it. */
type Seed = { key: string } & ({ item: StoredItem; value: Value | undefined } | { store: Store; value: Value });

function seedsOf({ stored, stores }: View, { scenario, kindData }: TestCase): Seed[] {
  const given = inputsOf(scenario);
  return [
    ...stored.flatMap((item): Seed[] => {
      const key = (kindData as ViewTest | undefined)?.storageKeys?.[item.input];
      return key === undefined ? [] : [{ item, key, value: given.get(item.input) }];
    }),
    ...stores.flatMap((store) => [...entriesOf(given.get(store.input))].map(([key, value]) => ({ store, key, value }))),
  ];
}

function placeOf(seed: Seed): string {
  return `${('item' in seed ? seed.item : seed.store).input} ${seed.key}`;
}

function isSame(one: Seed, other: Seed): boolean {
  return placeOf(one) === placeOf(other) && fingerprint(one.value) === fingerprint(other.value);
}

type Context = Pick<TestContext, 'values' | 'dialect'>;

/** The statement that sets one member of a store's state. */
export type StatePrinter = (store: Store, key: string, value: Value, context: Context) => string;

function print(seed: Seed, context: Context, printState: StatePrinter): void {
  const { values } = context;
  if ('store' in seed) return void values.statements.push(printState(seed.store, seed.key, seed.value, context));
  const key = quote(seed.key);
  const { item, value } = seed;
  if (!value) return void values.statements.push(`${item.area}.removeItem(${key});`);
  const printed = values.print(value, { name: item.input });
  const isText = !item.isJson || (value.kind === 'literal' && value.value === UNREADABLE);
  values.statements.push(`${item.area}.setItem(${key}, ${isText ? printed : `JSON.stringify(${printed})`});`);
}

/** What storage and stores hold at the start. `beforeEach` puts in what the baseline has, and a test only what differs. */
export class Seeds {
  private readonly shared: Seed[];

  constructor(
    private readonly view: View,
    tests: readonly TestCase[],
    private readonly printState: StatePrinter,
  ) {
    const all = tests.map((test) => seedsOf(view, test));
    this.shared = (all[0] ?? []).filter((seed) => {
      const { length } = all.filter((own) => own.some((other) => isSame(seed, other)));
      const canBeReplaced = 'item' in seed || all.every((own) => own.some((other) => placeOf(other) === placeOf(seed)));
      return seed.value !== undefined && canBeReplaced && length >= FEWEST_TESTS && length * 3 > tests.length;
    });
  }

  statements(context: SetUpContext): string[] {
    for (const seed of this.shared) print(seed, context, this.printState);
    return context.values.statements.splice(0);
  }

  printOwn(context: TestContext): void {
    const named = referencedIds(context.test);
    for (const seed of seedsOf(this.view, context.test)) {
      const shared = this.shared.find((each) => placeOf(each) === placeOf(seed));
      const isNamed = descendants(seed.value ? [seed.value] : []).some(({ id }) => named.has(id!));
      // Printing it names its parts, and where the tests share the data that takes no statement.
      if (shared && isSame(shared, seed) && context.values.isExample(seed.value!))
        context.values.print(seed.value!, { name: seed.key });
      else if (shared ? isNamed || !isSame(shared, seed) : seed.value) print(seed, context, this.printState);
    }
  }
}
