import { actionOf, childrenOfExpected, keyOf, type Check, type Expected } from '../model/scenario';
import type { SubjectFile } from '../model/subject';
import { fingerprint } from '../model/value';
import { onlyAnswers } from '../model/vocabulary';
import type { Candidate } from './oracle/observe';
import { isCommand } from './oracle/client-calls';
import { findCheck } from './oracle/expectations';
import { isChange } from './main-checks';
import { addSentChecks } from './sent-checks';

function sizeOf(expected: Expected): number {
  return 1 + childrenOfExpected(expected).reduce((sum, child) => sum + sizeOf(child), 0);
}

/** For an action that shows nothing: that a command was not sent, or that the state is as it was, where another test sends or changes it. */
function absence(candidate: Candidate, all: readonly Candidate[]): Check[] {
  const { checks, execution, scenario } = candidate;
  const action = actionOf(scenario);
  const isCreation = action.kind === 'call' && action.createsSubject;
  const isSentElsewhere = (id: number): boolean =>
    all.some((other) =>
      [...other.execution.world.mocks.values()].some(
        ({ name, calls }) => calls.length > 0 && name === execution.world.mocks.get(id)!.name,
      ),
    );
  const isChangedElsewhere = (name: string): boolean =>
    all.some((other) =>
      other.checks.some(
        (check) =>
          'member' in check.observation && check.observation.member === name && isChange(check, other.execution),
      ),
    );
  const uncalled = checks.filter(
    ({ observation, expected }) =>
      observation.at === 'calls' &&
      !observation.as &&
      childrenOfExpected(expected).length === 0 &&
      isSentElsewhere(observation.of),
  );
  const state = checks
    .filter(
      ({ observation, expected }) =>
        observation.at === 'member' &&
        (isCreation || isChangedElsewhere(observation.member)) &&
        (expected.kind !== 'literal' || expected.value !== undefined),
    )
    .toSorted((a, b) => sizeOf(a.expected) - sizeOf(b.expected));
  const called = checks.filter(
    ({ observation, expected }) => observation.at === 'calls' && childrenOfExpected(expected).length > 0,
  );
  const isAwaited = execution.runs[scenario.steps.indexOf(action)]!.ending === 'awaited';
  return [
    ...uncalled,
    ...state,
    ...called,
    ...checks.filter(({ observation }) => observation.at === 'result' && (isCreation || isAwaited)),
  ].slice(0, 1);
}

/** How often a look-up is made is no behaviour, so only what it asks is asserted. */
function asLookUp(file: SubjectFile, check: Check, { execution }: Candidate): Check {
  const { observation } = check;
  if (observation.at !== 'calls' || observation.as) return check;
  const record = execution.world.mocks.get(observation.of);
  const questions = new Set(childrenOfExpected(check.expected).map(fingerprint));
  // To ask the same again, as a retry does, is behaviour.
  const isLookUp =
    record?.calls.length === (questions.size || 1) &&
    onlyAnswers(record.name) &&
    !record.calls.some((_, turn) => isCommand(file, record, turn));
  return isLookUp ? { ...check, observation: { ...observation, as: 'look-up' } } : check;
}

/** Each test's main outcome, what is sent to collaborators, and for each mutant that neither catches, one more check in one test. */
export function chooseChecks(file: SubjectFile, candidates: readonly Candidate[]): Map<Candidate, Check[]> {
  const chosen = new Map(candidates.map((candidate) => [candidate, [...candidate.main]]));
  addSentChecks(file, chosen);
  const isCaught = (mutant: number): boolean =>
    candidates.some((candidate) => {
      const keys = candidate.kills.get(mutant);
      return (
        keys !== undefined &&
        (keys.length === 0 || chosen.get(candidate)!.some(({ observation }) => keys.includes(keyOf(observation))))
      );
    });
  let open = [...new Set(candidates.flatMap(({ kills }) => [...kills.keys()]))].filter((mutant) => !isCaught(mutant));
  while (open.length > 0) {
    const offers = candidates.flatMap((candidate) =>
      candidate.checks.map((check) => {
        const caught = open.filter((mutant) => candidate.kills.get(mutant)?.includes(keyOf(check.observation)));
        const isItsPurpose = 'mutant' in candidate.purpose && caught.includes(candidate.purpose.mutant);
        return {
          candidate,
          check,
          worth:
            caught.length === 0
              ? 0
              : caught.length + Number(isItsPurpose) + 1 / (2 + chosen.get(candidate)!.length + sizeOf(check.expected)),
        };
      }),
    );
    const best = offers.reduce((most, offer) => (offer.worth > most.worth ? offer : most));
    chosen.get(best.candidate)!.push(best.check);
    open = open.filter((mutant) => !isCaught(mutant));
  }
  return chosen;
}

/** Gives a check to each test that has none, and marks the look-ups and the state that stays as it was. */
export function settleChecks(file: SubjectFile, chosen: Map<Candidate, Check[]>): void {
  for (const [candidate, checks] of chosen) {
    const all = checks.length > 0 ? checks : absence(candidate, [...chosen.keys()]);
    const isUnchanged = (check: Check): boolean =>
      findCheck(candidate.execution.before, check.observation) !== undefined && !isChange(check, candidate.execution);
    chosen.set(
      candidate,
      all
        .map((check) => asLookUp(file, check, candidate))
        .map((check) =>
          (check.observation.at === 'member' || check.observation.at === 'value') && isUnchanged(check)
            ? { ...check, observation: { ...check.observation, unchanged: true } }
            : check,
        ),
    );
  }
}
