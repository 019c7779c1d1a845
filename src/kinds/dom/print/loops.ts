import { fingerprint } from '../../../model/test/value';
import type { ActionStep } from '../model/view-test';

const FEWEST_ROUNDS = 3;
const LONGEST_ROUND = 3;

/** Steps that a test repeats. */
export interface Loop {
  rounds: ActionStep[][];
  /** The step of a round whose only argument differs each time. */
  varied?: number;
}

function loopOf(steps: readonly ActionStep[], length: number): Loop | undefined {
  const rounds: ActionStep[][] = [];
  const actionsIn = (round: readonly ActionStep[]): string => fingerprint(round.map(({ action }) => action));
  const first = steps.slice(0, length);
  for (let start = 0; actionsIn(steps.slice(start, start + length)) === actionsIn(first); start += length)
    rounds.push(steps.slice(start, start + length));
  const differing = [...first.keys()].filter(
    (at) => new Set(rounds.map((round) => fingerprint(round[at]!.args))).size > 1,
  );
  const [varied] = differing;
  const isLiteral = ({ args }: ActionStep): boolean => args.length === 1 && args[0]!.kind === 'literal' && args[0]!.value !== '';
  const isPlain = rounds.every((round) => round.every((step) => step.args.length === 0 || isLiteral(step)));
  return rounds.length >= FEWEST_ROUNDS && differing.length <= 1 && isPlain ? { rounds, varied } : undefined;
}

/** The loop that the steps, of which there must be some, start with. */
export function loopAtStart(steps: readonly ActionStep[]): Loop | undefined {
  const lengths = Array.from({ length: LONGEST_ROUND }, (_, index) => index + 1);
  return lengths.map((length) => loopOf(steps, length)).find(Boolean);
}
