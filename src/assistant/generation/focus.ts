import { closest } from 'fastest-levenshtein';
import { UserError } from '../../model/errors';
import type { SearchPlan } from '../../model/exchange/search';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import type { GenerateRequest } from './generation-types';

type Focus = SearchPlan['focus'];

export function membersOf({ callables, instances, name }: Subject): { name: string; range?: [number, number] }[] {
  return [
    ...callables.filter((callable) => instances || callable.name !== name),
    ...(instances?.members.filter((member) => member.range && member.kind !== 'property') ?? []),
  ];
}

function byName({ file, subjects }: SubjectFile, wanted: string): Focus {
  const all = subjects.flatMap((subject, index): [string, Focus][] => [
    [subject.name, { subjects: [index] }],
    ...membersOf(subject).map(({ name }): [string, Focus] => [
      `${subject.name}.${name}`,
      { subjects: [index], member: name },
    ]),
  ]);
  const found = all.find(([name]) => name === wanted);
  if (found) return found[1];
  throw new UserError(
    `${file} exports no class, public method or function named ${wanted}.`,
    `Did you mean ${closest(
      wanted,
      all.map(([name]) => name),
    )}?`,
  );
}

/** A cursor in a private method stands for its class, and one outside every export for the whole file. */
function byOffset({ subjects }: SubjectFile, offset: number): Focus | undefined {
  const isAround = ({ range }: { range?: [number, number] }): boolean =>
    range !== undefined && range[0] <= offset && offset <= range[1];
  const index = subjects.findLastIndex((subject) => isAround(subject) || membersOf(subject).some(isAround));
  return index < 0 ? undefined : { subjects: [index], member: membersOf(subjects[index]!).find(isAround)?.name };
}

export function focusOf(file: SubjectFile, { subject, offset }: Pick<GenerateRequest, 'subject' | 'offset'>): Focus {
  const atCursor = offset !== undefined ? byOffset(file, offset) : undefined;
  const chosen = subject !== undefined ? byName(file, subject) : atCursor;
  // An export may stand for two subjects, of which one complements the other.
  const { reference } = (chosen?.member === undefined && file.subjects[chosen?.subjects[0] ?? -1]) || {};
  const twins = [...file.subjects.entries()].filter(([, each]) => each.reference === reference);
  if (twins.some(([, { kind }]) => kind?.complements)) return { subjects: twins.map(([index]) => index) };
  return chosen ?? { subjects: [...file.subjects.keys()] };
}

/** The stretches of the source that a focus is about; undefined for all of it. */
export function rangesOf(file: SubjectFile, focus: Focus): [number, number][] | undefined {
  if (focus.subjects.length === file.subjects.length && focus.member === undefined) return undefined;
  return focus.subjects.flatMap((index) => {
    const subject = file.subjects[index]!;
    const parts =
      focus.member === undefined
        ? [subject, ...membersOf(subject)]
        : membersOf(subject).filter(({ name }) => name === focus.member);
    return parts.map(({ range }) => range!);
  });
}
