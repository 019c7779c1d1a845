import { actionOf } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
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
  return intercepts ? ofInterceptor(test, data) : undefined;
}
