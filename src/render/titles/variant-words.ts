import type { ObjectShape, Shapes } from '../../model/subject/shape';
import { variantNamed } from '../../model/subject/variants';
import { complaintIn } from '../../model/test/failures';
import { lastName } from '../../model/test/reference';
import { childrenOfExpected, type Expected } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import { gistOf } from './title-words';

/** The first text in a failure, or else its class. */
export function reasonIn(content: Expected | undefined): string | undefined {
  if (content?.kind === 'literal') return typeof content.value === 'string' ? gistOf(content.value) : undefined;
  if (content?.kind === 'error' && content.className !== 'Error') return content.className;
  if (content?.kind === 'made' && /.(Error|Exception)$/.test(lastName(content.callee))) return lastName(content.callee);
  if (content?.kind === 'error') return gistOf(content.message);
  return content && childrenOfExpected(content).map(reasonIn).find(Boolean);
}

function failsWith(content: Expected | undefined): string {
  const reason = reasonIn(content);
  return reason ? `fails with ${reason}` : 'fails';
}

/** What a Result holds if it is a success, or else the value itself. */
export function contentOf(expected: Expected): Expected {
  const isSuccess = expected.kind === 'made' && expected.variant === 'success';
  return isSuccess ? (expected.args[0] ?? { kind: 'literal', value: undefined }) : expected;
}

/** The outcome of an action that gives a Result or an Option, unless its content says it better. */
export function variantOutcome(expected: Expected): string | undefined {
  if (expected.kind === 'reference')
    return variantNamed(lastName(expected.reference)) === 'none' ? 'finds nothing' : undefined;
  const complaint = complaintIn(expected);
  if (complaint) return failsWith(complaint);
  if (expected.kind !== 'made' || !expected.variant) return undefined;
  if (expected.variant === 'none') return 'finds nothing';
  if (expected.variant === 'failure') return failsWith(expected.args[0]);
  const content = contentOf(expected);
  return content.kind === 'literal' && (content.value ?? null) === null ? 'succeeds' : undefined;
}

/** What it says of a mock that it answers with this case of a Result or an Option. */
export function variantAnswer(shapes: Shapes | undefined, answer: Value): string | undefined {
  if (answer.kind === 'reference')
    return variantNamed(lastName(answer.reference)) === 'none' ? 'finds nothing' : undefined;
  const { variant } = (answer.kind === 'call' && (shapes?.[answer.shape ?? 0] as ObjectShape | undefined)) || {};
  return variant && { success: 'succeeds', failure: 'returns a failure', none: 'finds nothing' }[variant];
}
