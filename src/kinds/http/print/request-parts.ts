import type { Step } from '../../../model/test/scenario';
import { creationStepOf, type TestContext } from '../../../render/kind-printer';
import type { Endpoint } from '../model/endpoint';
import { bareRequest, requestOf, type HttpRequest } from '../model/request';

/** The request that a step stands for; in a skeleton, perhaps a bare one. */
export function requestToPrint(endpoint: Endpoint, step: Step): HttpRequest {
  return requestOf(endpoint, step.args) ?? bareRequest(endpoint);
}

/** The export as an expression: its name, or the call of a factory. */
export function printExport(isFactory: boolean, { dialect, test, steps }: TestContext): string {
  const creation = creationStepOf(test);
  if (!isFactory) return dialect.imports.value(creation.callee);
  return (test.runs[0]?.ending === 'awaited' ? 'await ' : '') + steps.expression(creation);
}
