import { ts } from 'ts-morph';
import { textOf } from '../../../analysis/syntax/expressions';
import type { RequestInputs } from '../../http/analyze/request-inputs';
import type { RequestShapes } from '../../http/analyze/request-shapes';
import { RequestUse } from '../../http/analyze/request-use';

type TextPart = 'params' | 'query' | 'headers';

/** The methods of `c.req` that read text, which are also the targets of `c.req.valid`. */
const TEXT_PARTS = new Map<string | undefined, TextPart>([
  ['param', 'params'],
  ['query', 'query'],
  ['queries', 'query'],
  ['header', 'headers'],
]);

function addCall(shapes: RequestShapes, inputs: RequestInputs, method: string, call: ts.CallExpression): void {
  const { checker } = shapes.builder;
  const key = call.arguments[0] && textOf(checker, call.arguments[0]);
  const isValidated = method === 'valid';
  const target = isValidated ? key : method;
  const part = TEXT_PARTS.get(target);
  if (target === 'json') return inputs.addBody(ts.isAwaitExpression(call.parent) ? call.parent : call);
  if (!part) return;
  if (isValidated)
    for (const [name, field] of shapes.fieldsOf(checker.getTypeAtLocation(call))) inputs.add(part, name, field);
  else if (key) inputs.addText(part, { key, at: call });
  else inputs.addPart(part, call);
}

/** Adds what a handler reads through `c.req`. `context` is the name or pattern that holds `c`. */
export function addContextReads(shapes: RequestShapes, inputs: RequestInputs, context: ts.Node): void {
  const use = new RequestUse(shapes.builder.checker);
  const requests = use.readsOf(context).filter(({ key }) => key === 'req');
  for (const { key, at } of requests.flatMap((request) => use.readsOf(request.at)))
    if (ts.isCallExpression(at.parent) && at.parent.expression === at) addCall(shapes, inputs, key, at.parent);
}
