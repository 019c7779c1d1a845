import { COMMON } from '../../model/subject/shape';
import { actionIndex, actsOnInstance, LISTENS, nameOfStep, type Step } from '../../model/test/scenario';
import { literal } from '../../model/test/value';
import { camelCase, wordsOf } from '../../model/words/names';
import { attempt, isSteady, type Case } from '../case';
import type { Search } from '../search';
import { cloneScenario } from '../values/slots';

function listenerStep({ maker }: Search, on: number, event: string): Step {
  const parameters = [
    { name: 'event', shape: COMMON.string, examples: [event] },
    { name: camelCase(['on', ...wordsOf(event)]), shape: COMMON.function },
  ].map((parameter) => ({ ...parameter, optional: false, rest: false }));
  const listener = maker.mock(COMMON.function);
  listener.behaviors = [{ does: 'return', value: literal(undefined, COMMON.void) }];
  const args = [literal(event, COMMON.string), listener];
  return {
    kind: 'method',
    id: maker.newId(),
    on,
    member: LISTENS,
    signature: { parameters, returns: COMMON.void },
    args,
  };
}

/** The baseline with a listener for each event of its subject, since nothing else shows one. Undefined where there are none. */
export async function listening(search: Search, { scenario }: Case): Promise<Case | undefined> {
  const { events = [] } = search.file.subjects[scenario.subject]!.instances ?? {};
  const heard = scenario.steps.flatMap((step) => (nameOfStep(step) === LISTENS ? step.args.slice(0, 1) : []));
  const unheard = [...new Set(events.map(({ name }) => name))].filter(
    (name) => !heard.some((event) => event.kind === 'literal' && event.value === name),
  );
  if (unheard.length === 0 || !actsOnInstance(scenario)) return undefined;
  const copy = cloneScenario(scenario);
  copy.steps.splice(actionIndex(copy), 0, ...unheard.map((name) => listenerStep(search, scenario.steps[0]!.id, name)));
  const { found } = await attempt(search, copy);
  return found && (await isSteady(search, found)) ? found : undefined;
}
