import { actionIndex, childrenOfExpected, type Check, type Expected } from '../model/scenario';
import type { ObjectShape } from '../model/shape';
import type { SubjectFile } from '../model/subject';
import { descendants } from '../model/value';
import type { Candidate } from './candidate';
import { findCheck } from './expectations';

/** The ids of the mocks that stand for a client: in the stub of a call that leads outside, or of a library's collaborator. */
function clientMocks({ shapes, seams }: SubjectFile, { scenario, execution }: Candidate): Set<number> {
  const stubs = scenario.stubs.filter(({ seam }) => seams.find(({ key }) => key === seam)!.role === 'outside');
  const chains = [...execution.world.objects.values()]
    .map(({ value }) => value)
    .filter((value) => (shapes[value.shape] as ObjectShape).isChain);
  return new Set(descendants([...stubs.map(({ mock }) => mock), ...chains]).flatMap(({ id }) => id ?? []));
}

/** What a call was sent, without the values that came from the test. */
function outline(expected: Expected, literals: readonly unknown[]): unknown {
  if (expected.kind === 'literal')
    return typeof expected.value === 'string' && literals.includes(expected.value) ? expected.value : '';
  if (expected.kind === 'object') return expected.entries.map(([key, value]) => [key, outline(value, literals)]);
  return childrenOfExpected(expected).map((child) => outline(child, literals));
}

/** The checks of what the action sent to clients or wrote to their answers, each with a key for every different thing in it. */
function sentBy(file: SubjectFile, candidate: Candidate): { check: Check; keys: string[] }[] {
  const { world } = candidate.execution;
  const clients = clientMocks(file, candidate);
  const action = actionIndex(candidate.scenario);
  return candidate.checks.flatMap((check) => {
    const { sight, expected } = check;
    if (sight.at === 'member' && sight.isWritten) return [{ check, keys: [`${candidate.member} ${sight.member}`] }];
    const record = sight.at === 'calls' && clients.has(sight.of) ? world.mocks.get(sight.of) : undefined;
    if (!record || record.steps.some((step) => step < action)) return [];
    const isCommand = record.value.behaviors.every((each) => !('value' in each) || each.value.kind === 'literal');
    const keys = childrenOfExpected(expected).flatMap((call, turn) => {
      const isLink = record.value.behaviors[0]?.does === 'return-this';
      const saysSomething = childrenOfExpected(call).some(({ kind }) => kind !== 'any');
      const isTelling = saysSomething || (childrenOfExpected(call).length === 0 && isCommand && !isLink);
      return isTelling ? [JSON.stringify([record.name, record.statements[turn], outline(call, file.literals)])] : [];
    });
    return [{ check, keys }];
  });
}

/**
 * Makes sure that everything sent to a client is asserted in one test: the query, its parameters, a command's input.
 * No mutant asks for that where an argument is only passed on, yet a mix-up there is the likeliest bug.
 */
export function addSentChecks(file: SubjectFile, chosen: Map<Candidate, Check[]>): void {
  const sent = new Map([...chosen.keys()].map((candidate) => [candidate, sentBy(file, candidate)]));
  const asserted = new Set(
    [...sent].flatMap(([candidate, all]) =>
      all.flatMap(({ check, keys }) => (findCheck(chosen.get(candidate)!, check.sight) ? keys : [])),
    ),
  );
  const isFailure = ({ execution }: Candidate): number => Number(execution.threw);
  // The test that goes furthest is the one that a reader takes for the ordinary case.
  for (const candidate of [...chosen.keys()].toSorted(
    (a, b) => isFailure(a) - isFailure(b) || b.goals.length - a.goals.length,
  )) {
    for (const { check, keys } of sent.get(candidate)!) {
      if (keys.every((key) => asserted.has(key))) continue;
      chosen.get(candidate)!.push(check);
      for (const key of keys) asserted.add(key);
    }
  }
}
