import { stripVTControlCharacters } from 'node:util';
import {
  CALLS_PER_TEST,
  showCall,
  showOutcome,
  stubbedCalls,
  type FlowNode,
  type StubbedCall,
  type TestError,
} from '../../assistant/run/run-types';
import type { Snapshot } from '../documents/snapshot';
import { count, firstLine } from '../messages';
import { shortPlace, showPlace } from '../tree/common-rows';
import { icon } from '../tree/row-tree';
import { callRow, joined, showDuration, stubOriginOf, type FlowRow } from './call-row';
import type { RanTest } from './runs';

const STATUS_ICONS = {
  passed: icon('pass', 'testing.iconPassed'),
  failed: icon('error', 'testing.iconFailed'),
  skipped: icon('debug-step-over', 'testing.iconSkipped'),
};

/** The calls whose name, arguments or outcome contain the text, with the calls that lead to them. */
function matchingCalls(flow: FlowNode[], text: string, found = new Set<FlowNode>()): Set<FlowNode> {
  for (const node of flow) {
    const sizeBefore = found.size;
    matchingCalls(node.children, text, found);
    const matches = `${showCall(node)} ${showOutcome(node.outcome)}`.toLowerCase().includes(text);
    if (matches || found.size > sizeBefore) found.add(node);
  }
  return found;
}

function callRows(ran: RanTest, flow: FlowNode[], stack: FlowNode[], shown?: Set<FlowNode>): FlowRow[] {
  const isShown = (node: FlowNode): boolean => shown?.has(node) ?? true;
  return flow.filter(isShown).map((node) => ({
    ...callRow(ran, node, stack),
    expanded: !!shown || node.onFailurePath || node.reachesOutside || node.children.some(({ kind }) => kind !== 'real'),
    children: node.children.some(isShown) ? () => callRows(ran, node.children, [node, ...stack], shown) : undefined,
  }));
}

function stubRow(ran: RanTest, { node, stack }: StubbedCall): FlowRow {
  const frames = (): FlowRow[] =>
    [node, ...stack].map(({ site }, depth) => ({
      label: `in ${stack[depth]?.label ?? 'the test'}`,
      description: site && shortPlace(site),
      iconPath: icon('debug-stackframe'),
      command: showPlace(ran.snapshot, site),
    }));
  const description = joined(showOutcome(node.outcome), `by ${stubOriginOf(node)}`);
  return { ...callRow(ran, node, stack), description, children: frames };
}

function stubsBranch(ran: RanTest): FlowRow[] {
  const stubs = stubbedCalls(ran.test.flow);
  if (stubs.length === 0) return [];
  const children = (): FlowRow[] => stubs.map((stub) => stubRow(ran, stub));
  return [{ label: 'Stubs', description: count(stubs.length, 'call'), iconPath: icon('layers'), children }];
}

function capRows({ test }: RanTest): FlowRow[] {
  if (test.omittedCalls === 0) return [];
  const description = `only the first ${count(CALLS_PER_TEST, 'call')} of a test are kept`;
  return [{ label: `${count(test.omittedCalls, 'later call')} not shown`, description, iconPath: icon('ellipsis') }];
}

export function errorRow(error: TestError, snapshot: Snapshot): FlowRow {
  const values = error.expected === undefined ? '' : `\n\nExpected: ${error.expected}\nActual: ${error.actual}`;
  const message = stripVTControlCharacters(error.message);
  return {
    label: firstLine(message),
    description: error.location && shortPlace(error.location),
    tooltip: message + stripVTControlCharacters(values),
    iconPath: icon('close', 'testing.iconFailed'),
    command: showPlace(snapshot, error.location),
  };
}

/** A test with its calls. With a filter, a test that matches neither by its title nor by a call has no row. */
export function testRow(ran: RanTest, options: { filter: string; open: boolean }): FlowRow | undefined {
  const { test, snapshot, mode } = ran;
  const filter = options.filter.toLowerCase();
  const shown = test.titles.join(' ').toLowerCase().includes(filter) ? undefined : matchingCalls(test.flow, filter);
  if (shown?.size === 0) return undefined;

  const errors = test.errors.map((error) => errorRow(error, snapshot));
  const children = (): FlowRow[] => [
    ...capRows(ran),
    ...callRows(ran, test.flow, [], shown),
    ...(shown ? [] : [...errors, ...stubsBranch(ran)]),
  ];
  const name = test.titles.join(' › ');
  const facts = joined(test.status, mode.isolate && 'isolated', showDuration(test.durationMs));
  return {
    // The outermost suite mostly repeats the name of the file.
    label: test.titles.slice(1).join(' › ') || name,
    description: showDuration(test.durationMs),
    tooltip: `${name}\n${facts}`,
    accessibilityInformation: { label: `${name}, ${facts}` },
    iconPath: STATUS_ICONS[test.status],
    contextValue: 'test',
    command: showPlace(snapshot, test.location),
    data: { ...ran, file: test.file },
    expanded: options.open || !!shown || test.status === 'failed' || test.flow.some((node) => node.reachesOutside),
    children: test.flow.length + errors.length > 0 ? children : undefined,
  };
}
