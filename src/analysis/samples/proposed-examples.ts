import { allows, optionOfKind, type Member, type Parameter, type Signature } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { partsOf, type Recorded } from '../../model/trace/recorded';

/** Values that worked in a run of someone's tests, the most telling first. */
export interface Examples {
  /** Calls of the source's functions, methods and constructors. */
  calls: { name: string; args: Recorded[] }[];
  /** What stubs answered. */
  answers: Recorded[];
}

function withParts(value: Recorded): Recorded[] {
  return [value, ...partsOf(value).flatMap(([, part]) => withParts(part))];
}

function signaturesNamed({ subjects, shapes }: SubjectFile, name: string): Signature[] {
  return subjects.flatMap(({ name: own, callables, instances }) => [
    ...callables.flatMap((callable) => (callable.name === name ? callable.signatures : [])),
    ...(own === name ? (instances?.creators.map(({ signature }) => signature) ?? []) : []),
    ...(instances?.members ?? []).flatMap((member) =>
      member.name === name ? (optionOfKind(shapes, member.shape, 'function')?.signatures ?? []) : [],
    ),
  ]);
}

/** Makes these values the first choice for their parameters and members, so that baselines are built from them. */
export function withExamples(
  file: SubjectFile,
  { calls, answers }: Examples = { calls: [], answers: [] },
): SubjectFile {
  const prefer = (place: Parameter | Member | undefined, value: Recorded): void => {
    if (place && (typeof value === 'string' || typeof value === 'number') && allows(file.shapes, place.shape, value))
      place.examples = [...new Set([value, ...(place.examples ?? [])])];
  };
  for (const { name, args } of calls.toReversed())
    for (const { parameters } of signaturesNamed(file, name))
      args.forEach((value, at) => prefer(parameters[at], value));
  const data = file.shapes.filter((shape) => shape.kind === 'object').filter(({ role }) => role === 'data');
  for (const value of [...calls.flatMap(({ args }) => args), ...answers].flatMap(withParts).toReversed()) {
    const fields = typeof value === 'object' && value?.kind === 'object' ? value.fields : [];
    for (const { members } of data) {
      const places = fields.map(([key]) => members.find(({ name }) => name === key));
      if (places.every(Boolean)) fields.forEach(([, part], at) => prefer(places[at], part));
    }
  }
  return file;
}
