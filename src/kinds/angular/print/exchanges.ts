import { STATUS_CODES } from 'node:http';
import { childrenOfExpected, type Check, type Expected } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import { descendants, type MockValue, type Value } from '../../../model/test/value';
import type { TestContext } from '../../../render/kind-printer';
import { ExpectedPrinter } from '../../../render/values/expected-printer';
import { printObject, quote } from '../../../render/values/syntax';
import { SERVER, type Exchange } from '../model/test-bed';

/** The server's methods in a test that has one, each with its verb. */
function methodsOf({ scenario }: TestCase): [verb: string, mock: MockValue][] {
  const [creation] = scenario.steps;
  const index =
    creation?.kind === 'call'
      ? creation.signature.parameters.findIndex((each) => each.isPlayedByKind && each.name === SERVER)
      : -1;
  const server = creation?.args[index];
  return (server?.kind === 'object' ? server.entries : []).flatMap(({ key, value }) =>
    value.kind === 'mock' ? [[key.toUpperCase(), value] as [string, MockValue]] : [],
  );
}

/** What a failure has as `error`, which is the body of its response. */
function bodyOfFailure(error: Value): Value | undefined {
  const entries = descendants([error]).flatMap((part) => (part.kind === 'object' ? part.entries : []));
  return entries.find(({ key }) => key === 'error')?.value;
}

/** Prints how one test expects and answers its requests. `controller` names its `HttpTestingController`. */
export class ExchangePrinter {
  constructor(
    private readonly context: TestContext,
    private readonly controller: string,
    /** The headers to assert of every request, also where they are missing. */
    private readonly watchedHeaders: readonly string[] = [],
  ) {}

  /** `wait` lets promises, or this many milliseconds, pass. */
  print(exchanges: readonly Exchange[], wait: (ms: number) => string): string[] {
    return exchanges.flatMap((exchange) => [
      ...(exchange.afterMs === undefined ? [] : [wait(exchange.afterMs)]),
      ...this.one(exchange),
    ]);
  }

  /** Undefined for a check of anything but the server. The requests that are sent are asserted as they are answered. */
  assertion({ observation, expected }: Check): string[] | undefined {
    const [verb] =
      methodsOf(this.context.test).find(([, { id }]) => observation.at === 'calls' && observation.of === id) ?? [];
    if (verb === undefined) return undefined;
    return childrenOfExpected(expected).length > 0
      ? []
      : [`${this.controller}.expectNone({ method: ${quote(verb)} });`];
  }

  private one(exchange: Exchange): string[] {
    const { dialect, values } = this.context;
    const { method, url, headers } = exchange;
    const expecting = `${this.controller}.expectOne(${printObject([
      ['method', quote(method)],
      ['url', quote(url)],
    ])})`;
    const answer = this.answer(exchange);
    const sent = this.sentIn(exchange);
    const body = sent?.[1 + Number(headers.length > 0)] ? sent[1] : undefined;
    const names = new Set([...this.watchedHeaders, ...(sent ? headers.map(([name]) => name) : [])]);
    if (!body && names.size === 0) return [`${expecting}.${answer};`];
    const name = values.scope.declare('req', 'nextReq');
    const expected = new ExpectedPrinter(dialect, (id) => values.nameOf(id));
    const ofHeader = (header: string): string => {
      const value = new Map(headers).get(header);
      const [asking, wanted] = value === undefined ? ['has', 'false'] : ['get', quote(value)];
      return dialect.assertions.identical(`${name}.request.headers.${asking}(${quote(header)})`, wanted);
    };
    const ofBody =
      body?.kind === 'same'
        ? [dialect.assertions.equal(`${name}.request.body`, expected.value(body), false)]
        : body && expected.assert(`${name}.request.body`, body);
    return [`const ${name} = ${expecting};`, ...(ofBody ?? []), ...[...names].map(ofHeader), `${name}.${answer};`];
  }

  /** The URL, body and headers, if the test is about them. */
  private sentIn({ mock, turn }: Exchange): Expected[] | undefined {
    const check = this.context.test.checks.find(
      ({ observation }) => observation.at === 'calls' && observation.of === mock,
    );
    const call = check && childrenOfExpected(check.expected)[turn];
    return call?.kind === 'array' ? call.items : undefined;
  }

  private answer({ mock, turn, status }: Exchange): string {
    const { values, test } = this.context;
    if (status === 0) return `error(new ProgressEvent('error'))`;
    const { behaviors = [] } = methodsOf(test).find(([, { id }]) => id === mock)?.[1] ?? {};
    const behavior = behaviors[Math.min(turn, behaviors.length - 1)];
    const given = behavior && 'value' in behavior ? behavior.value : undefined;
    const body = given && status !== undefined ? bodyOfFailure(given) : given;
    const isEmpty = !body || (body.kind === 'literal' && body.value === undefined);
    const known = body?.id === undefined ? 'undefined' : values.nameOf(body.id);
    const printed = (): string =>
      known === 'undefined' ? values.print(body!, { name: status === undefined ? 'response' : 'problem' }) : known;
    const options =
      status === undefined ? '' : `, { status: ${status}, statusText: ${quote(STATUS_CODES[status] ?? 'Error')} }`;
    return `flush(${isEmpty ? 'null' : printed()}${options})`;
  }
}
