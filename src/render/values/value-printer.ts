import { allows, parameterAt, streams, type Shape, type Shapes, type Signature } from '../../model/subject/shape';
import { dottedName } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import {
  childrenOf,
  descendants,
  fingerprint,
  isForbidden,
  type CallValue,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import { singular, variableName } from '../../model/words/names';
import type { Dialect } from '../dialects/dialect';
import type { Stubbing } from '../dialects/mock-dialect';
import type { Imports } from '../file/imports';
import type { Example, SharedData } from '../set-up/shared-data';
import { printAssembly } from './assemblies';
import { hasLiteralType, needsCast, objectShapeOf, shownEntries } from './completeness';
import { changedParts, nameOfCopy, printCopy, type CopyContext } from './copy-printer';
import { typeTextOf } from './data-values';
import { needsNoAnswer } from './idle-answers';
import { Marks } from './marks';
import { takesErrorItself } from './observables';
import { printOpened } from './openings';
import { printQuery } from './queries';
import type { Scope } from './scope';
import { printStubbing, type StubbingContext } from './stubbing-printer';
import { access, memberOfDouble, printCall, printDouble, printLiteral, printRegExp, quote } from './syntax';

/** A value that is longer than this gets a variable, so that the call which takes it stays readable. */
const LONGEST_INLINE = 60;

/** Where a value goes. */
export interface Place {
  /** What to call it, if it gets a variable. */
  name: string;
  /** The type of the place, derived from its surroundings, for when it has no name. Absent where the compiler takes anything. */
  type?: () => string;
  /** Give it a variable however short it is, with this comment after it. */
  declareWith?: string;
}

/** The variables that stand for inputs and expectations of a table's first row. */
export type Cells = ReadonlyMap<Value | Expected, string>;

export interface PrintOptions {
  /** The ids of values that something else refers to. */
  referenced?: ReadonlySet<number>;
  /** For values that the compiler refused: 1 casts to the named type, 2 to the derived one. */
  castLevels?: ReadonlyMap<Value, number>;
  /** Names for values, by id, that are better than `result`. */
  wishes?: ReadonlyMap<number, string>;
  /** The ids of steps whose result may be null or undefined, by its type. */
  optionalResults?: ReadonlySet<number>;
  /** What the test reads back after the code has assigned it. */
  writtenKeys?: readonly (readonly [id: number, key: string])[];
  cells?: Cells;
  marks?: Marks<object>;
  shared?: SharedData;
  /** The compiler doubts that a list has an item at an index. */
  checksIndexes?: boolean;
}

function streamMaker(imports: Imports): string {
  const signature = imports.typed ? '<Item>(items: Item[]): AsyncGenerator<Item>' : '(items)';
  return imports.helper('streamOf', (name) => `async function* ${name}${signature} {\nyield* items;\n}`);
}

/** Prints the values of one test. Those that need a variable are declared in `statements`. */
export class ValuePrinter {
  readonly statements: string[] = [];
  /** Whether something that is referred to elsewhere has been given a variable. */
  hasDeclaredReferenced = false;
  /** The mocks that are reached through an example, whose type knows nothing of them. */
  readonly mocksOfRealType = new Set<number>();
  private readonly names = new Map<number, string>();
  private readonly uncast = new Map<number, Value>();

  constructor(
    private readonly dialect: Dialect,
    private readonly shapes: Shapes,
    readonly scope: Scope,
    private readonly options: PrintOptions = {},
  ) {}

  nameOf(id: number): string {
    return this.names.get(id) ?? 'undefined';
  }

  setName(id: number | undefined, name: string): void {
    if (id !== undefined) this.names.set(id, name);
  }

  /** A mock's name where its own members are used, as in `.mock.calls`. */
  nameOfMock(id: number): string {
    const { imports } = this.dialect;
    if (!this.mocksOfRealType.has(id)) return this.nameOf(id);
    return `${imports.fromRunner(imports.project.runner.name === 'jest' ? 'jest' : 'vi')}.mocked(${this.nameOf(id)})`;
  }

  isReferenced(value: { id?: number }): boolean {
    return value.id !== undefined && (this.options.referenced?.has(value.id) ?? false);
  }

  /** An expression that the compiler accepts in the place. */
  print(value: Value, place: Place): string {
    const known = this.options.cells?.get(value);
    if (known !== undefined) return known;
    const example = this.options.shared?.exampleFor(value);
    if (example && (!this.isReferenced(value) || this.isExample(value)))
      return this.marked(value, this.cast(value, this.expression(value, place.name), place));
    if (value.kind === 'call' && (value.prepare?.length || value.awaits))
      return this.marked(value, this.cast(value, this.inner(value, place.name), place));
    const hasNamedMocks =
      value.kind === 'object' &&
      value.entries.some((entry) => entry.value.kind === 'mock' && this.isReferenced(entry.value));
    if (hasNamedMocks && (this.lacksType(value) || !place.type))
      return this.marked(value, this.cast(value, this.declareDouble(value, place.name), place));
    const text = this.expression(value, place.name);
    // A generic holder takes its type from its place, which a variable would hide.
    const staysInline = value.kind === 'literal' || value.kind === 'function' || this.isHolder(value);
    const isLong = !staysInline && Marks.strip(text).length > LONGEST_INLINE;
    if (!isLong && !this.isReferenced(value) && place.declareWith === undefined)
      return this.marked(value, this.cast(value, text, place));
    if (value.kind === 'mock')
      return this.marked(value, this.cast(value, this.declare(value, place.name, text, '', place.declareWith), place));
    const cast = this.cast(value, text, place);
    const name = this.declare(
      value,
      place.name,
      this.marked(value, cast),
      cast === text ? this.annotationIn(value, place) : '',
      place.declareWith,
    );
    if (cast !== text && value.id !== undefined) this.uncast.delete(value.id);
    return this.marked(value, name);
  }

  printArguments(
    args: readonly Value[],
    signature: Signature | undefined,
    parameters?: () => string,
    declareWith?: string,
  ): string[] {
    return args.map((value, index) => {
      const parameter = signature && parameterAt(signature, index);
      const name = parameter?.rest ? singular(parameter.name) : (parameter?.name ?? 'value');
      return this.print(value, { name, type: parameters && (() => `${parameters()}[${index}]`), declareWith });
    });
  }

  /** What a mock does, for a dialect's `stub`. `type` gives the type of the mocked function, if the mock has one. */
  stubbings(mock: MockValue, name: string, type?: () => string): Stubbing[] {
    const context: StubbingContext = {
      shapes: this.shapes,
      isTyped: this.dialect.imports.typed,
      isRefused: (value) => this.options.castLevels?.has(value) ?? false,
      marked: this.marked.bind(this),
      print: this.print.bind(this),
      inner: this.inner.bind(this),
      expression: this.expression.bind(this),
      declare: this.declare.bind(this),
    };
    return mock.behaviors.map((behavior) => printStubbing(context, mock, behavior, name, type));
  }

  cast(value: Value, text: string, place: Place, isPartial = this.lacksType(value), hasMocks = false): string {
    const level = this.castLevelOf(value);
    if (!this.dialect.imports.typed || !place.type || (level === 0 && !isPartial)) return text;
    const type = (level < 2 && this.typeOf(value)) || place.type();
    const parts = descendants([value.kind === 'same' ? (this.uncast.get(value.of) ?? value) : value]);
    return `${text} as ${level > 0 || hasMocks || parts.some((part) => part.kind === 'mock' || isForbidden(part)) ? 'unknown as ' : ''}${type}`;
  }

  /** How often the compiler has refused the value. */
  castLevelOf(value: Value): number {
    return this.options.castLevels?.get(value) ?? 0;
  }

  marked(value: Value, text: string): string {
    return this.options.marks?.around(value, text) ?? text;
  }

  /** An expression inside another, which is cast as a whole. */
  inner(value: Value, name: string, text = this.expression(value, name)): string {
    const prepare = value.kind === 'call' ? (value.prepare ?? []) : [];
    // An `await` could not stand in a callback, such as that of `toThrow`.
    const needsVariable = this.isReferenced(value) || (value.kind === 'call' && value.awaits === true);
    if ((!needsVariable || this.isExample(value)) && prepare.length === 0) return text;
    const variable = this.declare(value, name, text, this.lacksType(value) ? '' : this.annotation(value));
    for (const { member, signature, args } of prepare) {
      const target = access(variable, member);
      const printed = signature
        ? this.printArguments(args, signature, () => `Parameters<typeof ${target}>`)
        : [this.print(args[0]!, { name: member, type: () => `typeof ${target}` })];
      this.statements.push(signature ? `${printCall(target, printed)};` : `${target} = ${printed[0]};`);
    }
    return variable;
  }

  /** A shared example's type and value, for its declaration. */
  example(value: Value, name: string): { type: string; text: string; isCast: boolean } {
    const type = (this.dialect.imports.typed && this.typeOf(value)) || '';
    const plain = this.expression(value, name, type === '');
    const text = type
      ? this.cast(
          value,
          plain,
          { name, type: () => type },
          needsCast(this.shapes, { ...value, slot: ('shape' in value && value.shape) || value.slot }, () => undefined),
        )
      : plain;
    return { type, text: this.marked(value, text), isCast: text !== plain || value.kind === 'call' };
  }

  exampleNameOf(value: Value): string | undefined {
    return this.options.shared?.exampleFor(value)?.name;
  }

  private isKnownToBeThere({ of, slot }: Value & { kind: 'same' }): boolean {
    const mayBeMissing = allows(this.shapes, slot, undefined) || allows(this.shapes, slot, null);
    return this.dialect.imports.typed && !mayBeMissing && this.options.optionalResults?.has(of) === true;
  }

  lacksType(value: Value): boolean {
    const example = this.options.shared?.exampleFor((value.kind === 'same' && this.uncast.get(value.of)) || value);
    const parts = example?.isTyped && value.kind !== 'same' ? changedParts(value, example.model) : [value];
    // A copy of an instance has none of its private members.
    if (example && parts.length > 0 && value.kind === 'object' && objectShapeOf(this.shapes, value).nominal)
      return true;
    return parts.some((part) => needsCast(this.shapes, part, (id) => this.uncast.get(id)));
  }

  /** Whether the tests share it under a name, as it is. */
  isExample(value: Value): boolean {
    const example = this.options.shared?.exampleFor(value);
    return example !== undefined && fingerprint(example.model) === fingerprint(value);
  }

  private copyOf(value: Value, { model, name }: Example & { name: string }): string {
    const isTyped = this.dialect.imports.typed;
    const context: CopyContext = {
      shapes: this.shapes,
      isTyped,
      itemMark: isTyped && this.options.checksIndexes ? '!' : '',
      inner: (...part) => this.inner(...part),
      setName: ({ id, kind }, text) => {
        this.setName(id, text);
        if (kind === 'mock' && isTyped) this.mocksOfRealType.add(id!);
      },
    };
    return printCopy(context, value, model, name, name);
  }

  private isHolder(value: Value): boolean {
    const shape = value.kind === 'call' && value.shape !== undefined ? this.shapes[value.shape] : undefined;
    return shape?.kind === 'object' && (shape.isObservable === true || shape.creators[0]?.wraps === true);
  }

  private typeOf(value: Value): string | undefined {
    const type = typeTextOf(this.shapes, value);
    return type && this.dialect.imports.type(type);
  }

  /** A place that takes anything needs a type only for an empty list, which the compiler would refuse without one. */
  private annotationIn(value: Value, place: Place): string {
    if (place.type) return this.annotation(value, place);
    return this.dialect.imports.typed && value.kind === 'array' && value.items.length === 0 ? ': unknown[]' : '';
  }

  /** Without one, a variable's literals would widen and its empty arrays would be untyped. */
  private annotation(value: Value, place?: Place): string {
    if (
      !this.dialect.imports.typed ||
      (value.kind !== 'object' && value.kind !== 'array') ||
      streams(this.shapes, value)
    )
      return '';
    // A partial object in a place that takes anything has no cast, and an annotation with its own type would not
    // compile.
    if (value.kind === 'object' && this.lacksType({ ...value, slot: value.shape })) return '';
    const wasRefused = this.options.castLevels?.has(value);
    const isEmptyArray = (part: Value): boolean => part.kind === 'array' && childrenOf(part).length === 0;
    const needsOne =
      wasRefused || descendants([value]).some((part) => isEmptyArray(part) || hasLiteralType(this.shapes, part));
    const type =
      this.typeOf(value) ??
      (needsOne ? (place?.type?.() ?? (value.kind === 'array' ? 'unknown[]' : undefined)) : undefined);
    return type ? `: ${type}` : '';
  }

  private declare(value: Value, wish: string, text: string, annotation: string, comment?: string): string {
    const shape = 'shape' in value && value.shape !== undefined ? this.shapes[value.shape]!.name : undefined;
    const byType = shape && value.kind !== 'mock' ? [variableName(shape)] : [];
    const isVague = wish.length < 3 || /^(result|value|other|arg)s?$/.test(wish);
    const example = this.options.shared?.exampleFor(value);
    const name = this.scope.declare(
      ...(example ? [nameOfCopy(value, example.model, example.name)] : []),
      ...(isVague
        ? [
            ...[this.options.wishes?.get(value.id!) ?? []].flat(),
            ...byType,
            ...(byType.length > 0 ? [] : [wish.replace(/^result$/, 'value')]),
          ]
        : [wish, ...(value.kind === 'mock' ? [`${wish}Mock`] : byType)]),
    );
    this.statements.push(`const ${name}${annotation} = ${text};${comment ? ` // ${comment}` : ''}`);
    this.hasDeclaredReferenced ||= descendants([value]).some((part) => this.isReferenced(part));
    this.setName(value.id, name);
    if (value.id !== undefined) this.uncast.set(value.id, value);
    return name;
  }

  /** An object that keeps its own type, so that its mocks can be asserted on through it. */
  private declareDouble(value: ObjectValue, wish: string): string {
    const query = this.query(value);
    const entries = (query ? [] : value.entries).map(
      ({ key, value: entry }) =>
        [key, entry.kind === 'mock' ? this.expression(entry, key) : this.inner(entry, key)] as const,
    );
    const unset = (this.options.writtenKeys ?? [])
      .filter(([id, key]) => id === value.id && !value.entries.some((entry) => entry.key === key))
      .map(([, key]) => [key, 'undefined'] as const);
    const name = this.declare(value, wish, query ?? printDouble([...entries, ...unset]), '');
    for (const { key, value: entry } of value.entries)
      if (entry.kind === 'mock') this.setName(entry.id, memberOfDouble(name, key));
    return name;
  }

  private query(value: ObjectValue): string | undefined {
    return printQuery(this.dialect, this.shapes, value, (rows) => this.print(rows, { name: 'rows' }));
  }

  /** `isUnguided` where no type tells the compiler that a literal is meant as it is. */
  private expression(value: Value, name: string, isUnguided = false): string {
    const [cell, example] = [this.options.cells?.get(value), this.options.shared?.exampleFor(value)];
    if (cell !== undefined) return cell;
    if (example) return this.copyOf(value, example);
    const inner = (part: Value, partName: string): string =>
      this.inner(part, partName, this.expression(part, partName, isUnguided));
    switch (value.kind) {
      case 'literal':
        return (
          printLiteral(value.value) +
          (isUnguided && this.dialect.imports.typed && hasLiteralType(this.shapes, value) ? ' as const' : '')
        );
      case 'function': {
        const annotation = ({ type }: Shape): string =>
          this.dialect.imports.typed && type ? `: ${this.dialect.imports.type(type)}` : '';
        return `(${value.parameters.map((each) => each.name + annotation(this.shapes[each.shape]!)).join(', ')}) => ${value.body}`;
      }
      case 'reference':
        return this.dialect.imports.value(value.reference);
      case 'regexp':
        return printRegExp(value.source, value.flags);
      case 'same':
        return this.nameOf(value.of) + (this.isKnownToBeThere(value) ? '!' : '');
      case 'array': {
        const list = `[${value.items.map((item) => inner(item, singular(name))).join(', ')}]`;
        return streams(this.shapes, value) ? printCall(streamMaker(this.dialect.imports), [list]) : list;
      }
      case 'object': {
        const query = this.query(value);
        if (query) return query;
        const order = objectShapeOf(this.shapes, value).members.map((member) => member.name);
        const given = shownEntries(value);
        const sorted =
          order.length > 0 && !descendants([value]).some((part) => part.kind === 'same')
            ? given.toSorted((a, b) => order.indexOf(a.key) - order.indexOf(b.key))
            : given;
        return printDouble(sorted.map((entry) => [entry.key, inner(entry.value, entry.key)]));
      }
      case 'mock': {
        const { mocks } = this.dialect;
        return mocks.stub(mocks.newMock(), needsNoAnswer(this.shapes, value) ? [] : this.stubbings(value, name));
      }
      case 'call':
        return this.call(value, name);
    }
  }

  private call(value: CallValue, name: string): string {
    if (dottedName(value.callee) === 'AbortSignal.any') return 'new AbortController().signal';
    const callee = this.dialect.imports.value(value.callee);
    if (value.assembles)
      return printAssembly(value, callee, this.shapes[value.shape!]!.type, this.dialect.imports, (part, partName) =>
        this.inner(part, partName),
      );
    if (value.defers && !(value.callee.module === 'rxjs' && takesErrorItself(this.dialect.imports)))
      return printCall(
        callee,
        value.args.map((argument) => this.deferred(argument)),
      );
    const [options] = value.constructs && this.isHolder(value) ? value.args : [];
    if (
      options?.kind === 'object' &&
      !this.isReferenced(options) &&
      !this.exampleNameOf(options) &&
      this.typeOf(value)
    ) {
      const typeOf = (key: string) => (): string => `${this.typeOf(value)}[${quote(key)}]`;
      const parts = options.entries.map(
        ({ key, value: part }) => [key, this.print(part, { name: key, type: typeOf(key) })] as const,
      );
      return printCall(callee, [printDouble(parts)], true);
    }
    const parameters = (): string => `${value.constructs ? 'Constructor' : ''}Parameters<typeof ${callee}>`;
    const args = value.signature
      ? this.printArguments(value.args, value.signature, parameters)
      : value.args.map((argument) => this.inner(argument, name));
    const isEmptyCollection =
      /^(Map|Set|Headers|URLSearchParams)$/.test(callee) && /^(\[\]|\{\s*\})$/.test(Marks.strip(args[0] ?? ''));
    return printOpened(printCall(callee, isEmptyCollection ? [] : args, value.constructs), value, this.dialect.imports);
  }

  private deferred(value: Value): string {
    const text = this.inner(value, 'error');
    return text.startsWith('{') ? `() => (${text})` : `() => ${text}`;
  }
}
