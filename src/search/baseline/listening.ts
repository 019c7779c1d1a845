import { camelCase, wordsOf } from '../../model/names';
import {
  actionIndex,
  actsOnInstance,
  LISTENS,
  nameOfStep,
  originOf,
  type Scenario,
  type Step,
} from '../../model/scenario';
import { COMMON } from '../../model/shape';
import { literal } from '../../model/value';
import { candidateOf, type Candidate } from '../oracle/observe';
import type { Search } from '../search';
import { cloneScenario } from '../values/slots';

function listenerStep({ maker }: Search, on: number, event: string): Step {
  const parameters = [
    { name: 'event', shape: COMMON.string, examples: [event] },
    { name: camelCase(['on', ...wordsOf(event)]), shape: COMMON.function },
  ].map((parameter) => ({ ...parameter, optional: false, rest: false }));
  const args = [literal(event, COMMON.string), maker.mock(COMMON.function)];
  return {
    kind: 'method',
    id: maker.newId(),
    on,
    member: LISTENS,
    signature: { parameters, returns: COMMON.void },
    args,
  };
}

function withListeners(scenario: Scenario, listeners: readonly { step: Step }[]): Scenario {
  const copy = cloneScenario(scenario);
  copy.steps.splice(actionIndex(copy), 0, ...listeners.map(({ step }) => step));
  return copy;
}

/**
 * The test with a listener for each event that its action emits, since nothing else shows one. A test with nothing to
 * show also listens to those that the action might have emitted. Undefined where there is no such event.
 */
export async function listening(search: Search, deaf: Candidate): Promise<Candidate | undefined> {
  const { scenario, main, purpose } = deaf;
  const { events = [], members = [] } = search.file.subjects[scenario.subject]!.instances ?? {};
  const heard = scenario.steps.flatMap((step) => (nameOfStep(step) === LISTENS ? step.args.slice(0, 1) : []));
  const unheard = [...new Set(events.map(({ name }) => name))].filter(
    (name) => !heard.some((event) => event.kind === 'literal' && event.value === name),
  );
  if (unheard.length === 0 || !actsOnInstance(scenario) || search.isPast(1)) return undefined;
  const all = unheard.map((name) => ({ name, step: listenerStep(search, scenario.steps[0]!.id, name) }));
  const { world } = await search.executor.execute(withListeners(scenario, all));
  const emitted = all.filter(({ step }) => world.mocks.get(step.args[1]!.id!)?.calls.length);
  const [start, end] = members.find(({ name }) => name === nameOfStep(originOf(scenario)))?.range ?? [0, 0];
  const isOwn = (event: string): boolean =>
    events.some(({ name, offset }) => name === event && start <= offset && offset < end);
  const kept = emitted.length > 0 || main.length > 0 ? emitted : all.filter(({ name }) => isOwn(name)).slice(0, 1);
  const candidate = kept.length > 0 ? await candidateOf(search, withListeners(scenario, kept), purpose) : undefined;
  const serves = 'goal' in purpose ? candidate?.goals.includes(purpose.goal) : candidate?.kills.has(purpose.mutant);
  return serves ? candidate : undefined;
}
