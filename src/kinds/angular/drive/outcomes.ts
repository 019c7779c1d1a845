import { actionIndex, actionOf, childrenOfExpected, keyOf, type Expected } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import { fingerprint } from '../../../model/test/value';
import type { Injectable, InjectableTest } from '../model/injectable';

/** What an interceptor has done to the request on its way out. */
function ofInterceptor({ scenario, derivation }: TestCase, { exchanges }: InjectableTest): string | undefined {
  const [sent, ...others] = exchanges;
  const asked = actionOf(scenario).args.at(-1);
  if (!sent) return 'does not send the request';
  if (others.length > 0 || sent.status !== undefined) return undefined;
  const names = new Intl.ListFormat('en-GB').format(sent.headers.map(([name]) => name));
  const changes = [
    ...(asked?.kind === 'literal' && asked.value !== sent.url ? [`sends the request to ${sent.url}`] : []),
    ...(names ? [`sets the ${names} header${sent.headers.length > 1 ? 's' : ''}`] : []),
  ];
  return changes.join(' and ') || `passes the request on${derivation ? ' unchanged' : ''}`;
}

/** The first member in which a body differs from that of the parent's request. */
function bodyWords(now: Expected | undefined, old: Expected | undefined): string {
  const [mine, theirs] = [now, old].map((each) => new Map(each?.kind === 'object' ? each.entries : []));
  const key = [...mine!.keys(), ...theirs!.keys()].find(
    (each) => fingerprint(mine!.get(each)) !== fingerprint(theirs!.get(each)),
  );
  const value = key === undefined ? undefined : mine!.get(key);
  if (key === undefined) return '';
  if (!value || (value.kind === 'literal' && value.value === undefined)) return ` without ${key}`;
  return value.kind === 'literal' ? ` with ${key} ${JSON.stringify(value.value)}` : ` with the ${key}`;
}

/** The request that a baseline sends and what it does with the answer, or how a variation's differs. */
function ofRequest(
  { scenario, derivation, checks, runs }: TestCase,
  { exchanges }: InjectableTest,
): string | undefined {
  const action = actionIndex(scenario);
  const own = exchanges.filter(({ step }) => step >= action);
  const [sent] = own;
  if (!sent) return undefined;
  const isResult = checks.some(
    ({ observation, expected }) => observation.at === 'result' && Object(expected).value !== null,
  );
  const requests = new Intl.ListFormat('en-GB').format(
    own.slice(0, 2).map(({ method, url }) => `${method} ${url.replace(/^\w+:\/\/[^/]+|\?.*/g, '')}`),
  );
  if (!derivation) {
    const [changed] = checks.flatMap(({ observation }) =>
      observation.at === 'member' && !observation.unchanged ? [observation.member] : [],
    );
    const result =
      isResult && runs[action]!.ending === 'awaited'
        ? ` and ${runs[action]!.read ? 'emits' : 'returns'} the result`
        : '';
    return sent.status === undefined ? `sends ${requests}${changed ? ` and updates ${changed}` : result}` : undefined;
  }
  const [main] = checks;
  if (main?.observation.at !== 'calls' || main.observation.of !== sent.mock) return undefined;
  const old = derivation.parentChecks.find(({ observation }) => keyOf(observation) === keyOf(main.observation));
  const [now, before] = [main, old].map((check) =>
    (check ? childrenOfExpected(check.expected) : []).slice(sent.turn).flatMap(childrenOfExpected),
  );
  const query = fingerprint(now![0]) === fingerprint(before![0]) ? undefined : sent.url.split('?')[1];
  return `sends ${requests}${query ? `?${query}` : bodyWords(now![1], before![1])}`;
}

/** The start of a test's title, where Angular gives its result a meaning. */
export function outcomeOf(
  { isGuard, intercepts }: Injectable,
  test: TestCase,
  data: InjectableTest,
): string | undefined {
  const { expected } = test.checks.find(({ observation }) => observation.at === 'result') ?? {};
  const result = expected?.kind === 'literal' ? expected.value : undefined;
  if (data.result === 'error-response' && test.checks.length === 1) return 'passes the error on';
  if (result && (data.result === 'url' || data.result === 'redirect'))
    return `redirects to ${String(result).replace(/\?.*/, '')}`;
  if (isGuard && typeof result === 'boolean') return result ? 'allows the navigation' : 'refuses the navigation';
  return intercepts ? ofInterceptor(test, data) : ofRequest(test, data);
}
