import {
  awaitedShape,
  optionOfKind,
  type FunctionShape,
  type ObjectShape,
  type Signature,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import type { Scenario } from '../../model/test/scenario';
import { descendants } from '../../model/test/value';
import { signatureAt } from '../../runtime/explore/call-sites';
import type { Execution } from '../../runtime/explore/execution';
import type { MockRecord } from '../../runtime/explore/world-record';

/** The ids of the mocks that stand for a client: those in the stub of a call that leads outside, and the links of chains. */
export function clientMocks({ shapes, seams }: SubjectFile, { stubs }: Scenario, { world }: Execution): Set<number> {
  const outside = stubs.filter(({ seam }) =>
    ['outside', 'exit'].includes(seams.find(({ key }) => key === seam)!.role ?? ''),
  );
  const chains = [...world.objects.values()].filter(({ value }) => (shapes[value.shape] as ObjectShape).isChain);
  return new Set(
    descendants([...outside.map(({ mock }) => mock), ...chains.map(({ value }) => value)]).flatMap(
      ({ id }) => id ?? [],
    ),
  );
}

/** Whether the code gets no answer from a call or throws it away, which is then there only for its effect. */
export function isCommand({ shapes }: SubjectFile, { value, statements }: MockRecord, turn: number): boolean {
  const { signatures } = shapes[value.shape] as FunctionShape;
  const givesNothing = ({ returns, parameters }: Signature): boolean =>
    shapes[awaitedShape(shapes, returns)]!.kind === 'void' &&
    !parameters.some(({ shape }) => optionOfKind(shapes, shape, 'function'));
  return signatureAt(shapes, value, statements[turn])?.site?.isUnread ?? signatures.every(givesNothing);
}
