import { actsOnInstance } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import type { Dialect } from '../../render/dialects/dialect';
import { creationStepOf, declareVariable, type KindPrinter } from '../../render/kind-printer';
import { printCall, printObject, quote } from '../../render/values/syntax';
import type { ValuePrinter } from '../../render/values/value-printer';
import { endpointOf, type ExportedRoutes } from '../http/model/endpoint';
import { urlOf, type HttpRequest } from '../http/model/request';
import { printExchange, type ResponseDialect } from '../http/print/exchange';
import { pinDate } from '../http/print/pin-date';
import { printExport, requestToPrint } from '../http/print/request-parts';
import { HONO_KIND } from './model';

const FETCH_RESPONSE: ResponseDialect = {
  status: (response) => `${response}.status`,
  body: (response) => `await ${response}.json()`,
  text: (response) => `await ${response}.text()`,
  header: (response, name) =>
    name === 'set-cookie' ? `${response}.headers.getSetCookie()` : `${response}.headers.get(${quote(name)})`,
  isServerError: (response) => `${response}.status >= 500`,
};

/** The arguments of `app.request`, with options only where the request is no bare GET. */
function printArguments(method: string, request: HttpRequest, values: ValuePrinter): string[] {
  const headers = new Map([
    ...(request.body ? [['content-type', 'application/json'] as const] : []),
    ...request.headers,
  ]);
  const options: [string, string][] = method === 'get' ? [] : [['method', quote(method.toUpperCase())]];
  if (headers.size > 0)
    options.push(['headers', printObject([...headers].map(([name, value]) => [name, quote(value)]))]);
  if (request.body) options.push(['body', `JSON.stringify(${values.print(request.body, { name: 'body' })})`]);
  return [quote(urlOf(request)), ...(options.length > 0 ? [printObject(options)] : [])];
}

export const honoPrinter: KindPrinter<ExportedRoutes> = {
  name: HONO_KIND,
  suite({ endpoints, isFactory }, { scope, tests }) {
    const app = isFactory ? scope.declare('app', 'server') : undefined;
    // Each route adds to an application's type, so the variable takes that of the factory's result.
    const typeIn = ({ imports }: Dialect): string => {
      const [test] = tests.filter(({ scenario }) => actsOnInstance(scenario)) as [TestCase];
      const result = `ReturnType<typeof ${imports.value(creationStepOf(test).callee)}>`;
      return test.runs[0]?.ending === 'awaited' ? `Awaited<${result}>` : result;
    };
    return {
      forbidsTables: true,
      pinClock: pinDate,
      setUp: ({ dialect, isShared }) => ({
        declarations: declareVariable(dialect, isShared && app, () => typeIn(dialect)),
      }),
      construction(context, declare) {
        const made = printExport(isFactory, context);
        context.values.setName(creationStepOf(context.test).id, app ?? made);
        if (app) context.values.statements.push(`${declare}${app} = ${made};`);
      },
      step({ values }, step) {
        const endpoint = endpointOf(endpoints, step);
        if (!endpoint || step.kind !== 'method') return undefined;
        return printCall(
          `${values.nameOf(step.on)}.request`,
          printArguments(endpoint.method, requestToPrint(endpoint, step), values),
        );
      },
      action: (context) => printExchange(endpoints, FETCH_RESPONSE, context),
    };
  },
};
