import { patternOf } from '../boundary/mockable-pattern';
import type { Location } from '../location';
import { STUB_METHODS } from '../words/vocabulary';
import { offer, recordOf, type FixName, type FixOffer, type FixTarget } from './fix-offer';
import type { Recorded } from './recorded';
import { isKnownToGoOutside, visitFlow, type FlowNode } from './trace';

interface TestName {
  titles: string[];
  location?: Location;
  status?: string;
}

export function testTarget(test: TestName): FixTarget {
  return { test: test.titles, testLine: test.location?.line };
}

function wayOut({ children }: FlowNode): FlowNode[] {
  const next = children.find((child) => child.site && (child.reachesOutside || isKnownToGoOutside(child)));
  return next ? [next, ...wayOut(next)] : [];
}

export function callTarget(test: TestName, node: FlowNode, stack: FlowNode[]): FixTarget {
  const passed = test.status === 'passed';
  return {
    ...testTarget(test),
    passed,
    call: recordOf(node),
    stack: stack.map(recordOf),
    below: wayOut(node).map(recordOf),
  };
}

function fixesFor(node: FlowNode): FixName[] {
  const { kind, callee, outcome } = node;
  if (!node.site) return [];
  if (node.madeByTest) return kind === 'real' ? ['add-assertions'] : [];
  if (kind === 'stubbed') return node.library ? ['verify-call'] : [];
  if (kind === 'real' && callee.hidden) return callee.member?.startsWith('#') ? [] : ['mock-private'];
  const named = patternOf(callee) !== undefined;
  const gaveValue = outcome.kind === 'returned' || outcome.kind === 'resolved';
  const fixes: (FixName | false)[] = [
    'mock-it',
    kind === 'real' && named && 'add-mockable-method-pattern',
    'mock-it-to-fail',
    !callee.constructs && 'mock-it-to-cover',
    kind === 'real' && gaveValue && !callee.constructs && 'mock-it-as-recorded',
    named && 'create-custom-stub',
    kind === 'unstubbed' && 'verify-call',
  ];
  return fixes.filter((fix) => fix !== false);
}

function callsOfSameMock(flow: FlowNode[], { label }: FlowNode): Recorded[][] {
  const calls: Recorded[][] = [];
  visitFlow(
    flow,
    (node) =>
      node.library && node.label === label && calls.push(...Array<Recorded[]>(node.repeats ?? 1).fill(node.args)),
  );
  return calls;
}

/** The actions on a node of the flow tree. `stack` holds the calls that led to it, nearest first. */
export function offersForCall(test: TestName & { flow: FlowNode[] }, node: FlowNode, stack: FlowNode[]): FixOffer[] {
  const target = callTarget(test, node, stack);
  return fixesFor(node).map((fix) =>
    offer(fix, fix === 'verify-call' ? { ...target, calls: callsOfSameMock(test.flow, node) } : target, node.label),
  );
}

/** The comment that follows a placeholder in a skeleton. */
export const PLACEHOLDER = 'UTA: default value';
/** The comment that follows a stub's value which Mock it could not work out. */
export const GUESS = 'UTA: guessed value';
const ASSERTION_LINE = /^\s*(await )?(expect|assert(Matches)?|(sinon|t)\.assert)\b/;
const STUB_LINE = new RegExp(`\\.(?:${STUB_METHODS})\\(`);

/** The first line of the statement that ends on a line, as a formatter lays it out. Both count from 0. */
function startOfStatement(lines: readonly string[], last: number): number {
  const indent = lines[last]!.search(/\S/);
  const closes = /^\s*[)\]}]/.test(lines[last]!);
  if (!closes && !/^\s*\./.test(lines[last]!) && !/=\s*$/.test(lines[last - 1] ?? '')) return last;
  const opens = (line: string): boolean => /\S/.test(line) && line.search(/\S/) < indent + Number(closes);
  const above = lines.slice(0, last).findLastIndex(opens);
  return above < 0 ? last : startOfStatement(lines, above);
}

/** The statements that a skeleton has marked, by their lines from 0. The mark follows the last. */
export function placeholdersIn(lines: readonly string[]): { first: number; last: number; asserts: boolean }[] {
  return lines.flatMap((line, last) => {
    if (!line.trimEnd().endsWith(`// ${PLACEHOLDER}`)) return [];
    const first = startOfStatement(lines, last);
    return { first, last, asserts: ASSERTION_LINE.test(lines[first]!) };
  });
}

function isInSetUp(before: string): boolean {
  const openers = [...before.matchAll(/^\s*(beforeEach|it|test)\b/gm)];
  return openers.at(-1)?.[1] === 'beforeEach';
}

/** The actions at a cursor in a test file, judged from the text alone so that a lightbulb waits for nothing. */
export function offersAtCursor(text: string, offset: number): FixOffer[] {
  const start = text.lastIndexOf('\n', offset - 1) + 1;
  const line = /.*/.exec(text.slice(start, start + 2000))![0];
  const column = offset - start;
  const onEmptyValue = [...line.matchAll(/\b(null|undefined)\b|\{\}(?= as\b)/g)].some(
    (match) => match.index <= column && column <= match.index + match[0].length,
  );
  const at = text.slice(0, start).split('\n').length - 1;
  const inPlaceholder = placeholdersIn(text.split('\n')).some(
    ({ first, last, asserts }) => !asserts && first <= at && at <= last,
  );
  const fixes: (FixName | false)[] = [
    (onEmptyValue || inPlaceholder) && 'instantiate',
    /^\s*(it|test)\(/.test(line) && 'make-parameterized',
    STUB_LINE.test(line) && (isInSetUp(text.slice(0, start)) ? 'move-stub-to-test' : 'move-stub-to-setup'),
  ];
  return fixes.filter((fix) => fix !== false).map((fix) => offer(fix, { offset }));
}
