import { showValue } from './recorded';
import type { CallOutcome, FlowNode } from './trace';

/** Such as `PersonService.getPerson(1)`. */
export function showCall(node: FlowNode, width = 40): string {
  if (node.outside) return `${node.label} ${node.outside.target.replace(/\p{Cc}+/gu, ' ')}`;
  if (node.label.startsWith('get ')) return node.label;
  return `${node.label}(${node.args.map((value) => showValue(value, width)).join(', ')})`;
}

/** Such as `→ 3` or `threw RangeError: too big`. */
export function showOutcome(outcome: CallOutcome, width = 60): string {
  if (outcome.kind === 'pending') return 'still running';
  if (outcome.kind === 'promise') return '→ Promise';
  const verb = { returned: '→', resolved: '→ resolved', threw: 'threw', rejected: 'rejected' }[outcome.kind];
  return `${verb} ${showValue(outcome.value, width)}`;
}
