import type { TestCase } from '../../../model/scenario';
import { isNullish, optionsOf, type Shapes } from '../../../model/shape';
import { descendants, fingerprint, type Value } from '../../../model/value';
import type { SetUpContext } from '../../../render/kind-printer';
import type { Scope } from '../../../render/values/scope';
import { access } from '../../../render/values/syntax';
import type { ValuePrinter } from '../../../render/values/value-printer';
import type { View } from '../model/view';
import { argumentsOf, entriesOf, inputsOf } from '../model/view-test';

const FEWEST_TESTS = 2;

function isDataWithList(value: Value): boolean {
  const parts = descendants([value]);
  return (
    parts.some((part) => part.kind === 'array' && part.items.length > 1) &&
    parts.every(({ kind }) => kind !== 'mock' && kind !== 'same')
  );
}

function placesIn({ form, signature, inputs }: View, { scenario }: TestCase): [name: string, value: Value][] {
  const args = argumentsOf(scenario);
  const given = [...inputsOf(scenario)].filter(([key]) => inputs.some(({ name }) => name === key));
  if (form === 'component') return [...entriesOf(args[0]), ...given];
  return [...args.map((value, index): [string, Value] => [signature.parameters[index + 1]!.name, value]), ...given];
}

/** Lets an assertion name a part of a constant by its path. */
function nameParts(values: ValuePrinter, value: Value, path: string, mark: string): void {
  values.setName(value.id, path);
  if (value.kind === 'array') value.items.forEach((item, at) => nameParts(values, item, `${path}[${at}]${mark}`, mark));
  for (const [key, inner] of entriesOf(value)) nameParts(values, inner, access(path, key), mark);
}

/** The lists that several tests hand to the subject or its providers alike, each as one constant. */
export class SharedLists {
  private readonly constants: { name: string; uses: Value[] }[] = [];

  constructor(
    view: View,
    private readonly shapes: Shapes,
    tests: readonly TestCase[],
    scope: Scope,
  ) {
    const places = tests.flatMap((test) => placesIn(view, test)).filter(([, value]) => isDataWithList(value));
    for (const name of new Set(places.map(([each]) => each))) {
      const all = places.flatMap(([each, value]) => (each === name ? [value] : []));
      const uses = all.filter((value) => fingerprint(value) === fingerprint(all[0]));
      if (uses.length >= FEWEST_TESTS && this.typeOf(all[0]!)) this.constants.push({ name: scope.declare(name), uses });
    }
  }

  declarations({ values, dialect: { imports } }: SetUpContext): string[] {
    return this.constants.map(({ name, uses }) => {
      const value = uses[0]!;
      const type = (): string => imports.type(this.typeOf(value)!);
      const text = values.marked(value, values.cast(value, values.inner(value, name), { name, type }));
      return `const ${name}${imports.typed ? `: ${type()}` : ''} = ${text};`;
    });
  }

  /** The constant that holds a value, if one does. */
  nameOf(value: Value, values: ValuePrinter, isTyped: boolean): string | undefined {
    const name = this.constants.find(({ uses }) => uses.includes(value))?.name;
    if (name) nameParts(values, value, name, isTyped ? '!' : '');
    return name;
  }

  private typeOf(value: Value): Shapes[number]['type'] {
    const present = optionsOf(this.shapes, value.slot).filter((option) => !isNullish(this.shapes[option]!));
    const shape = this.shapes[present.length === 1 ? present[0]! : value.slot]!;
    return shape.kind === 'unknown' ? ['unknown[]'] : shape.type;
  }
}
