import {
  CALLS_PER_TEST,
  showCall,
  showOutcome,
  stubbedCalls,
  type FlowNode,
  type TracedTest,
} from '../assistant/run/run-types';
import { colors } from './colors';
import { shown } from './perform';

interface Branch {
  text: string;
  below: Branch[];
}

const ORIGINS = { test: 'stub in the test', custom: 'custom stub', automatic: 'automatic' };

function marksOf({ kind, outside, stubOrigin, leavesTestedSet, repeats }: FlowNode): string[] {
  const marks = [
    kind === 'stubbed' && colors.cyan(stubOrigin === 'custom' ? '[custom stub]' : '[stubbed]'),
    kind === 'unstubbed' && colors.yellow('[mock without a stub]'),
    kind === 'missing' && colors.red('[missing from the mock]'),
    outside && colors.magenta(`[outside: ${outside.kind}${outside.blocked ? ', blocked' : ''}]`),
    leavesTestedSet && colors.dim('[leaves the Tested Set]'),
    repeats && colors.bold(`×${repeats}`),
  ];
  return marks.filter((mark) => typeof mark === 'string');
}

function branchOf(node: FlowNode): Branch {
  const failed = node.outcome.kind === 'threw' || node.outcome.kind === 'rejected';
  const isPlainConstruction = node.callee.constructs && !failed;
  const outcome = node.outside || isPlainConstruction ? '' : (failed ? colors.red : String)(showOutcome(node.outcome));
  const duration = node.durationMs >= 1 ? colors.dim(`${Math.round(node.durationMs)} ms`) : '';
  const text = [showCall(node), outcome, ...marksOf(node), duration].filter(Boolean).join(' ');
  return { text, below: node.children.map(branchOf) };
}

function stubsOf(flow: FlowNode[]): Branch[] {
  const below = stubbedCalls(flow).map(({ node, stack }) => {
    const place = node.site ? ` at ${shown(node.site.file)}:${node.site.line}` : '';
    const callers = stack.map(({ label }) => ` ← ${label}`).join('');
    const origin = colors.dim(`(${ORIGINS[node.stubOrigin!]})${place}${callers}`);
    return { text: `${showCall(node)} ${showOutcome(node.outcome)} ${origin}`, below: [] };
  });
  return below.length > 0 ? [{ text: 'Stubs', below }] : [];
}

function draw(branches: Branch[], indent: string): string[] {
  return branches.flatMap(({ text, below }, index) => {
    const isLast = index === branches.length - 1;
    return [`${indent}${isLast ? '└─' : '├─'} ${text}`, ...draw(below, indent + (isLast ? '   ' : '│  '))];
  });
}

export function flowLines({ flow, omittedCalls }: TracedTest, indent: string): string[] {
  const cap = `… ${omittedCalls} more calls ran past the limits of a trace (at most ${CALLS_PER_TEST} nodes a test)`;
  const omitted = omittedCalls > 0 ? [{ text: colors.yellow(cap), below: [] }] : [];
  return draw([...flow.map(branchOf), ...omitted, ...stubsOf(flow)], indent);
}
