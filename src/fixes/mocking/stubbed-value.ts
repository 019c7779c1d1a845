import { optionOfKind, type ShapeId, type Shapes, type Signature } from '../../model/subject/shape';
import { plainBehavior, plainValue } from '../../model/test/plain-value';
import { descendants, fingerprint, literal, type Behavior, type MockValue, type Value } from '../../model/test/value';

const DEEPEST_DOUBLE = 2;

/** A library wraps its data in a result with many fields, of which the code reads few. Those are given even if optional. */
export function readPartOf(shapes: Shapes, value: Value): Value {
  const shape = value.kind === 'object' ? optionOfKind(shapes, value.shape, 'object') : undefined;
  if (value.kind !== 'object' || !shape?.name || shape.local) return value;
  const entries = shape.members
    .filter(({ used }) => used)
    .map(
      ({ name, shape: member }) =>
        value.entries.find(({ key }) => key === name) ?? { key: name, value: plainValue(shapes, member, name, 1) },
    );
  return entries.length > 0 ? { ...value, entries } : value;
}

/** One value with the fields of both, so that it answers either of two queries. */
function merged(a: Value, b: Value): Value {
  if (a.kind === 'array' && b.kind === 'array' && a.items[0] && b.items[0])
    return { ...a, items: [merged(a.items[0], b.items[0])] };
  if (a.kind !== 'object' || b.kind !== 'object') return a.kind === 'literal' && b.kind !== 'literal' ? b : a;
  const entries = new Map(a.entries.map(({ key, value }) => [key, value]));
  for (const { key, value } of b.entries) entries.set(key, entries.has(key) ? merged(entries.get(key)!, value) : value);
  return { ...a, entries: [...entries].map(([key, value]) => ({ key, value })) };
}

/** Gives the doubles inside an answer answers of their own, for the methods that the code calls on them. */
export class StubbedValues {
  /** `range` holds the offsets of the function that makes the call, whose uses of a method count before the file's others. */
  constructor(
    private readonly shapes: Shapes,
    private readonly range: [number, number],
  ) {}

  /** `owner` is the shape of the object that holds the value. */
  of(value: Value, name: string, depth = 0, owner?: ShapeId): Value {
    if (value.kind === 'array') return { ...value, items: value.items.map((item) => this.of(item, name, depth)) };
    if (value.kind === 'mock') return { ...value, behaviors: this.behaviorsOf(value, name, depth, owner) };
    if (value.kind !== 'object') return value;
    const entries = value.entries.map(({ key, value: entry }) => ({
      key,
      value: this.of(entry, key, depth, value.shape),
    }));
    return { ...value, entries };
  }

  private behaviorsOf(mock: MockValue, name: string, depth: number, owner: ShapeId | undefined): Behavior[] {
    const signatures = this.signaturesOf(mock);
    const holder = owner === undefined ? undefined : optionOfKind(this.shapes, owner, 'object');
    if (holder?.isChain && signatures[0]?.returns === owner) return [{ does: 'return-this' }];
    if (depth >= DEEPEST_DOUBLE) return [];
    const answers = signatures.map(({ returns, site }) => {
      const { does, value: whole } = plainBehavior(this.shapes, returns, name);
      const value = site?.isUnread ? literal(undefined) : readPartOf(this.shapes, whole);
      return {
        does: does === 'resolve' ? 'resolve' : 'return',
        value: this.of(value, name, holder?.isChain ? depth : depth + 1),
      } as const;
    });
    const [first] = answers;
    const isNothing = ({ value }: { value: Value }): boolean => value.kind === 'literal' && value.value === undefined;
    if (!first || (first.does === 'return' && answers.every(isNothing))) return [];
    // Chains that differ cannot be one double, so they answer in turn.
    const holdsMocks = descendants(answers.map(({ value }) => value)).some(({ kind }) => kind === 'mock');
    if (holdsMocks) return new Set(answers.map(fingerprint)).size > 1 ? answers : [first];
    return [{ does: first.does, value: answers.map(({ value }) => value).reduce(merged) }];
  }

  private signaturesOf({ shape }: MockValue): Signature[] {
    const all = optionOfKind(this.shapes, shape, 'function')?.signatures ?? [];
    const [start, end] = this.range;
    const near = all.filter(({ site }) => site && start <= site.statement && site.statement < end);
    return near.length > 0 ? near : all.slice(0, 1);
  }
}
