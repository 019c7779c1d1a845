import { capitalize } from '../../model/names';
import { lastName, type TypeText } from '../../model/reference';
import type { ObjectShape, ShapeId, Shapes } from '../../model/shape';
import { descendants, fingerprint, type Entry, type ObjectValue, type Value } from '../../model/value';
import { needsCast } from './completeness';
import type { Imports } from '../file/imports';
import type { Scope } from './scope';
import { printObject } from './syntax';

const FEWEST_USES = 3;
const FEWEST_DEFAULTS = 3;

export function mostCommon<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()].reduce((best, group) => (group.length > best.length ? group : best), []);
}

/** `Required<Settings>` is about settings. */
function subjectOfType(name: string, type: TypeText): string {
  const inner = type.find((part) => typeof part !== 'string' && lastName(part) !== name);
  return /^(Required|Partial|Readonly|Omit|Pick|Selectable)$/.test(name) && typeof inner === 'object'
    ? lastName(inner)
    : name;
}

function isAmong(entries: readonly Entry[], { key, value }: Entry): boolean {
  return entries.some((each) => each.key === key && fingerprint(each.value) === fingerprint(value));
}

/** Small functions that hold the data which many tests repeat, so that each test shows only what sets it apart. */
export class Builders {
  private readonly builders = new Map<ShapeId, { name: string; defaults: Entry[]; objects: Set<Value> }>();

  /** `isShared` tells the values that are fit to stand outside their test. */
  constructor(
    private readonly shapes: Shapes,
    values: readonly Value[],
    isShared: (value: Value) => boolean,
    scope: Scope,
  ) {
    const objects = descendants(values).filter(
      (value): value is ObjectValue => value.kind === 'object' && (shapes[value.shape] as ObjectShape).role === 'data',
    );
    for (const id of new Set(objects.map((object) => object.shape))) {
      const { name, type } = shapes[id]!;
      const group = objects.filter((object) => object.shape === id);
      if (!name || !type || group.length < FEWEST_USES) continue;
      const defaults = group[0]!.entries.flatMap(({ key }) => {
        const entries = group.flatMap((object) => object.entries.filter((entry) => entry.key === key));
        const [common] = mostCommon(
          entries.filter((entry) => descendants([entry.value]).every(isShared)),
          (entry) => fingerprint(entry.value),
        );
        return common && entries.length === group.length ? [common] : [];
      });
      // What needs a cast can stand in the builder, which casts its whole result, but cannot be passed to it.
      const isPassed = (entry: Entry): boolean =>
        !descendants([entry.value]).every(isShared) || !isAmong(defaults, entry);
      const built = group.filter(
        ({ entries }) => !entries.some((entry) => isPassed(entry) && needsCast(shapes, entry.value, () => undefined)),
      );
      if (defaults.length < FEWEST_DEFAULTS || built.length < FEWEST_USES) continue;
      this.builders.set(id, {
        name: scope.declare(`build${capitalize(subjectOfType(name, type).replace(/^I(?=[A-Z])/, ''))}`),
        defaults,
        objects: new Set(built),
      });
    }
  }

  covers(value: Value): boolean {
    return value.kind === 'object' && (this.builders.get(value.shape)?.objects.has(value) ?? false);
  }

  /** An entry that `isNamed` is passed even where it equals the default, since the test refers to it. */
  print(
    value: ObjectValue,
    printEntry: (entry: Entry) => [string, string],
    isNamed: (value: Value) => boolean,
  ): string | undefined {
    if (!this.covers(value)) return undefined;
    const { name, defaults } = this.builders.get(value.shape)!;
    const overrides = value.entries.filter(
      (entry) => descendants([entry.value]).some(isNamed) || !isAmong(defaults, entry),
    );
    return `${name}(${overrides.length > 0 ? printObject(overrides.map(printEntry)) : ''})`;
  }

  /** The builders that `body` calls. */
  declarations(body: string, imports: Imports, printEntry: (entry: Entry) => [string, string]): string[] {
    return [...this.builders]
      .filter(([, { name }]) => body.includes(`${name}(`))
      .map(([id, { name, defaults, objects }]) => {
        const result = `return ${printObject(defaults.map(printEntry)).replace(/ \}$/, ', ...overrides }')}`;
        if (!imports.typed) return `function ${name}(overrides = {}) {\n${result};\n}`;
        const type = imports.type(this.shapes[id]!.type!);
        const hasAllRequired = !needsCast(
          this.shapes,
          { ...([...objects][0] as ObjectValue), slot: id, entries: defaults },
          () => undefined,
        );
        return `function ${name}(overrides: Partial<${type}> = {}): ${type} {\n${result}${hasAllRequired ? '' : ` as ${type}`};\n}`;
      });
  }
}
