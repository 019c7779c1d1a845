import type { SearchPlan } from '../model/exchange/search';
import { arityOf, awaitedShape, optionOfKind, type ShapeId, type Shapes } from '../model/subject/shape';
import type { Instances, SubjectFile } from '../model/subject/subject';
import { plainArguments, plainValue } from '../model/test/plain-value';
import { resultShapeOf, type Check, type Step, type StepRun } from '../model/test/scenario';
import type { TestCase } from '../model/test/test-case';
import type { Value } from '../model/test/value';
import { PINNED_RANDOM } from '../model/words/samples';

const SUBJECT = 1;
const ACTION = 2;
const INJECTION = 3;

/** A collaborator has a mock, not yet stubbed, for each method that the code under test calls. */
function dependency(shapes: Shapes, slot: ShapeId, name: string): Value {
  const shape = optionOfKind(shapes, slot, 'object');
  const methods = shape?.members.filter((member) => member.kind === 'method' && member.used) ?? [];
  if (!shape || (methods.length === 0 && shape.role === 'data')) return plainValue(shapes, slot, name);
  const wanted = shape.members.filter((member) => member.used && (member.kind === 'method' || !member.optional));
  return {
    kind: 'object',
    shape: shapes.indexOf(shape),
    slot,
    entries: wanted.map((member) => ({ key: member.name, value: plainValue(shapes, member.shape, member.name, 1) })),
  };
}

export function construction(shapes: Shapes, { creators: [creator], injected }: Instances): Step[] {
  const { parameters } = creator!.signature;
  const count = arityOf(creator!.signature);
  return [
    {
      kind: 'call',
      id: SUBJECT,
      ...creator!,
      createsSubject: true,
      args: parameters.slice(0, count).map(({ shape, name }) => dependency(shapes, shape, name)),
    },
    ...injected.map((injects): Step => ({
      kind: 'set',
      id: INJECTION,
      on: SUBJECT,
      member: injects.member,
      injects,
      args: [dependency(shapes, injects.shape, injects.name)],
    })),
  ];
}

function testOf(shapes: Shapes, subject: number, steps: Step[]): TestCase {
  const isAsync = (step: Step): boolean => optionOfKind(shapes, resultShapeOf(step) ?? 0, 'promise') !== undefined;
  const isVoid = shapes[awaitedShape(shapes, resultShapeOf(steps.at(-1)!)!)]!.kind === 'void';
  const checks: Check[] = isVoid
    ? []
    : [{ observation: { at: 'result' }, expected: { kind: 'any', type: 'Anything' } }];
  return {
    scenario: { subject, steps, stubs: [], environment: [], random: PINNED_RANDOM },
    runs: steps.map((step): StepRun => ({ ending: isAsync(step) ? 'awaited' : 'returned', elapsedMs: 0 })),
    checks,
    uses: { clock: false, random: false, environment: [], atConstruction: false },
    calledAtConstruction: [],
    title: isVoid ? 'completes' : 'returns a result',
  };
}

/** One test for each function and method, with placeholders for the user to fill in. Nothing is run to make them. */
export function skeletonTests({ shapes, subjects }: SubjectFile, focus: SearchPlan['focus']): TestCase[] {
  const isWanted = ({ name }: { name: string }): boolean => (focus.member ?? name) === name;
  return focus.subjects.flatMap((index) => {
    const { callables, instances } = subjects[index]!;
    const calls = callables.filter(isWanted).map(({ callee, signatures: [signature] }): Step[] => [
      {
        kind: 'call',
        id: ACTION,
        callee,
        constructs: false,
        signature: signature!,
        createsSubject: false,
        args: plainArguments(shapes, signature!),
      },
    ]);
    const members = instances?.creators.length
      ? instances.members.filter((member) => member.range && member.kind !== 'property' && isWanted(member))
      : [];
    const methods = members.map(({ name, shape, kind }): Step[] => {
      const signature = kind === 'method' ? optionOfKind(shapes, shape, 'function')?.signatures[0] : undefined;
      const action: Step = signature
        ? { kind: 'method', id: ACTION, on: SUBJECT, member: name, signature, args: plainArguments(shapes, signature) }
        : { kind: 'get', id: ACTION, on: SUBJECT, member: name, shape, args: [] };
      return [...construction(shapes, instances!), action];
    });
    return [...calls, ...methods].map((steps) => testOf(shapes, index, steps));
  });
}
