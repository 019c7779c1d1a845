import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { lengthOf, valueAt } from '../../model/test/assertion';
import type { Recorded } from '../../model/trace/recorded';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import type { Draft } from '../editing/draft';
import { awaitedTyping, expectedOf } from '../editing/recorded';
import { isCallback, stepsOf } from '../editing/syntax';
import type { Assertion } from './assertion';
import { obstacleTo, type Comparer, type Difference } from './literals';
import { primitiveAt } from './written-values';

const OPPOSITES: Record<string, string> = { toBeTruthy: 'toBeFalsy', toBeFalsy: 'toBeTruthy' };
const DEFAULT_DIGITS = 2;

function renaming(at: ts.Node, name: string): Difference {
  return { kind: 'edit', at, apply: (draft) => draft.replaceText(at.getStart(), at.end, name) };
}

/** Asserts a value with another matcher. What stands before that stays where it can, with the author's own message. */
export function anew({ whole, matcher, words, subject }: Assertion, now: Recorded, expression?: string): Difference[] {
  const reason = obstacleTo(now);
  const apply = (draft: Draft): void => {
    const typing = awaitedTyping(draft.context.checker, subject);
    const printed = (text: string): string =>
      new ExpectedPrinter(draft.dialect, String).assert(text, expectedOf(now, typing))[0]!.slice(0, -1);
    const [, tail] = /^expect\(_\)\.(to[A-Z][^]*)$/.exec(printed('_')) ?? [];
    if (tail && expression === undefined && /^to[A-Z]/.test(matcher.text) && !words.includes('not'))
      return draft.replaceRange(matcher.getStart(), whole.end, tail);
    const text = expression ?? `${words.includes('resolves') ? 'await ' : ''}${subject.getText()}`;
    const isAwaited = ts.isAwaitExpression(whole.parent);
    const callback = ts.findAncestor(whole, isCallback);
    if (text.startsWith('await ') && callback) draft.makeAsync(callback);
    draft.replace(isAwaited ? whole.parent : whole, printed(text));
  };
  return [reason ? { kind: 'unwritable', reason } : { kind: 'edit', at: whole, apply }];
}

/** The call no longer fails, so its result is what there is to assert. */
function withoutError(assertion: Assertion, now: Recorded): Difference[] {
  const { subject, words } = assertion;
  const [only, ...others] = isCallback(subject) ? stepsOf(subject) : [];
  const isPromise = words.includes('rejects');
  const inner = only && (ts.isExpressionStatement(only) || ts.isReturnStatement(only) ? only.expression : only);
  const call = isCallback(subject) || !isPromise ? inner : subject;
  if (!call || !ts.isExpression(call) || others.length > 0) return [{ kind: 'computed', at: subject }];
  return anew(assertion, now, `${isPromise && !ts.isAwaitExpression(call) ? 'await ' : ''}${call.getText()}`);
}

/** The message alone first: the class that the test names may be a base of the one that was thrown. */
function ofError(
  comparer: Comparer,
  { args, words }: Assertion,
  now: Extract<Recorded, { kind: 'error' }>,
): Difference[][] {
  const isExpect = words.includes('expect') || words.includes('should');
  // After its first, node:assert takes the author's own message.
  const given = (isExpect ? args : args.slice(0, 1)).map(withoutCasts);
  const isClass = (node: ts.Node): boolean => /^[A-Z]\w*(Error|Exception)$|^Error$/.test(node.getText());
  const message = given.flatMap((node) => {
    if (isClass(node)) return [];
    const isWhole = ts.isNewExpression(node) || ts.isObjectLiteralExpression(node);
    // To node:assert a pattern starts at the error's name.
    const name = !isExpect && /^\/(\^|\w*Error: )/.test(node.getText()) ? `${now.className}: ` : '';
    return isWhole ? comparer.differences(node, now) : comparer.ofMessage(node, name + now.message);
  });
  const name = given.map((node) => (ts.isNewExpression(node) ? node.expression : node)).find(isClass);
  return name && name.getText() !== now.className ? [message, [...message, renaming(name, now.className)]] : [message];
}

function ofArguments(comparer: Comparer, { args, list, matcher }: Assertion, now: Recorded): Difference[] {
  if (!list || typeof now !== 'object' || now?.kind !== 'list') return [];
  const nodes = args.slice(/nth/i.test(matcher.text) ? 1 : 0);
  // Sinon's plain forms name only the first arguments.
  const size = /^called(Once)?With$/.test(matcher.text) ? Math.min(nodes.length, now.size) : now.size;
  return comparer.ofItems(list, nodes, { ...now, items: now.items.slice(0, size), size });
}

function rounded({ args: [expected, digits] }: Assertion, now: Recorded): Recorded {
  const written = /\.(\d+)$/.exec(expected!.getText())?.[1]?.length ?? 0;
  const asked = Number(digits?.getText() ?? DEFAULT_DIGITS);
  return typeof now === 'number' && asked >= 0 ? Number(now.toFixed(Math.max(written, asked))) : now;
}

/** The ways to make a failed assertion expect what it was given, the smallest first. */
export function rewritesOf(comparer: Comparer, assertion: Assertion, now: Recorded, hasEnded: boolean): Difference[][] {
  const { comparison, matcher, words, args } = assertion;
  const [first, second] = args;
  const error = typeof now === 'object' && now?.kind === 'error' ? now : undefined;
  if ((comparison === 'error' || words.includes('rejects')) && hasEnded) return [withoutError(assertion, now)];
  const compared = (node: ts.Expression | undefined, value: Recorded | undefined, inPart = false): Difference[] =>
    node && value !== undefined ? comparer.differences(node, value, inPart) : [];
  switch (comparison) {
    case 'error':
      return error ? ofError(comparer, assertion, error) : [];
    case 'arguments':
      return [ofArguments(comparer, assertion, now)];
    case 'length':
      return [compared(first, lengthOf(now))];
    case 'near':
      return first ? [compared(first, rounded(assertion, now))] : [];
    case 'property':
      return [compared(second, valueAt(now, first?.getText() ?? ''))];
    case 'part': {
      // On a text or a list, these two look for one piece, and the run does not tell which.
      const isObject = typeof now === 'object' && (now?.kind === 'object' || now?.kind === 'error');
      return isObject || !/^(include|match)$/.test(matcher.text) ? [compared(first, now, true)] : [];
    }
    case 'named':
      if (matcher.text in OPPOSITES) return [[renaming(matcher, OPPOSITES[matcher.text]!)]];
      return [
        typeof now === 'boolean' && /^(true|false)$/.test(matcher.text)
          ? [renaming(matcher, String(now))]
          : anew(assertion, now),
      ];
    default: {
      const isObject = typeof now === 'object' && now !== null && now.kind !== 'literal' && now.kind !== 'string';
      const needsDepth = matcher.text === 'toBe' && isObject && first && primitiveAt(first);
      return [[...compared(first, now), ...(needsDepth ? [renaming(matcher, 'toEqual')] : [])]];
    }
  }
}
