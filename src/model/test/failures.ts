import { variantNamed } from '../subject/variants';
import { lastName } from './reference';
import type { Expected } from './scenario';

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
