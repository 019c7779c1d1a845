import type { Value } from './value';

/** A JavaScript expression, with holes for literals, references and the values and results of a scenario. */
export type Code = (string | Value)[];

/** A value that is worked out just before a step, for later steps and claims to refer to by its id. */
export interface Note {
  id: number;
  before: number;
  code: Code;
  /** Without one, the code stands wherever it is referred to. */
  name?: string;
}

export type Relation = 'identical' | 'distinct' | 'equal' | '<' | '<=' | '>' | '>=';

export type Assertion =
  | { is: Relation; actual: Code; expected: Code }
  | { is: 'truthy' | 'falsy'; actual: Code }
  | { is: 'called'; mock: number; times: number }
  /** The step itself throws, or does not. */
  | { is: 'thrown' | 'completed' };

/** What must be so right after the step with the id `after`. */
export type Claim = Assertion & { after: number };

/** What a test asserts when the right answer is known in advance. */
export interface Rule {
  /** The title of its `describe` block. */
  group: string;
  notes: Note[];
  claims: Claim[];
  /** What to call the results of some steps, by id. */
  names?: Record<number, string>;
}

function codesOf(assertion: Assertion): Code[] {
  if ('expected' in assertion) return [assertion.actual, assertion.expected];
  return 'actual' in assertion ? [assertion.actual] : [];
}

export function idsInCode(code: Code): number[] {
  return code.flatMap((part) => (typeof part !== 'string' && part.kind === 'same' ? [part.of] : []));
}

/** The ids that a rule refers to, once for each mention. */
export function idsInRule(rule: Rule | undefined): number[] {
  if (!rule) return [];
  return [
    ...rule.notes.flatMap(({ code }) => idsInCode(code)),
    ...rule.claims.flatMap((claim) => (claim.is === 'called' ? [claim.mock] : codesOf(claim).flatMap(idsInCode))),
  ];
}
