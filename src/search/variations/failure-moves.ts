import { COMMON, type FunctionShape, type Primitive } from '../../model/subject/shape';
import { actionIndex, type Scenario } from '../../model/test/scenario';
import {
  callGlobal,
  errorValue,
  fingerprint,
  isFailure,
  literal,
  type Behavior,
  type Value,
} from '../../model/test/value';
import { qualifiedName, sampleStrings } from '../../model/words/samples';
import { converts, isLogging, onlyAnswers } from '../../model/words/vocabulary';
import type { Case } from '../case';
import type { Search } from '../search';
import { failingBehavior } from '../values/behaviors';
import { cloneValue, renumber } from '../values/slots';
import { liveInputs, withInput, type Move } from './move';

/** A plain error, and one of each class and with each field that the code looks for. */
export function errorsFor(search: Search, scenario: Scenario): Value[] {
  const { fields, marks, classes, doubtsClass } = search.file.errorReading;
  const maker = search.plausible(scenario);
  const plain = (): Value => errorValue(sampleStrings('reason')[0]!);
  /** The first of the fields has the `given` value. */
  const withFields = (some: typeof fields, given?: Primitive): Value => {
    const entries = [
      ...marks.map((key) => ({ key, value: literal(true, COMMON.boolean) })),
      ...some.map(({ name, shape }, index) => ({
        key: name,
        value:
          given === undefined || index > 0
            ? maker.make({ slot: shape, name: qualifiedName('Error', name), depth: 2 })
            : literal(given, shape),
      })),
    ];
    return callGlobal(
      'Object.assign',
      [plain(), { kind: 'object', shape: COMMON.object, slot: COMMON.object, entries }],
      COMMON.error,
    );
  };
  return [
    plain(),
    ...classes.flatMap((id) => maker.errorOfClass(id, COMMON.error) ?? []),
    ...fields.map((field) => withFields([field])),
    ...fields.flatMap((field) => (field.compared ?? []).map((each) => withFields([field], each))),
    ...(fields.length > 1 || (fields.length === 0 && marks.length > 0) ? [withFields(fields)] : []),
    // Code that has found a status goes on to read the rest.
    ...(fields.length > 1 ? fields : []).flatMap((field) =>
      (field.compared ?? []).map((each) => withFields([field, ...fields.filter((other) => other !== field)], each)),
    ),
    ...(doubtsClass ? [literal(sampleStrings('reason')[0]!)] : []),
  ].map((error) => maker.identified(error));
}

/** Each mock that the case calls fails, as the code expects errors to. No branch distance leads into a `catch`. */
export function* failureMoves(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  const { scenario, execution } = from;
  const called = liveInputs(shapes, from).flatMap((input) => {
    const record = input.value.kind === 'mock' ? execution.world.mocks.get(input.value.id!) : undefined;
    return record?.steps.includes(actionIndex(scenario)) ? [{ input, record }] : [];
  });
  // `await db.save()` is likelier to fail than a synchronous call, so it is tried first.
  const isAwaited = ({ record }: (typeof called)[number]): number =>
    Number(record.value.behaviors[0]?.does === 'resolve');
  for (const { input, record } of called.toSorted(
    (a, b) => isAwaited(b) - isAwaited(a) || Number(onlyAnswers(a.record.name)) - Number(onlyAnswers(b.record.name)),
  )) {
    const { value: mock, name, owners } = record;
    const { signatures, customStub, onlyReturns } = shapes[mock.shape] as FunctionShape;
    if (
      customStub ||
      onlyReturns ||
      converts(name) ||
      isLogging(owners, name) ||
      name === 'next' ||
      mock.behaviors.some(isFailure)
    )
      continue;
    for (const error of errorsFor(search, scenario)) {
      const behavior = failingBehavior(search.maker, signatures[0]!, name, error);
      const earlier = record.steps
        .filter((step) => step < actionIndex(scenario))
        .flatMap(() => mock.behaviors.slice(0, 1));
      const behaviors = earlier.length === 1 ? [...earlier, behavior] : [behavior];
      yield { scenario: withInput(shapes, scenario, input, { ...mock, behaviors }), sort: 'edge' };
    }
  }
}

/** Where a changed answer makes the code ask again, as a retry or a poll does, the second call gets the parent's answer. */
export function* recoveryMoves(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  for (const input of liveInputs(shapes, from)) {
    const mock = input.value;
    const [now, before] = [from, from.parent].map((each) => each?.execution.world.mocks.get(mock.id!));
    if (mock.kind !== 'mock' || !now || !before || mock.behaviors.length !== 1) continue;
    if (now.calls.length <= before.calls.length || fingerprint(mock) === fingerprint(before.value)) continue;
    const usual = cloneValue(before.value);
    renumber([], [usual], () => search.maker.newId());
    const last: Behavior = usual.behaviors.at(-1) ?? { does: 'return', value: literal(undefined, COMMON.void) };
    yield {
      scenario: withInput(shapes, from.scenario, input, { ...mock, behaviors: [...mock.behaviors, last] }),
      sort: 'option',
    };
  }
}
