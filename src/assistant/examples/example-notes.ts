import path from 'node:path';
import { UserError } from '../../model/errors';
import { chosenCallOf } from '../../model/exchange/examples';
import type { Observations } from '../generation/account';

/** Where tests of a run were asked for, says which members have invented values all the same. */
export function notesOnExamples({ plan: { examples, file }, found, written, dropped }: Observations): string[] {
  if (!examples?.areWanted) return [];
  const { repeated = [], unrepeated = [] } = found.examples ?? {};
  const chosen = chosenCallOf(examples);
  const name = chosen?.name ?? 'This function';
  if (chosen && repeated.length + unrepeated.length === 0)
    throw new UserError(
      `${name} is no exported function or public method of ${path.basename(file.file)} that a test could call with these values.`,
      'Choose the call above it.',
    );
  if (chosen && unrepeated.length > 0)
    throw new UserError(
      `${name} ends otherwise when its collaborators are stubs and its secrets are replaced.`,
      'Choose a call further down, or generate tests for the whole file.',
    );
  if (chosen && found.tests.length === 0)
    return [`${name} only passes on its collaborator's error, which needs no test.`];
  if (chosen)
    return written.length + dropped.length === 0
      ? ['The file already has a test with the title that this call gets.']
      : [];
  const invented = found.members
    .map((member) => member.name)
    .filter((each) => !each.startsWith('new ') && !repeated.includes(each) && !unrepeated.includes(each));
  return [
    ...(unrepeated.length > 0
      ? [`A call of ${unrepeated.join(', ')} ends otherwise with stubs than in the run, and was left out.`]
      : []),
    ...(invented.length > 0
      ? [`The run gave no example for ${invented.join(', ')}, so any tests there have invented values.`]
      : []),
  ];
}
