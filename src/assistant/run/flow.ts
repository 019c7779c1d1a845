import path from 'node:path';
import { isSameValue } from '../../model/trace/changes';
import { visitFlow, type FlowNode } from '../../model/trace/trace';
import { CODE_EXTENSION, relativePath } from '../../project/files/paths';
import type { Project } from '../../project/project';
import type { RecordedTest } from './records';

/** A pattern names a module of the project by its path, whatever barrel or alias the caller imports it through. */
function resolveModule(root: string, { callee, declaration, site }: FlowNode): void {
  if (callee.module === undefined || callee.module === 'globalThis') return;
  const imported = callee.module.startsWith('.') ? path.resolve(path.dirname(site!.file), callee.module) : undefined;
  const file = declaration?.file ?? imported;
  if (file) callee.module = relativePath(root, file).replace(CODE_EXTENSION, '');
}

function isSameCall(a: FlowNode, b: FlowNode): boolean {
  const [first, second] = [a, b].map(({ site, kind, args, outcome }) => JSON.stringify([site, kind, args, outcome]));
  return first === second;
}

/** Folds neighbouring leaves that are alike in all but their duration. */
function foldRepeats(flow: FlowNode[]): FlowNode[] {
  const folded: FlowNode[] = [];
  for (const node of flow) {
    node.children = foldRepeats(node.children);
    const last = folded.at(-1);
    const areLeaves = last?.label === node.label && last.children.length + node.children.length === 0;
    const startsAlike =
      areLeaves && !node.outside && !node.tracked && isSameValue(last.args[0] ?? null, node.args[0] ?? null);
    if (startsAlike && isSameCall(last, node)) last.repeats = (last.repeats ?? 1) + (node.repeats ?? 1);
    else folded.push(node);
  }
  return folded;
}

/** A failure comes from a call that threw its error or lacked a stub; failing that, from the last call that the test made. */
function markFailure({ flow, errors }: RecordedTest): void {
  let found = false;
  visitFlow(flow, (node, stack) => {
    const { outcome, kind } = node;
    const thrown = outcome.kind === 'threw' || outcome.kind === 'rejected' ? outcome.value : undefined;
    const text = typeof thrown === 'object' && thrown?.kind === 'error' ? thrown.message : thrown;
    const threwIt = typeof text === 'string' && text !== '' && errors.some(({ message }) => message.includes(text));
    if (!threwIt && kind !== 'missing' && !(kind === 'unstubbed' && !node.discarded) && !node.outside?.blocked) return;
    found = true;
    for (const step of [node, ...stack]) step.onFailurePath = true;
  });
  if (!found && flow.length > 0) flow.at(-1)!.onFailurePath = true;
}

/** Adds to a test's flow what only the project and the test's result can tell. */
export function completeFlow(project: Project, test: RecordedTest): void {
  test.flow = foldRepeats(test.flow);
  visitFlow(test.flow, (node, stack) => {
    resolveModule(project.root, node);
    if (node.outside) for (const caller of stack) caller.reachesOutside = true;
  });
  if (test.status === 'failed') markFailure(test);
}
