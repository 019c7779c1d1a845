import { actionOf, type Expected } from '../../../model/test/scenario';
import type { ActionContext, PrintedAction } from '../../../render/kind-printer';
import type { ExpectedPrinter } from '../../../render/values/expected-printer';
import { endpointOf, type Endpoint } from '../model/endpoint';

/** How a client reads the parts of a response, given the variable that holds it. */
export interface ResponseDialect {
  status(response: string): string;
  body(response: string): string;
  text(response: string): string;
  header(response: string, name: string): string;
  /** An expression that is true for a status from 500. */
  isServerError(response: string): string;
}

function assertAnswer(client: ResponseDialect, response: string, answer: Expected, printer: ExpectedPrinter): string[] {
  return (answer.kind === 'object' ? answer.entries : []).flatMap(([part, expected]) => {
    if (part === 'status' || part === 'body' || part === 'text')
      return printer.assert(client[part](response), expected);
    const headers = expected.kind === 'object' ? expected.entries : [];
    return headers.flatMap(([name, value]) => printer.assert(client.header(response, name), value));
  });
}

/** The request, and what is expected of its response and of the doubles. Undefined when the action is no request. */
export function printExchange(
  endpoints: readonly Endpoint[],
  client: ResponseDialect,
  { dialect, test, values, expression, expected, assert, placeholder }: ActionContext,
): PrintedAction | undefined {
  if (!endpointOf(endpoints, actionOf(test.scenario))) return undefined;
  const response = values.scope.declare('response');
  const then = test.checks.flatMap((check) =>
    check.observation.at === 'result' ? assertAnswer(client, response, check.expected, expected) : assert(check),
  );
  // A skeleton knows no response yet, and a crash has none that is worth keeping.
  const unknown = placeholder
    ? `${dialect.assertions.defined(client.status(response))} // ${placeholder}`
    : dialect.assertions.identical(client.isServerError(response), 'false');
  return { when: [`const ${response} = await ${expression};`], then: then.length > 0 ? then : [unknown] };
}
