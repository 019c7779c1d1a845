import { diffArrays } from 'diff';
import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { partsOf, showValue, type Recorded } from '../../model/trace/recorded';
import { isEnvironmentValue } from '../../model/words/secrets';
import { escapeRegExp } from '../../model/words/text-patterns';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import { printKey, printRegExp } from '../../render/values/syntax';
import type { Draft } from '../editing/draft';
import { expectedOf, primitiveOf } from '../editing/recorded';
import { calledName } from '../editing/syntax';
import { expectedConstant, keyOf, primitiveAt, valueOf } from './written-values';

const TAKES_PART = /^(objectContaining|match|assertMatches)$/;

/** One place in which an expectation differs from a value, or may. */
export type Difference =
  | { kind: 'edit'; at: object; key?: string; apply(draft: Draft): void }
  /** Only a run can tell whether this part still holds. */
  | { kind: 'computed'; at: ts.Node }
  | { kind: 'unwritable'; reason: string };

export interface Reading {
  checker: ts.TypeChecker;
  /** The matcher takes a key that holds `undefined` for a missing one. */
  ignoresUndefined: boolean;
  /** The cell that a variable stands for, in the row of a table that failed. */
  cellOf(node: ts.Expression): ts.Expression | undefined;
}

/** Why a test cannot spell out this value. Anything looser in its place would weaken the test. */
export function obstacleTo(value: Recorded): string | undefined {
  if (typeof value !== 'object' || value === null)
    return isEnvironmentValue(value) ? 'holds a secret, or a value of this machine' : undefined;
  if (value.kind === 'error') return obstacleTo(value.message);
  if (value.kind === 'opaque')
    return value.text.startsWith('[function') ? undefined : `holds ${value.text}, which no literal can stand for`;
  const parts = partsOf(value);
  if (value.kind === 'string' || ('size' in value && parts.length < value.size)) return 'is too large to write out';
  return parts.flatMap(([key, part]) => obstacleTo(key) ?? obstacleTo(part) ?? [])[0];
}

function isUndefined(value: Recorded | undefined): boolean {
  return value === undefined || showValue(value) === 'undefined';
}

/** A text keeps the quotes that it had. */
function inQuotesOf(old: ts.Node, text: string): string {
  const mark = old.getText()[0]!;
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(mark, `\\${mark}`);
  if (mark !== '`') return mark + escaped + mark;
  const eol = /\r?\n/.exec(old.getText())?.[0] ?? '\\n';
  return mark + escaped.replaceAll('${', '\\${').replace(/\\./g, (pair) => (pair === '\\n' ? eol : pair)) + mark;
}

/** Compares what a test expects with what it got, down to the single literals, keys and items that differ. */
export class Comparer {
  constructor(private readonly reading: Reading) {}

  differences(wrapped: ts.Expression, now: Recorded, inPart = false): Difference[] {
    const node = withoutCasts(wrapped);
    const written = primitiveAt(node);
    const behind = written ? undefined : this.resolve(node);
    if (behind) return this.differences(behind, now, inPart);
    const kind = typeof now === 'object' ? now?.kind : undefined;
    const [argument] = ts.isCallOrNewExpression(node) ? (node.arguments ?? []) : [];
    if (ts.isCallExpression(node) && argument && TAKES_PART.test(calledName(node) ?? '') && kind !== undefined)
      return this.differences(argument, now, true);
    if (ts.isNewExpression(node) && argument) return this.ofInstance(node, argument, now);
    const isData = written || ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    if (!isData || kind === 'opaque') return [{ kind: 'computed', at: node }];
    if (written && this.isSame(written.value, now)) return [];
    if (typeof now === 'object' && now !== null) {
      if (ts.isArrayLiteralExpression(node) && now.kind === 'list' && now.className === 'Array')
        return this.ofItems(node.elements, [...node.elements], now, inPart);
      if (ts.isObjectLiteralExpression(node) && now.kind === 'object') return this.ofFields(node, now, inPart);
      // Of an error's own fields the run shows none.
      if (ts.isObjectLiteralExpression(node) && now.kind === 'error')
        return this.ofFields(node, { kind: 'object', fields: [['message', now.message]], size: Infinity }, true);
    }
    return this.writing(node, now, (draft, code) => {
      if (typeof now === 'string' && ts.isStringLiteralLike(node))
        draft.replaceText(node.getStart(), node.end, inQuotesOf(node, now));
      else draft.replace(node, code);
    });
  }

  /** The part of an error's message that an assertion names. A pattern stays a pattern: to `assert` a text means something else. */
  ofMessage(wrapped: ts.Expression, message: string): Difference[] {
    const node = withoutCasts(wrapped);
    const behind = this.resolve(node);
    if (behind) return this.ofMessage(behind, message);
    if (ts.isStringLiteralLike(node) && message.includes(node.text)) return [];
    if (!ts.isRegularExpressionLiteral(node)) return this.differences(node, message);
    const end = node.text.lastIndexOf('/');
    const [source, flags] = [node.text.slice(1, end), node.text.slice(end + 1)];
    if (new RegExp(source, flags).test(message)) return [];
    const anchored = (/^\^/.exec(source)?.[0] ?? '') + escapeRegExp(message) + (/(?<!\\)\$$/.exec(source)?.[0] ?? '');
    return this.writing(node, message, (draft) =>
      draft.replaceText(node.getStart(), node.end, printRegExp(new RegExp(anchored).source, flags)),
    );
  }

  /** `nodes` are the last items of `list`. Those that still agree stay, so one more item is one insertion. */
  ofItems(
    list: ts.NodeArray<ts.Expression>,
    nodes: ts.Expression[],
    now: Extract<Recorded, { kind: 'list' }>,
    inPart = false,
  ): Difference[] {
    const spread = nodes.find(ts.isSpreadElement);
    if (spread) return [{ kind: 'computed', at: spread }];
    const { items } = now;
    const paired = (from: number, to: number): Difference[] => this.differences(nodes[from]!, items[to]!, inPart);
    if (nodes.length === now.size) return items.flatMap((_, index) => paired(index, index));
    if (items.length < now.size) return [{ kind: 'unwritable', reason: obstacleTo(now)! }];
    const comparator = (from: number, to: number): boolean => paired(from, to).every(({ kind }) => kind === 'computed');
    const found: Difference[] = [];
    let [from, to] = [0, 0];
    const reach = (fromEnd: number, toEnd: number): void => {
      while (from < fromEnd && to < toEnd) found.push(...paired(from++, to++));
      for (const at of nodes.slice(from, fromEnd))
        found.push({ kind: 'edit', at, apply: (draft) => draft.removeItems(list, [at]) });
      const index = list.length - nodes.length + fromEnd;
      for (const [rank, item] of items.slice(to, toEnd).entries()) {
        found.push(...this.writing(list, item, (draft, code) => draft.insertItem(list, index, code), `${to + rank}`));
      }
      [from, to] = [fromEnd, toEnd];
    };
    let [fromEnd, toEnd] = [0, 0];
    for (const { added, removed, count } of diffArrays([...nodes.keys()], [...items.keys()], { comparator })) {
      if (!added && !removed) reach(fromEnd, toEnd);
      if (!added) fromEnd += count;
      if (!removed) toEnd += count;
      if (!added && !removed) reach(fromEnd, toEnd);
    }
    reach(fromEnd, toEnd);
    return found;
  }

  private resolve(node: ts.Expression): ts.Expression | undefined {
    return this.reading.cellOf(node) ?? expectedConstant(this.reading.checker, node);
  }

  private isSame(value: unknown, now: Recorded): boolean {
    if (typeof now !== 'object' || now === null) return value === now;
    if (now.kind === 'string')
      return typeof value === 'string' && value.length === now.length && value.startsWith(now.start);
    const primitive = primitiveOf(now);
    return primitive !== undefined && Object.is(value, primitive.value);
  }

  private writing(at: object, now: Recorded, write: (draft: Draft, code: string) => void, key?: string): Difference[] {
    const reason = obstacleTo(now);
    if (reason) return [{ kind: 'unwritable', reason }];
    const expected = expectedOf(now, { checker: this.reading.checker, type: undefined });
    return [
      {
        kind: 'edit',
        at,
        key,
        apply: (draft) => write(draft, new ExpectedPrinter(draft.dialect, String).value(expected)),
      },
    ];
  }

  private ofInstance(node: ts.NewExpression, argument: ts.Expression, now: Recorded): Difference[] {
    const name = node.expression.getText();
    const list = (items: Recorded[], size: number): Recorded => ({ kind: 'list', className: 'Array', items, size });
    if (typeof now === 'object' && now !== null) {
      if (now.kind === 'error') return this.differences(argument, now.message);
      if (now.kind === 'list' && now.className === name) return this.differences(argument, list(now.items, now.size));
      if (now.kind === 'map' && name === 'Map')
        return this.differences(
          argument,
          list(
            now.entries.map((entry) => list(entry, 2)),
            now.size,
          ),
        );
      const text = node.arguments!.length === 1 && ts.isStringLiteralLike(argument) ? argument.text : undefined;
      if (now.kind === 'date' && now.time !== null && text !== undefined)
        return Date.parse(text) === now.time ? [] : this.differences(argument, new Date(now.time).toISOString());
    }
    return [{ kind: 'computed', at: node }];
  }

  private ofFields(
    node: ts.ObjectLiteralExpression,
    now: Extract<Recorded, { kind: 'object' }>,
    inPart: boolean,
  ): Difference[] {
    const { checker, ignoresUndefined } = this.reading;
    const fields = new Map(now.fields.filter(([key]) => !key.startsWith('#')));
    const isCut = now.fields.length < now.size;
    // A part of an instance may name a getter, which the run does not show.
    const mayHaveMore = isCut || (inPart && now.className !== undefined);
    const changed = node.properties.flatMap((property): Difference[] => {
      const [key, value] = [keyOf(property), valueOf(property)];
      const field = key === undefined ? undefined : fields.get(key);
      if (key === undefined || !value || (field === undefined && mayHaveMore))
        return [{ kind: 'computed', at: property }];
      if (field !== undefined) return this.differences(value, field, inPart);
      if (ignoresUndefined && value.getText() === 'undefined') return [];
      if (inPart)
        return [{ kind: 'unwritable', reason: `has no ${key} any more, and the test would check less without it` }];
      return [{ kind: 'edit', at: property, apply: (draft) => draft.removeItems(node.properties, [property]) }];
    });
    const type = checker.getTypeAtLocation(node);
    const hasUnknownKeys =
      type.flags & ts.TypeFlags.Any || node.properties.some(({ name }) => name && ts.isComputedPropertyName(name));
    const lacking = [...fields].filter(
      ([key, field]) => !type.getProperty(key) && !(ignoresUndefined && isUndefined(field)),
    );
    const added = (inPart || hasUnknownKeys ? [] : lacking).flatMap(([key, field]) =>
      isEnvironmentValue(key)
        ? this.writing(node, key, () => {})
        : this.writing(node, field, (draft, code) => draft.addProperty(node, printKey(key), code), key),
    );
    return [...changed, ...added];
  }
}
