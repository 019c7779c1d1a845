import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { UserError } from '../../model/errors';
import { optionOfKind, type ShapeId, type Shapes } from '../../model/subject/shape';
import { actualOf, failedAtLastAssertion, valueAt } from '../../model/test/assertion';
import { fingerprint, type Value } from '../../model/test/value';
import { partsOf, showValue, type Recorded } from '../../model/trace/recorded';
import { assertionAt } from '../accepting/assertion';
import { constantAt, keyOf, primitiveAt, valueOf } from '../accepting/written-values';
import type { FixContext, DraftTest } from '../context';
import { calledName, findAll, gist } from '../editing/syntax';
import { targetTest } from '../editing/tests';
import { recordedValue } from './recorded-value';

const UNKNOWN: Recorded = { kind: 'opaque', text: '[computed]' };

/** A part of the outcome that is not what the test expects. `got` is undefined where the outcome lacks it. */
interface Miss {
  key: string | undefined;
  got: Recorded | undefined;
  wanted: Recorded;
}

const listOf = (items: Recorded[]): Recorded => ({ kind: 'list', className: 'Array', items, size: items.length });

/** The data that an expression spells out. */
function dataAt(checker: ts.TypeChecker, wrapped: ts.Expression | undefined): Recorded {
  if (!wrapped) return UNKNOWN;
  const node = withoutCasts(wrapped);
  const primitive = primitiveAt(node);
  if (primitive) {
    const { value } = primitive;
    return value === undefined || typeof value === 'bigint' ? { kind: 'literal', text: node.getText() } : value;
  }
  if (ts.isArrayLiteralExpression(node)) return listOf(node.elements.map((each) => dataAt(checker, each)));
  if (ts.isCallExpression(node) && /Containing$/.test(calledName(node) ?? ''))
    return dataAt(checker, node.arguments[0]);
  const text =
    ts.isNewExpression(node) && calledName(node) === 'Date' ? dataAt(checker, node.arguments?.[0]) : undefined;
  if (typeof text === 'string') return { kind: 'date', time: Date.parse(text) };
  if (!ts.isObjectLiteralExpression(node)) return dataAt(checker, constantAt(checker, node)?.initializer);
  const fields = node.properties.flatMap((each): [string, Recorded][] =>
    ts.isSpreadAssignment(each)
      ? partsOf(dataAt(checker, each.expression))
      : [[keyOf(each) ?? '', dataAt(checker, valueOf(each))]],
  );
  return { kind: 'object', fields: [...new Map(fields)], size: new Map(fields).size };
}

function kindOf(value: Recorded | undefined): string | undefined {
  return typeof value === 'object' ? value?.kind : undefined;
}

function missesOf(got: Recorded | undefined, wanted: Recorded, key?: string): Miss[] {
  if (kindOf(wanted) === 'opaque' || JSON.stringify(got) === JSON.stringify(wanted)) return [];
  const isList = kindOf(wanted) === 'list' && partsOf(got ?? null).length === partsOf(wanted).length;
  if (kindOf(got) !== kindOf(wanted) || (!isList && kindOf(wanted) !== 'object')) return [{ key, got, wanted }];
  const parts = new Map(partsOf(got!));
  return partsOf(wanted).flatMap(([name, part]) => missesOf(parts.get(name), part, isList ? key : name));
}

/** What a part of the answer must be for a miss to go, if the outcome shows that part: whole, inside a text, or in a sum. */
function inverse(
  given: unknown,
  { got, wanted }: Miss,
  arithmetic: 'scale' | 'shift' | undefined,
): Recorded | undefined {
  if (given === got) return wanted;
  if (typeof given === 'number' && typeof got === 'number' && typeof wanted === 'number' && arithmetic) {
    const solved = arithmetic === 'scale' ? (given * wanted) / got : given + wanted - got;
    return Number.isFinite(solved) ? Number(solved.toPrecision(12)) : undefined;
  }
  if (typeof got !== 'string' || typeof wanted !== 'string' || given === '' || given === undefined) return undefined;
  const at = got.toLowerCase().indexOf(String(given).toLowerCase());
  const [head, tail] = [got.slice(0, at), got.slice(at + String(given).length)];
  if (at < 0) return undefined;
  // Other parts of the answer may stand in the same text, so only the characters next to this one mark its place.
  const [before, after] = wanted.startsWith(head) ? [head, wanted.endsWith(tail) ? tail : tail.slice(0, 1)] : [];
  const end = after === tail ? wanted.length - tail.length : wanted.indexOf(after ?? '', before?.length);
  const middle = before === undefined || end < before.length ? undefined : wanted.slice(before.length, end);
  if (middle === undefined || middle === String(given)) return undefined;
  return typeof given === 'string' ? middle : [Number(middle)].find(Number.isFinite);
}

class Solver {
  private hasComputed = false;

  constructor(
    private readonly shapes: Shapes,
    private readonly arithmetic?: 'scale' | 'shift',
  ) {}

  solve(value: Value, misses: Miss[], key?: string, isRead = true): Value {
    const named = misses.find((miss) => key !== undefined && miss.key === key);
    if (value.kind === 'object') return this.ofObject(value, misses);
    if (value.kind === 'call' && !named) {
      const nameAt = (index: number): string | undefined => value.signature?.parameters[index]?.name;
      const body = misses.find(({ got }) => kindOf(got) === 'date');
      if (body && value.callee.name === 'Date') return this.made(value.slot, body.wanted) ?? value;
      return { ...value, args: value.args.map((each, index) => this.solve(each, misses, nameAt(index))) };
    }
    if (value.kind === 'array') {
      const longer = misses.find(({ got, wanted }) => kindOf(got) === 'list' && kindOf(wanted) === 'list');
      const [[item], [first]] = [value.items, partsOf(longer?.got ?? null)];
      if (!longer || !item || !first)
        return { ...value, items: value.items.map((each) => this.solve(each, misses, key)) };
      return { ...value, items: partsOf(longer.wanted).map(([, each]) => this.solve(item, missesOf(first[1], each))) };
    }
    const given = value.kind === 'literal' ? value.value : undefined;
    const direct = [...(named ? [named] : []), ...misses]
      .flatMap((miss) => [inverse(given, miss, undefined)])
      .find((each) => each !== undefined);
    // One number is solved at a time, since a sum has many solutions.
    const computed =
      direct === undefined && isRead && !this.hasComputed
        ? misses.map((miss) => inverse(given, miss, this.arithmetic)).find((each) => each !== undefined)
        : undefined;
    this.hasComputed ||= computed !== undefined;
    const wanted = [direct, computed, named?.wanted].find((each) => each !== undefined);
    return (wanted === undefined ? undefined : this.made(value.slot, wanted)) ?? value;
  }

  /** Undefined where the test does not spell it out. */
  made(slot: ShapeId, wanted: Recorded): Value | undefined {
    try {
      return recordedValue(this.shapes, slot, 'value', wanted);
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }

  private ofObject(value: Extract<Value, { kind: 'object' }>, misses: Miss[]): Value {
    const members = optionOfKind(this.shapes, value.shape, 'object')?.members ?? [];
    const isRead = (key: string): boolean => members.every(({ name, used }) => name !== key || used);
    const entries = value.entries.map(({ key, value: entry }) => ({
      key,
      value: this.solve(entry, misses, key, isRead(key)),
    }));
    const optional = members.flatMap(({ name, shape }) => {
      const miss = entries.some(({ key }) => key === name) ? undefined : misses.find(({ key }) => key === name);
      const made = miss && this.made(shape, miss.wanted);
      return made ? [{ key: name, value: made }] : [];
    });
    return { ...value, entries: [...entries, ...optional] };
  }
}

function missesIn(context: FixContext, test: DraftTest): Miss[] {
  const written = failedAtLastAssertion(test) ? test.lastActual?.written : undefined;
  const assertion = findAll(targetTest(context).callback, ts.isCallExpression)
    .flatMap((call) => assertionAt(call) ?? [])
    .find(
      ({ matcher, args }) =>
        matcher.text === written?.words.at(-1) &&
        gist(args[0]?.getText() ?? '').startsWith(gist(written.args[0] ?? '')),
    );
  const got = actualOf(test);
  if (!assertion || got === undefined) return [];
  const [first = UNKNOWN, second = UNKNOWN, ...rest] = assertion.args.map((each) => dataAt(context.checker, each));
  const [item] = partsOf(got);
  switch (assertion.comparison) {
    case 'arguments':
      return missesOf(got, listOf([first, second, ...rest].slice(0, assertion.args.length)));
    case 'property':
      return missesOf(valueAt(got, showValue(first)), second);
    case 'length':
      return item && typeof first === 'number' && first <= 10
        ? [{ key: undefined, got, wanted: listOf(Array<Recorded>(first).fill(item[1])) }]
        : [];
    default:
      return missesOf(typeof got === 'object' && got?.kind === 'error' ? got.message : got, first);
  }
}

/** Answers that may give what the test expects, worked out from how its outcome with `value` differs from that. */
export function solvedValues(context: FixContext, shapes: Shapes, value: Value, test: DraftTest): Value[] {
  const misses = missesIn(context, test);
  const values = [undefined, 'scale' as const, 'shift' as const].map((arithmetic) =>
    new Solver(shapes, arithmetic).solve(value, misses),
  );
  const distinct = new Map(values.map((each) => [fingerprint(each), each]));
  distinct.delete(fingerprint(value));
  return [...distinct.values()];
}
