import { types } from 'node:util';
import { COMMON, isBuiltInPart, type FunctionShape, type ObjectShape, type Shapes } from '../../model/subject/shape';
import type { Seam, SubjectFile } from '../../model/subject/subject';
import {
  actionOf,
  actsAsLogger,
  actsOnInstance,
  ALL_FIELDS,
  isAwaitedEvent,
  valuesOf,
  type Check,
  type Expected,
  type Observation,
  type Scenario,
} from '../../model/test/scenario';
import { childrenOf, descendants, literal, type ObjectValue, type Value } from '../../model/test/value';
import { converts, isAlgorithmsTool, isLogging, logsProblem } from '../../model/words/vocabulary';
import { isOpaqueQuery, onlyShapesQuery } from '../../libraries/query-builders';
import { saysNothing } from './exactness';
import { memberObservations } from './queries';
import { type Snapshots } from './snapshot';
import type { StepResult } from './steps';
import type { World } from './world';

const MOST_CONTAINERS = 8;
/** A mock that was called more often than this has only its count asserted. */
const MOST_LISTED_CALLS = 6;

/** The lists, maps, sets, dates and URLs among values and in their data, outer ones first. */
function containersIn(values: readonly Value[]): Value[] {
  const isContainer = (value: Value): boolean =>
    value.kind === 'array' ||
    (value.kind === 'call' && !value.callee.module && /^(Map|Set|Date|URL)$/.test(value.callee.name));
  const inner = values.flatMap((value) => (value.kind === 'array' || value.kind === 'object' ? childrenOf(value) : []));
  return [...values.filter(isContainer), ...(inner.length > 0 ? containersIn(inner) : [])];
}

/**
 * What to spell out in a watched object, since `expect(cart).toEqual({ items: cart.items })` cannot fail.
 * The items of a watched list keep their names: `expect(queue).toEqual([second, first])`.
 */
function partsOf(id: number, scenario: Scenario): Set<number> {
  const watched = descendants(valuesOf(scenario)).filter((value) => value.id === id && value.kind === 'object');
  return new Set(descendants(watched).flatMap((part) => part.id ?? []));
}

function answersIn(scenario: Scenario): Value[] {
  return descendants(valuesOf(scenario)).flatMap((value) =>
    (value.kind === 'mock' ? value.behaviors : []).flatMap((behavior) =>
      behavior.does === 'return' || behavior.does === 'resolve' ? [behavior.value] : [],
    ),
  );
}

/** The mocks that start a chain of calls on a query builder, or go on with it. */
function linksOfQueries(shapes: Shapes, { mocks, objects }: World): Set<Value> {
  const isQuery = (value: Value): boolean =>
    value.kind === 'object' && (shapes[value.shape] as ObjectShape).isQuery === true;
  return new Set([
    ...[...mocks.values()].map(({ value }) => value).filter((mock) => childrenOf(mock).some(isQuery)),
    ...[...objects.values()].flatMap(({ value }) => (isQuery(value) ? childrenOf(value) : [])),
  ]);
}

/** Finds and reads everything that a test could assert after its action. */
export class Observer {
  constructor(
    private readonly file: SubjectFile,
    private readonly snapshots: Snapshots,
  ) {}

  /** The instances to watch in a value: for `ok(new Order())` the order, and not the Result. */
  private instancesIn(value: Value): Value[] {
    if (value.kind !== 'call') return [];
    const { variant } = this.file.shapes[value.shape ?? COMMON.unknown] as ObjectShape;
    return variant ? value.args.flatMap((content) => this.instancesIn(content)) : [value];
  }

  /** The state before the action, also of the entities that stubs are yet to give it. */
  lookBefore(scenario: Scenario, world: World): Check[] {
    const isEntity = (value: Value): boolean =>
      value.kind === 'call' && (this.file.shapes[value.shape ?? COMMON.unknown] as ObjectShape).isEntity === true;
    for (const answer of answersIn(scenario)) if (this.instancesIn(answer).some(isEntity)) world.once(answer);
    return this.look(this.stateObservations(scenario, world), scenario, world, undefined);
  }

  /** What can be looked at before the action as well as after it. */
  private stateObservations(scenario: Scenario, world: World): Observation[] {
    const action = actionOf(scenario);
    const stubbed = answersIn(scenario).filter(({ id }) => world.values.has(id!));
    const owners = [
      ...scenario.steps,
      ...[...scenario.steps.flatMap((step) => step.args), ...stubbed].flatMap((value) => this.instancesIn(value)),
    ];
    const given = [...action.args, ...stubbed];
    const kept = actsOnInstance(scenario) ? scenario.steps[0]!.args : [];
    const isWhole = (value: Value): boolean =>
      value.kind === 'object' && !isBuiltInPart(this.file.shapes[value.shape] as ObjectShape);
    // An object inside an argument is not asserted whole, but by the keys that the code writes to it.
    const changeable = [
      ...given.filter(isWhole),
      ...containersIn([...given, ...kept]).slice(0, MOST_CONTAINERS),
    ].filter((value) => !descendants([value]).some((part) => part.kind === 'mock'));
    return [
      ...owners
        .filter(({ id }) => world.ids.get(world.values.get(id!)) === id)
        .flatMap(({ id }) => memberObservations(this.file, this.snapshots, id!, scenario, world)),
      ...changeable.map((value): Observation => ({ at: 'value', of: value.id! })),
    ];
  }

  allObservations(scenario: Scenario, world: World, result: StepResult): Observation[] {
    // `config.get('mode')` is called alike in every test, so its calls are not asserted.
    const isOnlyAsked = ({ stub, shape }: Seam): boolean =>
      stub === 'ambient' &&
      (this.file.shapes[shape] as FunctionShape).signatures.every(
        ({ parameters, site }) => site?.isUnread === false && parameters.every(({ examples }) => examples),
      );
    const isOfSurroundings = ({ role, shape }: Seam): boolean =>
      role !== 'exit' && (role === 'context' || (this.file.shapes[shape] as FunctionShape).onlyReturns === true);
    const isQuiet = (key: string): boolean =>
      this.file.seams.some((seam) => seam.key === key && (isOfSurroundings(seam) || isOnlyAsked(seam)));
    const quiet = scenario.stubs.filter(({ seam }) => isQuiet(seam)).map(({ mock }) => mock);
    const isLogger = actsAsLogger(this.file, scenario);
    const links = linksOfQueries(this.file.shapes, world);
    const called = [...world.mocks].flatMap(([id, { name, owners, value, calls }]): Observation[] => {
      // The error "redirect to /sign-in" shows the call of `redirect` already, unless the code catches it.
      const isTold = value.behaviors[0]?.does === 'leave' && result.failure?.error === world.departure;
      const isDriven = scenario.steps.some((step) => isAwaitedEvent(step) && 'mock' in step && step.mock === id);
      if (calls.length > 0 && calls.every(isOpaqueQuery)) return [];
      if (links.has(value) && onlyShapesQuery(name, calls.flat())) return [];
      if (value.behaviors[0]?.does === 'look-up' || converts(name) || isTold || isDriven) return [];
      if (isLogging(owners, name) ? isLogger : !quiet.includes(value)) return [{ at: 'calls', of: id }];
      return logsProblem(name) ? [{ at: 'calls', of: id, as: 'log' }] : [];
    });
    const states = this.stateObservations(scenario, world);
    const answers = descendants(valuesOf(scenario)).filter((value) => world.isAnswer(value));
    const given = descendants([...actionOf(scenario).args, ...answers]);
    const isWatched = ({ id }: Value): boolean => states.some((each) => each.at === 'value' && each.of === id);
    const isToldByKey = (value: ObjectValue): boolean => given.includes(value) && !isWatched(value);
    const written = [...world.writtenKeys]
      .filter(([value]) => isToldByKey(value))
      .flatMap(([{ id }, keys]) =>
        [...keys].map((member): Observation => ({ at: 'member', of: id!, member, isWritten: true })),
      );
    const cookies = [...world.jars].flatMap(([of, jar]) =>
      [...jar.written].map((name): Observation => ({
        at: 'member',
        of,
        member: 'get',
        args: [literal(name)],
        isWritten: true,
      })),
    );
    const errors = [...(this.file.errorReading.writes ? world.ids : [])].flatMap(([live, of]): Observation[] =>
      types.isNativeError(live) && of !== actionOf(scenario).id
        ? [{ at: 'member', of, member: ALL_FIELDS, isWritten: true }]
        : [],
    );
    const mocks = [...called, ...errors, ...written, ...cookies];
    if (result.failure) return [{ at: 'thrown' }, ...mocks, ...states];
    // In `(event) => store.save(event)`, nobody reads the stub's answer that the listener returns.
    const isIgnored = actionOf(scenario).kind === 'callback' && world.objects.has(result.value);
    const hasResult = !isIgnored && (result.run.ending === 'returned' || result.run.ending === 'awaited');
    return [
      ...(hasResult && actionOf(scenario).kind !== 'set' ? [{ at: 'result' } as const] : []),
      ...mocks,
      ...states,
    ];
  }

  /** An observation that cannot be read, as when its getter throws, gives no check. */
  look(
    observations: readonly Observation[],
    scenario: Scenario,
    world: World,
    result: StepResult | undefined,
  ): Check[] {
    return observations.flatMap((observation) => {
      const wasIncomplete = world.incomplete;
      try {
        world.incomplete = false;
        world.isBeingRead = true;
        const expected = this.read(observation, scenario, world, result);
        return expected && !world.incomplete ? [{ observation, expected }] : [];
      } catch {
        return [];
      } finally {
        world.incomplete = wasIncomplete;
        world.isBeingRead = false;
      }
    });
  }

  private read(
    observation: Observation,
    scenario: Scenario,
    world: World,
    result: StepResult | undefined,
  ): Expected | undefined {
    switch (observation.at) {
      case 'result':
        return result!.failure ? undefined : this.snapshots.of(result!.value, world, actionOf(scenario).id);
      case 'thrown':
        return result!.failure && this.snapshots.of(result!.failure.error, world);
      case 'calls': {
        const { calls = [], name = '' } = world.mocks.get(observation.of) ?? {};
        // How often a sort calls its comparator is no behaviour.
        if (isAlgorithmsTool(name) && calls.length > 1) return undefined;
        const isListed = observation.as !== 'log' && calls.length <= MOST_LISTED_CALLS;
        return {
          kind: 'array',
          items: calls.map((args) => (isListed ? this.snapshots.ofSent(args, world) : { kind: 'any', type: 'Array' })),
        };
      }
      case 'value':
        return world.values.has(observation.of)
          ? this.snapshots.of(world.recall(observation.of), world, observation.of, partsOf(observation.of, scenario))
          : undefined;
      case 'member': {
        const owner = world.recall(observation.of) as Record<string, (...args: unknown[]) => unknown>;
        if (observation.member === ALL_FIELDS) return this.snapshots.of({ ...owner }, world);
        const args = observation.args?.map((argument) => world.build(argument));
        world.admit(owner, observation.member, args ?? []);
        const value = args ? owner[observation.member]!(...args) : owner[observation.member];
        if (value instanceof Promise) value.catch(() => {});
        const expected = this.snapshots.of(value, world);
        return saysNothing(expected) ? undefined : expected;
      }
    }
  }
}
