import { actionIndex, actionOf, isAwaitedEvent, type Step } from '../../model/test/scenario';
import { listens } from '../../model/words/vocabulary';
import type { Case } from '../case';
import type { Search } from '../search';
import { callbackStep, type Callback } from '../values/callbacks';
import { cloneScenario } from '../values/slots';
import type { Move } from './move';

/** Where the action's promise waits for a socket or an emitter: each event that it listens for, alone and after the first. */
export function* eventMoves(search: Search, { scenario, execution: { world, runs } }: Case): Generator<Move> {
  const earlier = scenario.steps.filter(isAwaitedEvent);
  if (earlier.length === 0 && runs[actionIndex(scenario)]?.ending !== 'pending') return;
  const listeners = search.callbacks
    .givenIn(scenario, world)
    .filter(
      ({ mock, event, givenIn }) => event && givenIn === actionOf(scenario).id && listens(world.mocks.get(mock)!.name),
    );
  const isFailure = ({ event }: Callback): boolean => /error|timeout|abort/i.test(event!);
  const [first, ...others] = listeners.toSorted((a, b) => Number(isFailure(a)) - Number(isFailure(b)));
  const later = others.filter((each) => !isFailure(each));
  const series = [...later.map((last) => [first!, first!, last]), ...listeners.map((each) => [each])];
  for (const events of series) {
    const copy = cloneScenario(scenario);
    copy.steps.length = actionIndex(copy) + 1;
    for (const listener of events)
      copy.steps.push({ ...callbackStep(search.plausible(copy), listener), isAwaited: true } as Step);
    yield { scenario: copy, sort: events.some(isFailure) ? 'edge' : 'ordinary' };
  }
}
