import { access, printCall, printObject, printPrimitive, quote } from '../../../render/values/syntax';
import type { ValuePrinter } from '../../../render/values/value-printer';
import type { HttpRequest } from '../../http/model/request';
import type { ResponseDialect } from '../../http/print/exchange';

export const SUPERTEST_RESPONSE: ResponseDialect = {
  status: (response) => `${response}.status`,
  body: (response) => `${response}.body`,
  text: (response) => `${response}.text`,
  header: (response, name) => access(`${response}.headers`, name),
  isServerError: (response) => `${response}.serverError`,
};

/** The call that adds middleware which copies the `attached` variable onto each request. */
export function printAttaching(attached: string, isTyped: boolean): string {
  const parameters = isTyped ? 'req: object, _res: unknown, next: () => void' : 'req, _res, next';
  return `use((${parameters}) => {\nObject.assign(req, ${attached});\nnext();\n})`;
}

/** A request as a chain of calls on `agent`, which is such as `request(app)`. */
export function printSupertestRequest(
  agent: string,
  method: string,
  { path, query, headers, body }: HttpRequest,
  values: ValuePrinter,
): string {
  const fields = query.map(
    ([key, value]) =>
      [key, Array.isArray(value) ? `[${value.map(printPrimitive).join(', ')}]` : printPrimitive(value)] as const,
  );
  return [
    agent,
    printCall(method, [quote(path)]),
    ...(fields.length > 0 ? [printCall('query', [printObject(fields)])] : []),
    ...headers.map((header) => printCall('set', header.map(quote))),
    ...(body ? [printCall('send', [values.print(body, { name: 'body' })])] : []),
  ].join('.');
}
