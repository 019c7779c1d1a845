import {
  arityOf,
  awaitedShape,
  isNullish,
  optionOfKind,
  optionsOf,
  parameterAt,
  type Member,
  type ObjectShape,
  type Signature,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { isVariantQuery } from '../../model/subject/variants';
import {
  actionOf,
  nameOfStep,
  resultShapeOf,
  type Observation,
  type Scenario,
  type Step,
} from '../../model/test/scenario';
import { fingerprint, type Value } from '../../model/test/value';
import { answersAbout, answersByKey, mayShowState, showsEvents } from '../../model/words/vocabulary';
import { isObject } from '../reflection';
import type { Snapshots } from './snapshot';
import type { World } from './world';

const MOST_MEMBERS = 18;
const MOST_KEYS = 5;

function membersOf(
  file: SubjectFile,
  snapshots: Snapshots,
  id: number,
  scenario: Scenario,
  world: World,
): readonly Member[] {
  const step = scenario.steps.find((each) => each.id === id);
  const { instances } = file.subjects[scenario.subject]!;
  if (step?.kind === 'call' && step.createsSubject) {
    const { touches } = instances!.members.find(({ name }) => name === nameOfStep(actionOf(scenario))) ?? {};
    return instances!.members.filter(({ name }) => touches?.includes(name) ?? true);
  }
  const declared = step && resultShapeOf(step);
  const options =
    declared === undefined
      ? []
      : optionsOf(file.shapes, awaitedShape(file.shapes, declared))
          .map((option) => file.shapes[option]!)
          .filter((shape) => !isNullish(shape));
  const known = snapshots.classOf(world.values.get(id))?.shape;
  const cases = options.filter((shape) => shape.kind === 'object').filter(({ variant }) => variant);
  if (cases.length > 0) return snapshots.isRemade(world.values.get(id), world) ? [] : queriesOfVariant(cases);
  // The members of a plain object are asserted with it, but its queries are not.
  if (options.length === 1 && options[0]!.kind === 'object' && options[0]!.local)
    return options[0]!.members.filter((member) => known !== undefined || member.kind !== 'property');
  return known?.local && (!step || file.typing === 'untyped') ? known.members : [];
}

/** The members that all cases of a Result have, and that tell which it is and what it holds. */
function queriesOfVariant(cases: readonly ObjectShape[]): Member[] {
  const isShared = ({ name }: Member): boolean =>
    cases.every(({ members }) => members.some((each) => each.name === name));
  return cases[0]!.members.filter((member) => isVariantQuery(member.name) && isShared(member));
}

function reused(value: Value): Value {
  return value.id === undefined ? value : { kind: 'same', of: value.id, slot: value.slot };
}

/** The action's arguments that go by the names of a query's parameters. Undefined if one has none. */
function namesakes(action: Step, query: Signature): Value[] | undefined {
  const given = 'signature' in action ? action.signature.parameters : [];
  const args = query.parameters
    .slice(0, arityOf(query))
    .map(({ name, shape }) => action.args[given.findIndex((each) => each.name === name && each.shape === shape)]);
  return args.every((value) => value !== undefined) ? args.map(reused) : undefined;
}

/** The properties and queries through which a test can see the state of the object with this id. */
export function memberObservations(
  file: SubjectFile,
  snapshots: Snapshots,
  id: number,
  scenario: Scenario,
  world: World,
): Observation[] {
  if (!isObject(world.values.get(id))) return [];
  const { shapes } = file;
  const action = actionOf(scenario);
  // The keys of earlier calls are asked for too: `cache.get('a')` after `set('a')` and `set('b')` shows an eviction.
  const calls = [action, ...scenario.steps.filter((step) => step !== action && 'on' in step && step.on === id)];
  const keyed = calls.flatMap((step) =>
    'signature' in step && step.args[0]
      ? [{ key: reused(step.args[0]), parameter: parameterAt(step.signature, 0) }]
      : [],
  );
  const isUntyped = file.typing === 'untyped';
  const isActedOn =
    !isUntyped &&
    (('on' in action && action.on === id) || (action.kind === 'callback' && id === scenario.steps[0]!.id));
  const members = membersOf(file, snapshots, id, scenario, world);
  const observations = members.flatMap(({ name, kind, shape, onlyReads, onlyWrites }): Observation[] => {
    if (name.startsWith('_') || onlyWrites) return [];
    if (kind !== 'method') return [{ at: 'member', of: id, member: name }];
    const asking = (args: Value[] | undefined): Observation[] =>
      args ? [{ at: 'member', of: id, member: name, args }] : [];
    const signatures = (optionOfKind(shapes, shape, 'function')?.signatures ?? []).filter(
      ({ returns }) => shapes[returns]!.kind !== 'void' && !optionOfKind(shapes, returns, 'promise'),
    );
    const keys = keyed.filter(
      ({ parameter }) =>
        signatures.some((each) => arityOf(each) === 1 && each.parameters[0]!.shape === parameter?.shape) &&
        (answersByKey(name) ||
          ((answersAbout(name) || onlyReads) &&
            signatures[0]!.parameters[0]?.name === parameter?.name &&
            name !== nameOfStep(action))),
    );
    const distinct = new Map(keys.map(({ key }) => [fingerprint(key), key]));
    if (isActedOn && keys.length > 0) return [...distinct.values()].slice(0, MOST_KEYS).flatMap((key) => asking([key]));
    const takesNothing = signatures.some((each) => (isUntyped ? each.parameters.length : arityOf(each)) === 0);
    if ((mayShowState(name) || isVariantQuery(name) || showsEvents(name)) && takesNothing) return asking([]);
    return onlyReads && isActedOn && signatures[0] && name !== nameOfStep(action)
      ? asking(namesakes(action, signatures[0]))
      : [];
  });
  return observations.slice(0, MOST_MEMBERS);
}
