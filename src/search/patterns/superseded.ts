import type { MeasuredTest } from '../../model/exchange/search';
import { actionOf, nameOfStep } from '../../model/test/scenario';
import type { Blame } from '../../patterns/context';
import type { PatternTest, SearchPatternContext } from './pattern-context';

/** Whether a test records what a member does that is blamed for a broken rule. */
export async function freezes({ scenario, checks }: MeasuredTest, { members, isFrozenBy }: Blame): Promise<boolean> {
  if (isFrozenBy) return isFrozenBy(scenario);
  const used = [
    ...scenario.steps.map(nameOfStep),
    ...checks.flatMap(({ observation }) => ('member' in observation ? [observation.member] : [])),
  ];
  return used.some((name) => members.includes(name));
}

/** Whether the patterns' tests reach and kill all that a searched test does. Their kills are noted as they are found. */
export async function isRedundant(
  context: SearchPatternContext,
  searched: MeasuredTest,
  rules: readonly PatternTest[],
): Promise<boolean> {
  const action = nameOfStep(actionOf(searched.scenario));
  const peers = rules.filter(({ test }) => test.scenario.steps.some((step) => nameOfStep(step) === action));
  const saysMore =
    (!searched.derivation && searched.checks.length > 1) ||
    searched.checks.some(
      ({ observation }) => observation.at === 'thrown' || observation.at === 'calls' || observation.at === 'value',
    );
  if (
    saysMore ||
    peers.length === 0 ||
    !searched.goals.every((goal) => peers.some(({ test }) => test.goals.includes(goal)))
  )
    return false;
  for (const mutant of searched.kills) {
    let isKilled = rules.some(({ test }) => test.kills.includes(mutant));
    for (const { test, proposal } of peers) {
      if (isKilled) break;
      isKilled = (await context.runAsItIs(proposal, { mutant })).status !== 'held';
      if (isKilled) test.kills.push(mutant);
    }
    if (!isKilled) return false;
  }
  return true;
}
