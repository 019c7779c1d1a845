import type { Example } from '../model/subject/stated-rules';
import { actionOf, type Expected, type Scenario } from '../model/test/scenario';
import { fingerprint } from '../model/test/value';
import type { Outcome, PatternContext, Trial } from './context';
import type { Hypothesis } from './pattern';
import { primitiveOf, shown, type TrialBuilder } from './trial-builder';

const LONGEST_TITLE = 70;

/** Documentation rounds numbers, and shows text without its quotes. */
function isLooselyStated({ failure }: Trial, actual: Expected | undefined): boolean {
  const [option] = failure!.claim.options;
  const [stated] = option && 'expected' in option ? option.expected : [];
  if (typeof stated !== 'object' || stated.kind !== 'literal' || actual?.kind !== 'literal') return false;
  const found = primitiveOf(actual);
  const decimals = String(stated.value).split('.')[1]?.length ?? 0;
  if (typeof found !== 'number' || typeof stated.value !== 'number') return String(found) === String(stated.value);
  return decimals > 0 && Math.abs(found - stated.value) < 10 ** -decimals;
}

async function* outcomes(start: TrialBuilder, example: Example, title: string): AsyncIterable<Outcome> {
  const { steps, notes, claims, receiver, member } = example;
  const builder = start.fork();
  builder.proposal.scenario.steps.push(...steps);
  if (receiver !== undefined) builder.proposal.notes.push({ id: receiver, before: steps[0]!.id, code: [start.self] });
  builder.proposal.notes.push(...notes);
  builder.proposal.names = example.names;
  builder.proposal.claims.push(
    ...claims.map(({ text, place, ...claim }) => ({ after: claim.after, options: [claim], source: { text, place } })),
  );
  yield builder.outcome(title, (trial) => {
    const { claim, actual } = trial.failure!;
    // An example that does not make its instance says nothing of the state that it has in mind.
    if (receiver !== undefined || trial.usesClockOrChance || !trial.isSelfContained || isLooselyStated(trial, actual))
      return false;
    const { args } = steps.find(({ id }) => id === claim.after)!;
    const isFrozenBy = (scenario: Scenario): boolean => fingerprint(actionOf(scenario).args) === fingerprint(args);
    const found = claim.options[0]!.is === 'thrown' ? 'it does not throw' : `it gives ${shown(actual)}`;
    return {
      members: [member],
      place: claim.source!.place,
      isFrozenBy,
      message: `The example says that ${claim.source!.text}, but ${found}.`,
    };
  });
}

/** `@example` blocks that state a result. */
export function examples(context: PatternContext): Hypothesis[] {
  const own = context.stated.examples.filter(({ subject }) => subject === context.index);
  return own.map((example) => {
    const { member, claims, receiver } = example;
    const siblings = own.filter((other) => other.member === member);
    const [{ text }] = claims as [Example['claims'][number]];
    const isTelling =
      claims.length === 1 &&
      text.length <= LONGEST_TITLE &&
      siblings.filter((other) => other.claims[0]!.text === text).length === 1;
    const title = isTelling
      ? text
      : `${member} does as its ${siblings.length > 1 ? `example ${siblings.indexOf(example) + 1}` : 'example'} says`;
    return {
      group: 'documented examples',
      members: [member],
      isStated: true,
      needsInstance: receiver !== undefined,
      outcomes: (start) => outcomes(start, example, title),
    };
  });
}
