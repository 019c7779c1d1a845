import { creationStepOf, declareVariable, type KindPrinter, type TestContext } from '../../render/kind-printer';
import { access, printCall, printObject, quote } from '../../render/values/syntax';
import type { ValuePrinter } from '../../render/values/value-printer';
import { endpointOf } from '../http/model/endpoint';
import { urlOf, type HttpRequest } from '../http/model/request';
import { Attachments } from '../http/print/attachments';
import { printExchange, type ResponseDialect } from '../http/print/exchange';
import { pinDate } from '../http/print/pin-date';
import { printExport, requestToPrint } from '../http/print/request-parts';
import { FASTIFY, FASTIFY_KIND, type FastifyExport } from './model';

const INJECTED_RESPONSE: ResponseDialect = {
  status: (response) => `${response}.statusCode`,
  body: (response) => `${response}.json()`,
  text: (response) => `${response}.body`,
  header(response, name) {
    const header = access(`${response}.headers`, name);
    // One cookie comes as text, and several as a list.
    return name === 'set-cookie' ? `[${header}].flat()` : header;
  },
  isServerError: (response) => `${response}.statusCode >= 500`,
};

function printInjection(method: string, request: HttpRequest, values: ValuePrinter): string {
  const options: [string, string][] = [
    ['method', quote(method.toUpperCase())],
    ['url', quote(urlOf(request))],
  ];
  if (request.headers.length > 0)
    options.push(['headers', printObject(request.headers.map(([name, value]) => [name, quote(value)]))]);
  if (request.body) options.push(['payload', values.print(request.body, { name: 'body' })]);
  return printObject(options);
}

/** The statements that register the plugin on a new application. */
function printHost(
  app: string,
  attached: string | undefined,
  { dialect: { imports }, test, steps }: TestContext,
): string[] {
  const { callee, args } = creationStepOf(test);
  const plugin = imports.value(callee);
  const type = (): string => `Parameters<typeof ${plugin}>[1]`;
  const options = args.map((value) => steps.argument(value, { name: 'options', type }));
  return [
    `${app} = ${imports.value(FASTIFY)}();`,
    ...(attached
      ? [`${app}.addHook('onRequest', async (request) => {\nObject.assign(request, ${attached});\n});`]
      : []),
    `await ${printCall(`${app}.register`, [plugin, ...options])};`,
  ];
}

export const fastifyPrinter: KindPrinter<FastifyExport> = {
  name: FASTIFY_KIND,
  suite({ form, endpoints }, plan) {
    const app = form === 'application' ? undefined : plan.scope.declare('app', 'server');
    const attachments = new Attachments(endpoints, plan);
    return {
      closes: app !== undefined,
      forbidsTables: true,
      pinClock: pinDate,
      setUp: ({ dialect }) => ({
        declarations: [
          ...attachments.declarations(dialect),
          ...declareVariable(dialect, app, () => dialect.imports.named('fastify', 'FastifyInstance', true)),
        ],
        before: attachments.reset(),
        after: app ? [`await ${app}.close();`] : [],
      }),
      construction(context) {
        const { test, values } = context;
        values.setName(creationStepOf(test).id, app ?? printExport(false, context));
        if (!app) return;
        const lines =
          form === 'plugin'
            ? printHost(app, attachments.variable, context)
            : [`${app} = ${printExport(true, context)};`];
        values.statements.push(...lines);
      },
      step(context, step) {
        const endpoint = endpointOf(endpoints, step);
        if (!endpoint || step.kind !== 'method') return undefined;
        const request = requestToPrint(endpoint, step);
        attachments.assign(context, step, request);
        return `${context.values.nameOf(step.on)}.inject(${printInjection(endpoint.method, request, context.values)})`;
      },
      action: (context) => printExchange(endpoints, INJECTED_RESPONSE, context),
    };
  },
};
