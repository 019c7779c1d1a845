import { ACCIDENT_TEXT } from '../model/test/assertion';
import { partsOf, showValue, type Recorded } from '../model/trace/recorded';
import { visitFlow, type FlowNode } from '../model/trace/trace';
import type { TestEvidence } from './evidence';

type RecordedError = Extract<Recorded, { kind: 'error' }>;

const BUILT_IN = /^(Type|Range|Reference|Syntax|URI|Eval|Assertion|JestAssertion)?Error$/;

function isError(value: Recorded): value is RecordedError {
  return typeof value === 'object' && value?.kind === 'error';
}

export function errorOf({ outcome }: FlowNode): Recorded | undefined {
  return outcome.kind === 'threw' || outcome.kind === 'rejected' ? outcome.value : undefined;
}

function withParts(value: Recorded): Recorded[] {
  return [value, ...partsOf(value).flatMap(([, part]) => withParts(part))];
}

/** Meant is an error of a class of its own, one that the project's code made, and a stub's or a library's plain refusal. */
function isMeant({ observations, flow }: TestEvidence, { className, message }: RecordedError): boolean {
  const isMade = observations.some(({ kind, name }) => kind === 'error-made' && name === className);
  if (isMade || !BUILT_IN.test(className)) return true;
  let thrower: FlowNode | undefined;
  visitFlow(flow, (node) => {
    const error = errorOf(node);
    if (error && isError(error) && error.message === message) thrower = node;
  });
  return thrower?.kind === 'stubbed' || (thrower?.kind === 'real' && !thrower.declaration && className === 'Error');
}

/** A crash, or an error of the runner, that a value is, holds or quotes, or that the code caught on its way to it. */
export function accidentBehind(test: TestEvidence, value: Recorded): string | undefined {
  const caught: Recorded[] = [];
  visitFlow(test.flow, (node, stack) => {
    const [error, root] = [errorOf(node), stack.at(-1)];
    if (error && root && node.kind !== 'stubbed' && (root === test.flow.at(-1) || !errorOf(root))) caught.push(error);
  });
  const quotesOne = (part: Recorded): boolean =>
    (typeof part === 'string' || isError(part)) && ACCIDENT_TEXT.test(showValue(part, Infinity));
  const parts = withParts(value);
  const found = [...parts, ...caught].find(quotesOne) ?? parts.find((part) => isError(part) && !isMeant(test, part));
  return found === undefined ? undefined : showValue(found, 120);
}
