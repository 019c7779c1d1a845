import type { Imports } from '../../../render/file/imports';
import { creationStepOf, declareVariable, type KindSuite, type SuitePlan } from '../../../render/kind-printer';
import { printCall, quote } from '../../../render/values/syntax';
import { endpointOf } from '../../http/model/endpoint';
import { printExport } from '../../http/print/request-parts';
import type { ExpressEndpoint, ExpressRouter } from '../model/router';

function printRegistered(path: ExpressEndpoint['registered']): string {
  if (Array.isArray(path)) return `[${path.map(quote).join(', ')}]`;
  return typeof path === 'string' ? quote(path) : String(path);
}

function printHandlerOf(imports: Imports, name: string, wrapsHandlers: boolean): string {
  const typed = (text: string): string => (imports.typed ? text : '');
  // Spelled out, since the project may lack the types of Express.
  const router = typed(': { stack: { route?: { path: unknown; stack: { method: string; handle: unknown }[] } }[] }');
  const handler = `handlers.pop()${typed(' as (...args: unknown[]) => unknown')}`;
  const waiting = `const handler = ${handler};
// A wrapper may return before the handler's promises have settled.
return async (...args${typed(': unknown[]')}) => {
await handler(...args);
await new Promise((resolve) => process.nextTick(resolve));
};`;
  return `/** The last handler of a route, to be called without a server. */
function ${name}(router${router}, method${typed(': string')}, path${typed(': string | string[] | RegExp')}) {
const layers = router.stack.flatMap(({ route }) => (route && String(route.path) === String(path) ? route.stack : []));
const handlers = layers.filter((layer) => layer.method === method).map((layer) => layer.handle);
${wrapsHandlers ? waiting : `return ${handler};`}
}`;
}

/** Prints tests that call the handlers themselves, where requests are not possible. */
export function directSuite({ endpoints, isFactory, wrapsHandlers }: ExpressRouter, { scope }: SuitePlan): KindSuite {
  const variable = scope.declare('router', 'routes');
  const handlerOf = scope.declare('handlerOf');
  return {
    forbidsTables: true,
    setUp: ({ dialect, isShared }) => ({
      declarations: declareVariable(dialect, isShared && isFactory && variable, () =>
        dialect.imports.named('express', 'Router', true),
      ),
      helpers: [printHandlerOf(dialect.imports, handlerOf, wrapsHandlers)],
    }),
    construction(context, declare) {
      const { test, values } = context;
      const router = printExport(isFactory, context);
      values.setName(creationStepOf(test).id, isFactory ? variable : router);
      if (isFactory) values.statements.push(`${declare}${variable} = ${router};`);
    },
    step({ values }, step) {
      const endpoint = endpointOf(endpoints, step);
      if (!endpoint || step.kind !== 'method') return undefined;
      const handler = printCall(handlerOf, [
        values.nameOf(step.on),
        quote(endpoint.method),
        printRegistered(endpoint.registered),
      ]);
      return printCall(handler, values.printArguments(step.args, step.signature));
    },
  };
}
