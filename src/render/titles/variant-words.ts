import type { ObjectShape, Shapes } from '../../model/subject/shape';
import { variantNamed } from '../../model/subject/variants';
import { lastName } from '../../model/test/reference';
import { childrenOfExpected, type Expected } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import { shortText } from './title-words';

/** The first short text in a failure, or else its class. */
function reasonIn(content: Expected | undefined): string | undefined {
  if (content?.kind === 'literal') return typeof content.value === 'string' ? shortText(content.value) : undefined;
  if (content?.kind === 'error' && content.className !== 'Error') return content.className;
  if (content?.kind === 'made' && /.(Error|Exception)$/.test(lastName(content.callee))) return lastName(content.callee);
  if (content?.kind === 'error') return shortText(content.message);
  return content && childrenOfExpected(content).map(reasonIn).find(Boolean);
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
  if (expected.kind !== 'made' || !expected.variant) return undefined;
  if (expected.variant === 'none') return 'finds nothing';
  const [reason, content] = [reasonIn(expected.args[0]), contentOf(expected)];
  if (expected.variant === 'failure') return reason ? `fails with ${reason}` : 'fails';
  return content.kind === 'literal' && (content.value ?? null) === null ? 'succeeds' : undefined;
}

/** What it says of a mock that it answers with this case of a Result or an Option. */
export function variantAnswer(shapes: Shapes | undefined, answer: Value): string | undefined {
  if (answer.kind === 'reference')
    return variantNamed(lastName(answer.reference)) === 'none' ? 'finds nothing' : undefined;
  const { variant } = (answer.kind === 'call' && (shapes?.[answer.shape ?? 0] as ObjectShape | undefined)) || {};
  return variant && { success: 'succeeds', failure: 'returns a failure', none: 'finds nothing' }[variant];
}
