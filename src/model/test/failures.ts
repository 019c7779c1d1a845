import { variantNamed } from '../subject/variants';
import { lastName } from './reference';
import { childrenOfExpected, type Expected } from './scenario';

function classNameOf(expected: Expected): string | undefined {
  if (expected.kind === 'made') return expected.constructs ? lastName(expected.callee) : undefined;
  return expected.kind === 'object' || expected.kind === 'error' ? expected.className : undefined;
}

/** The class of a result that is an error or a `Failure`, returned in place of being thrown. */
export function failureClassOf(expected: Expected): string | undefined {
  const name = classNameOf(expected) ?? '';
  const isFailure = expected.kind === 'error' || /(Error|Exception)$/.test(name) || variantNamed(name) === 'failure';
  return isFailure ? name : undefined;
}

/** What a plain result such as `{ ok: false, reason }` or `{ error }` complains of. Undefined for any other. */
export function complaintIn(expected: Expected): Expected | undefined {
  const entries = expected.kind === 'object' && !expected.className ? expected.entries : [];
  const isEmpty = (value: Expected): boolean =>
    value.kind === 'literal'
      ? !value.value
      : childrenOfExpected(value).length === 0 && /^(array|object)$/.test(value.kind);
  const [, verdict] = entries.find(([key]) => /^(ok|success|(is)?valid|allowed)$/i.test(key)) ?? [];
  const [, error] =
    entries.find(([key, value]) => /^(err(ors?)?(Message)?|(form|field)Errors?)$/.test(key) && !isEmpty(value)) ?? [];
  if (verdict?.kind !== 'literal') return error;
  return verdict.value === false ? (error ?? expected) : undefined;
}
