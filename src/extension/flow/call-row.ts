import * as vscode from 'vscode';
import { offersForCall } from '../../assistant/fix/fix-types';
import { showCall, showOutcome, type FlowNode } from '../../assistant/run/run-types';
import { shortPlace, showPlace } from '../tree/common-rows';
import { icon, type Row } from '../tree/row-tree';
import type { RanCall, RanTest } from './runs';

export type FlowRow = Row<Partial<RanCall> & { file: string }>;

interface State {
  icon: vscode.ThemeIcon;
  /** Stands in the row, so that no state is told by colour alone. */
  word?: string;
  meaning: string;
}

const TOOLTIP_WIDTH = 400;
const WARNING = 'list.warningForeground';
const OUTSIDE = 'charts.orange';

const STUB_ORIGINS = { test: 'a stub in the test', custom: 'a custom stub', automatic: 'an automatic stub' };

export function stubOriginOf(node: FlowNode): string {
  return STUB_ORIGINS[node.stubOrigin ?? 'test'];
}

function stateOf(node: FlowNode): State {
  switch (node.kind) {
    case 'stubbed':
      return { icon: icon('plug', 'charts.blue'), word: 'stubbed', meaning: `Answered by ${stubOriginOf(node)}.` };
    case 'unstubbed':
      return { icon: icon('warning', WARNING), word: 'no stub', meaning: 'Called on a mock that has no stub for it.' };
    case 'missing':
      return { icon: icon('question', WARNING), word: 'not in the mock', meaning: 'The mock lacks this member.' };
    case 'outside':
      return node.outside?.blocked
        ? { icon: icon('circle-slash', OUTSIDE), word: 'blocked', meaning: 'Blocked from the outside world.' }
        : { icon: icon('globe', OUTSIDE), word: node.outside?.kind, meaning: 'Reached the outside world.' };
    case 'real': {
      if (node.reachesOutside) {
        return { icon: icon('globe', OUTSIDE), word: 'goes outside', meaning: 'Real, and leads to the outside world.' };
      }
      const threw = node.outcome.kind === 'threw' || node.outcome.kind === 'rejected';
      const failed = node.onFailurePath ? icon('error', 'testing.iconFailed') : icon('zap', 'charts.yellow');
      const symbol = node.callee.constructs ? 'symbol-class' : 'symbol-method';
      const normal = icon(node.leavesTestedSet ? 'sign-out' : symbol, 'descriptionForeground');
      return { icon: threw ? failed : normal, meaning: 'A real call.' };
    }
  }
}

export function showDuration(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms >= 10 ? 0 : 1)} ms`;
}

export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

function tooltipOf(node: FlowNode, { meaning }: State): vscode.MarkdownString {
  const facts = [
    meaning,
    node.leavesTestedSet && 'It leaves the Tested Set.',
    node.repeats && `Made ${node.repeats} times in a row; this is the first.`,
    `Took ${showDuration(node.durationMs)}.`,
    node.site && `Called at ${shortPlace(node.site)}.`,
  ];
  return new vscode.MarkdownString()
    .appendCodeblock(`${showCall(node, TOOLTIP_WIDTH)}\n${showOutcome(node.outcome, TOOLTIP_WIDTH)}`, 'typescript')
    .appendText(facts.filter(Boolean).join(' '));
}

/** The words that the `when` clauses of the node's menu look for. */
function abilitiesOf({ test, node, stack }: RanCall): string {
  const abilities = [
    'call',
    node.site && 'site',
    node.declaration && 'declaration',
    node.site && node.kind === 'real' && 'track',
    node.site && node.kind === 'real' && node.declaration && node.declaration.file !== test.file && 'make-test',
    ...offersForCall(test, node, stack).map(({ fix }) => fix),
  ];
  return ` ${abilities.filter(Boolean).join(' ')} `;
}

/** A call without the calls below it. */
export function callRow(ran: RanTest, node: FlowNode, stack: FlowNode[]): FlowRow {
  const call = { ...ran, node, stack };
  const state = stateOf(node);
  const description = joined(
    node.repeats !== undefined && `×${node.repeats}`,
    state.word,
    node.leavesTestedSet && 'leaves Tested Set',
    node.kind !== 'outside' && showOutcome(node.outcome),
    node.kind === 'real' && showDuration(node.durationMs),
  );
  return {
    label: showCall(node, 24),
    description,
    iconPath: state.icon,
    tooltip: tooltipOf(node, state),
    contextValue: abilitiesOf(call),
    command: showPlace(ran.snapshot, node.site ?? node.declaration),
    data: { ...call, file: ran.test.file },
  };
}
