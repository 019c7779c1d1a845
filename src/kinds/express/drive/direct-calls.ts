import { actionOf, childrenOfExpected, type Check } from '../../../model/test/scenario';
import type { Execution } from '../../../runtime/explore/execution';
import { drain } from '../../../runtime/explore/surroundings';
import type { SubjectDriver } from '../../../search/kind-driver';
import { withActionCalls } from '../../../search/oracle/action-calls';
import { observe } from '../../../search/oracle/observe';
import { responseOutcome } from '../../../search/oracle/responses';
import { runCreation } from '../../http/drive/request-step';
import { endpointOf } from '../../http/model/endpoint';
import type { ExpressRouter } from '../model/router';

interface Router {
  stack: { route?: { path: unknown; stack: { method?: string; handle: unknown }[] } }[];
}

/** No step or value has this id. */
const HANDLER = -1;

function directOutcome(checks: readonly Check[], execution: Execution): string | undefined {
  const isSilent = !checks.some(
    ({ observation, expected }) =>
      observation.at === 'thrown' || (observation.at === 'calls' && childrenOfExpected(expected).length > 0),
  );
  return isSilent ? 'sends no response' : responseOutcome(checks, execution);
}

/** Drives a router without supertest, by calling the last handler of each route. */
export function directDriver({ endpoints, isFactory, wrapsHandlers }: ExpressRouter): SubjectDriver {
  return {
    async run(step, context) {
      const { world, runPlainly } = context;
      if (world.step === 0) return runCreation(isFactory, step, context);
      const endpoint = endpointOf(endpoints, step);
      if (!endpoint || step.kind !== 'method') return runPlainly(step);
      const handlers = (world.recall(step.on) as Router).stack
        .flatMap(({ route }) => (route && String(route.path) === String(endpoint.registered) ? route.stack : []))
        .filter(({ method }) => method === endpoint.method);
      world.values.set(HANDLER, handlers.at(-1)?.handle);
      const result = await runPlainly({ ...step, on: HANDLER, member: undefined });
      if (!wrapsHandlers || result.run.ending.startsWith('pending')) return result;
      await drain();
      return { ...result, run: { ...result.run, ending: 'awaited' } };
    },
    async complete(search, test) {
      const execution = await observe(search, test.scenario, true);
      const completed = withActionCalls(test, execution);
      const endpoint = endpointOf(endpoints, actionOf(test.scenario));
      return { ...completed, outcome: endpoint && execution && directOutcome(completed.checks, execution) };
    },
  };
}
