import type { MeasuredTest } from '../../../model/exchange/search';
import { actionOf, type Check, type Scenario } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import type { Execution } from '../../../runtime/explore/execution';
import { withActionCalls } from '../../../search/oracle/action-calls';
import { findCheck } from '../../../search/oracle/expectations';
import { endpointOf, type Endpoint } from '../model/endpoint';
import { requestOf } from '../model/request';

/** The status of the response. Without one it is NaN, which compares false with everything. */
export function statusOf({ checks }: { checks: readonly Check[] }): number {
  const { expected } = findCheck(checks, { at: 'result' }) ?? {};
  const status = expected?.kind === 'object' ? expected.entries.find(([key]) => key === 'status')?.[1] : undefined;
  return status?.kind === 'literal' ? Number(status.value) : NaN;
}

export function patternOf(endpoint: Endpoint, scenario: Scenario): string | undefined {
  return requestOf(endpoint, actionOf(scenario).args)?.variant.pattern;
}

function outcomeOf(endpoint: Endpoint, test: TestCase): string {
  const target = endpoint.variants.length > 1 ? ` to ${patternOf(endpoint, test.scenario)}` : '';
  return `responds ${statusOf(test)}${target}`;
}

/** Makes a test assert its response and its calls as `execution` shows them, and words its outcome. */
export function withResponse(
  endpoints: readonly Endpoint[],
  test: MeasuredTest,
  execution: Execution | undefined,
): MeasuredTest {
  const response = findCheck(execution?.checks ?? [], { at: 'result' });
  const checks = response && !findCheck(test.checks, response.observation) ? [response, ...test.checks] : test.checks;
  const completed = withActionCalls({ ...test, checks }, execution);
  const endpoint = endpointOf(endpoints, actionOf(test.scenario));
  return {
    ...completed,
    succeeds: endpoint ? statusOf(completed) < 400 : test.succeeds,
    outcome: endpoint && outcomeOf(endpoint, completed),
  };
}
