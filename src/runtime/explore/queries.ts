import {
  actionOf,
  nameOfStep,
  resultShapeOf,
  valuesOf,
  type Observation,
  type Scenario,
  type Step,
} from '../../model/scenario';
import {
  arityOf,
  awaitedShape,
  isNullish,
  optionOfKind,
  optionsOf,
  parameterAt,
  type Member,
  type Signature,
} from '../../model/shape';
import type { SubjectFile } from '../../model/subject';
import { descendants, type Value } from '../../model/value';
import { answersAbout, answersByKey, mayShowState } from '../../model/vocabulary';
import { isObject } from '../reflection';
import type { Snapshots } from './snapshot';
import type { World } from './world';

const MOST_MEMBERS = 14;

function membersOf(
  file: SubjectFile,
  snapshots: Snapshots,
  id: number,
  scenario: Scenario,
  world: World,
): readonly Member[] {
  const step = scenario.steps.find((each) => each.id === id);
  const { instances } = file.subjects[scenario.subject]!;
  if (step?.kind === 'call' && step.createsSubject) return instances!.members;
  const declared = step && resultShapeOf(step);
  const options =
    declared === undefined
      ? []
      : optionsOf(file.shapes, awaitedShape(file.shapes, declared))
          .map((option) => file.shapes[option]!)
          .filter((shape) => !isNullish(shape));
  const known = snapshots.classOf(world.values.get(id))?.shape;
  // The members of a plain object are asserted with it, but its queries are not.
  if (options.length === 1 && options[0]!.kind === 'object' && options[0]!.local)
    return options[0]!.members.filter((member) => known !== undefined || member.kind !== 'property');
  return known?.local && (!step || file.typing === 'untyped') ? known.members : [];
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
  const key = action.args[0] && reused(action.args[0]);
  const keyParameter = 'signature' in action ? parameterAt(action.signature, 0) : undefined;
  const isUntyped = file.typing === 'untyped';
  const isActedOn = 'on' in action && action.on === id && !isUntyped;
  // A query that asks a collaborator would add a call of its own to the test.
  const mayAskAbout = (name: string): boolean =>
    name !== nameOfStep(action) && !descendants(valuesOf(scenario)).some(({ kind }) => kind === 'mock');
  const members = membersOf(file, snapshots, id, scenario, world);
  const observations = members.flatMap(({ name, kind, shape, onlyReads }): Observation[] => {
    if (name.startsWith('_')) return [];
    if (kind !== 'method') return [{ at: 'member', of: id, member: name }];
    const asking = (args: Value[] | undefined): Observation[] =>
      args ? [{ at: 'member', of: id, member: name, args }] : [];
    const signatures = (optionOfKind(shapes, shape, 'function')?.signatures ?? []).filter(
      ({ returns }) => shapes[returns]!.kind !== 'void' && !optionOfKind(shapes, returns, 'promise'),
    );
    const takesKey = signatures.some(
      (each) => arityOf(each) === 1 && each.parameters[0]!.shape === keyParameter?.shape,
    );
    const isAboutKey =
      answersAbout(name) && signatures[0]?.parameters[0]?.name === keyParameter?.name && mayAskAbout(name);
    if (key && (answersByKey(name) || isAboutKey) && isActedOn && takesKey) return asking([key]);
    const takesNothing = signatures.some((each) => (isUntyped ? each.parameters.length : arityOf(each)) === 0);
    if (mayShowState(name) && takesNothing) return asking([]);
    return onlyReads && isActedOn && signatures[0] && mayAskAbout(name) ? asking(namesakes(action, signatures[0])) : [];
  });
  return observations.slice(0, MOST_MEMBERS);
}
