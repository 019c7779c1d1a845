import { capitalize } from '../model/words/names';
import { areExhaustive, type Outcome, type PatternContext } from './context';
import { argumentLists } from './inputs';
import { methodsOf, named, opposites, queriesOf, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { accepted, primitiveOf, type TrialBuilder } from './trial-builder';

/** For each verb: its opposite, the words for the state that it brings, and those for the opposite state. */
const SWITCHES: Record<string, [opposite: string, on: string[], off: string[]]> = {
  open: ['close', ['open', 'opened'], ['closed']],
  connect: ['disconnect', ['connected'], ['disconnected']],
  start: ['stop', ['running'], ['stopped']],
  lock: ['unlock', ['locked'], ['unlocked']],
  enable: ['disable', ['enabled'], ['disabled']],
  activate: ['deactivate', ['active'], ['inactive']],
  pause: ['resume', ['paused'], []],
  show: ['hide', ['visible', 'shown'], ['hidden']],
};
const VERBS = Object.fromEntries(Object.entries(SWITCHES).map(([verb, [opposite]]) => [verb, [opposite]]));

interface Switch {
  open: Operation;
  close: Operation;
  flag: Operation;
  /** What the flag says after `open`. */
  whenOpen: boolean;
}

async function* outcomes(start: TrialBuilder, { open, close, flag, whenOpen }: Switch): AsyncIterable<Outcome> {
  const [args] = await accepted(start, open, argumentLists(start.context, open));
  if (!args || typeof primitiveOf(await start.peek(flag)) !== 'boolean') return;
  const builder = start.after(open, args);
  const opening = await builder.run();
  builder.expect(builder.use(flag), whenOpen);
  const closing = await builder.after(close).run();
  builder.use(close);
  builder.expect(builder.use(flag), !whenOpen);
  yield builder.outcome(
    `${flag.name} is ${whenOpen} after ${open.name}, and ${!whenOpen} after ${close.name}`,
    (trial) => {
      const isOpening = trial.failure!.claim === trial.proposal.claims[0];
      const culprit = isOpening ? open : close;
      // With a timer, or on a path that was not taken, the flag may yet change.
      return (
        !trial.usesClockOrChance &&
        (isOpening ? areExhaustive([opening]) : closing.status === 'held') && {
          members: [culprit.name],
          message: `${flag.name} is still ${isOpening !== whenOpen} after ${culprit.name}.`,
        }
      );
    },
  );
}

/** `open` and `close`, and their like, with a flag that tells which came last. */
export function openAndClose(context: PatternContext): Hypothesis[] {
  return opposites(methodsOf(context), VERBS).flatMap(({ verb, noun, first: open, second: close }) => {
    const [, on, off] = SWITCHES[verb]!;
    const flagFor = (words: string[]): Operation | undefined =>
      named(
        queriesOf(context),
        words.flatMap((word) => [`is${noun}${capitalize(word)}`, ...(noun ? [] : [word])]),
      );
    const flag = flagFor(on) ?? flagFor(off);
    if (!flag || close.arity > 0) return [];
    return {
      group: `${open.name} and ${close.name}`,
      members: [open.name, close.name, flag.name],
      isStated: false,
      needsInstance: true,
      outcomes: (start: TrialBuilder) => outcomes(start, { open, close, flag, whenOpen: flagFor(on) !== undefined }),
    };
  });
}
