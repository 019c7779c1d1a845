import { awaitedShape, type Shapes, type Signature } from '../../model/subject/shape';
import type { Behavior, MockValue } from '../../model/test/value';

function signaturesOf(shapes: Shapes, mock: MockValue): Signature[] {
  const shape = shapes[mock.shape]!;
  return shape.kind === 'function' ? shape.signatures : [];
}

/** The signature of the mock's one call in a statement, given by its offset. */
export function signatureAt(shapes: Shapes, mock: MockValue, statement: number | undefined): Signature | undefined {
  const found = signaturesOf(shapes, mock).filter(({ site }) => site !== undefined && site.statement === statement);
  return found.length === 1 ? found[0] : undefined;
}

export function answersDiffer(shapes: Shapes, mock: MockValue): boolean {
  const answers = signaturesOf(shapes, mock).map(({ returns }) => awaitedShape(shapes, returns));
  return answers.some((answer) => answer !== answers[0]);
}

/** Whether a behaviour gives a call the kind of answer that it goes on to read. */
export function fits(shapes: Shapes, behavior: Behavior, { returns, site }: Signature): boolean {
  if (site?.isUnread || (behavior.does !== 'return' && behavior.does !== 'resolve')) return true;
  return behavior.value.slot === returns || behavior.value.slot === awaitedShape(shapes, returns);
}
