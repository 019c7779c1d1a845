import { capitalize } from '../model/words/names';
import type { Outcome, PatternContext } from './context';
import { methodsOf, named, queriesOf, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { primitiveOf, type TrialBuilder } from './trial-builder';

const STATES = { dispose: 'disposed', destroy: 'destroyed' };

async function* outcomes(start: TrialBuilder, dispose: Operation, state: string): AsyncIterable<Outcome> {
  const members = [dispose.name];
  const disposed = start.after(dispose);
  const once = await disposed.run();
  if (once.status !== 'held') return;
  const flag = named(queriesOf(start.context), [`is${capitalize(state)}`, state]);
  if (flag && primitiveOf(await start.peek(flag)) === false) {
    const builder = disposed.fork();
    yield builder
      .expect(builder.use(flag), true)
      .outcome(
        `is ${state} after ${dispose.name}`,
        ({ usesClockOrChance }) =>
          !usesClockOrChance && { members, message: `${flag.name} is still false after ${dispose.name}.` },
      );
  }
  const twice = disposed.after(dispose).claim({ is: 'completed' });
  const { calls } = await twice.run();
  const before = (await start.run()).calls;
  for (const [mock, times] of once.calls)
    if (times > (before.get(mock) ?? 0) && calls.get(mock) === times) twice.claim({ is: 'called', mock, times });
  // Only `dispose` has the convention that a second call is harmless.
  yield twice.outcome(
    `can be ${state} twice`,
    () => state === 'disposed' && { members, message: `${dispose.name} throws when it is called a second time.` },
  );
}

/** `dispose` marks the instance, and may be called again. */
export function disposables(context: PatternContext): Hypothesis[] {
  const dispose = named(
    methodsOf(context).filter(({ arity, isOwn }) => arity === 0 && isOwn),
    Object.keys(STATES),
  );
  if (!dispose) return [];
  const state = STATES[dispose.name as keyof typeof STATES];
  return [
    {
      group: 'as a disposable',
      members: [dispose.name],
      isStated: false,
      needsInstance: true,
      outcomes: (start) => outcomes(start, dispose, state),
    },
  ];
}
