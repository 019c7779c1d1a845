import { actionIndex, childrenOfExpected, type Check, type Expected } from '../model/scenario';
import type { ObjectShape } from '../model/shape';
import type { SubjectFile } from '../model/subject';
import type { Execution } from '../runtime/explore/execution';
import type { Candidate } from './oracle/observe';
import { clientMocks, isCommand } from './oracle/client-calls';
import { findCheck } from './oracle/expectations';

function collaboratorMocks({ shapes }: SubjectFile, { world }: Execution): number[] {
  return [...world.objects.values()]
    .filter(({ value }) => (shapes[value.shape] as ObjectShape).role === 'collaborator')
    .flatMap(({ value }) => value.entries.flatMap(({ value: { id } }) => id ?? []));
}

function handsOnAnswer([first]: readonly Check[]): boolean {
  return first?.observation.at === 'result' && first.expected.kind === 'same';
}

/** What a call was sent, without the values that came from the test. */
function outline(expected: Expected, literals: readonly unknown[]): unknown {
  if (expected.kind === 'literal')
    return typeof expected.value === 'string' && literals.includes(expected.value) ? expected.value : '';
  if (expected.kind === 'object') return expected.entries.map(([key, value]) => [key, outline(value, literals)]);
  return childrenOfExpected(expected).map((child) => outline(child, literals));
}

/** The checks of what the action sent or wrote to an answer, in that order, each with a key for every call in it. */
function sentBy(
  file: SubjectFile,
  { scenario, execution, checks, main, member }: Candidate,
): { check: Check; keys: string[] }[] {
  const imports = scenario.stubs.flatMap(({ mock }) =>
    mock.isLastResort && execution.ending === 'normal' && handsOnAnswer(main) ? [mock.id!] : [],
  );
  const receivers = new Set([
    ...clientMocks(file, scenario, execution),
    ...collaboratorMocks(file, execution),
    ...imports,
  ]);
  const action = actionIndex(scenario);
  const sent = checks.flatMap((check) => {
    const { observation, expected } = check;
    if (observation.at === 'member' && observation.isWritten)
      return [{ check, keys: [`${member} ${observation.member}`], order: 0 }];
    const record =
      observation.at === 'calls' && !observation.as && receivers.has(observation.of)
        ? execution.world.mocks.get(observation.of)
        : undefined;
    if (!record || record.steps.some((step) => step < action)) return [];
    const keys = childrenOfExpected(expected).flatMap((call, turn) => {
      const args = childrenOfExpected(call);
      const isTelling = args.length > 0 ? args.some(({ kind }) => kind !== 'any') : isCommand(file, record, turn);
      const place = record.statements[turn] ?? member;
      return isTelling ? [JSON.stringify([record.name, place, outline(call, file.literals)])] : [];
    });
    return [{ check, keys, order: record.lastCall }];
  });
  return sent.toSorted((a, b) => a.order - b.order);
}

/**
 * Makes sure that everything sent to a collaborator is asserted in one test: a query, its parameters, a command's input.
 * No mutant asks for that where an argument is only passed on, yet a mix-up there is the likeliest bug.
 */
export function addSentChecks(file: SubjectFile, chosen: Map<Candidate, Check[]>): void {
  const sent = new Map([...chosen.keys()].map((candidate) => [candidate, sentBy(file, candidate)]));
  // A value at a limit, such as 0, is often what a wrong constant would be, so it proves little.
  const asserted = new Set(
    [...sent]
      .filter(([{ execution }]) => !execution.isOnBoundary)
      .flatMap(([candidate, all]) =>
        all.flatMap(({ check, keys }) => (findCheck(chosen.get(candidate)!, check.observation) ? keys : [])),
      ),
  );
  const isFailure = ({ execution }: Candidate): number => Number(execution.threw);
  // The test that goes furthest is the one that a reader takes for the ordinary case.
  const byReach = (a: Candidate, b: Candidate): number =>
    isFailure(a) - isFailure(b) ||
    Number(a.execution.isOnBoundary) - Number(b.execution.isOnBoundary) ||
    b.goals.length - a.goals.length;
  for (const candidate of [...chosen.keys()].toSorted(byReach)) {
    for (const { check, keys } of sent.get(candidate)!) {
      if (keys.every((key) => asserted.has(key))) continue;
      if (!findCheck(chosen.get(candidate)!, check.observation)) chosen.get(candidate)!.push(check);
      for (const key of keys) asserted.add(key);
    }
  }
}
