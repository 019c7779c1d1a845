import type { SearchPlan } from '../../model/exchange/search';
import {
  awaitedShape,
  COMMON,
  isNullish,
  optionOfKind,
  optionsOf,
  type Member,
  type ObjectShape,
  type ShapeId,
} from '../../model/subject/shape';
import type { Callable } from '../../model/subject/subject';
import { dottedName, lastName } from '../../model/test/reference';
import {
  actionIndex,
  actionOf,
  constructionLength,
  nameOfStep,
  originOf,
  resultShapeOf,
  type Scenario,
  type Step,
} from '../../model/test/scenario';
import { PINNED_RANDOM } from '../../model/words/samples';
import { overlaps } from '../explore/reuse';
import type { ValueMaker } from './value-maker';

/** One thing that gets tests: a constructor, a member of an instance, or a function. */
export interface Target {
  subject: number;
  name: string;
  callable?: Callable;
  member?: Member;
}

/** Makes random scenarios and the steps that they consist of. */
export class ScenarioMaker {
  readonly targets: Target[];

  constructor(
    private readonly plan: SearchPlan,
    private readonly maker: ValueMaker,
  ) {
    const all = plan.focus.subjects.flatMap((subject): Target[] => {
      const { callables, instances, name, kind } = plan.file.subjects[subject]!;
      if (kind?.findsOwnSteps) return [];
      const members = instances?.creators.length
        ? instances.members.filter((member) => member.range && member.kind !== 'property')
        : [];
      return [
        ...callables.map((callable) => ({ subject, name: callable.name, callable })),
        ...(instances?.creators.some((creator) => creator.constructs) && !plan.focus.member
          ? [{ subject, name: `new ${name}` }]
          : []),
        ...members.map((member) => ({ subject, name: member.name, member })),
      ];
    });
    this.targets = all.filter(({ name }) => !plan.banned.includes(name) && (plan.focus.member ?? name) === name);
  }

  scenarioFor(target: Target): Scenario {
    const { random } = this.maker;
    const { subject, callable, member } = target;
    const scenario: Scenario = { subject, steps: [], stubs: [], environment: [], random: PINNED_RANDOM };
    if (callable) return { ...scenario, steps: [this.callOf(callable)] };
    scenario.steps = this.construction(subject);
    if (!member) {
      // The code of a class that only overrides protected methods is reached through those that it inherits.
      const inherited = random.chance(0.5) ? this.stepOn(scenario, 0, true) : [];
      const isInherited = inherited.some((step) => !this.targets.some(({ name }) => name === nameOfStep(step)));
      if (isInherited) return { ...scenario, steps: [...scenario.steps, ...inherited] };
      return { ...scenario, steps: scenario.steps.slice(0, constructionLength(scenario)) };
    }
    const on = scenario.steps[0]!.id;
    for (let count = random.pick([0, 0, 0, 1, 1, 2, 3]); count > 0; count--)
      scenario.steps.push(...this.stepOn(scenario, 0, false));
    scenario.steps.push(...this.memberStep(on, member, true));
    return scenario;
  }

  constructionOf(subject: number): Scenario {
    return { subject, steps: this.construction(subject), stubs: [], environment: [], random: PINNED_RANDOM };
  }

  /** Whether the scenario's action is something that tests are wanted for, and nothing in it is banned. */
  isWanted(scenario: Scenario): boolean {
    const { focus, banned } = this.plan;
    if (banned.length > 0 && scenario.steps.some((step) => banned.includes(nameOfStep(step)))) return false;
    const origin = originOf(scenario);
    const isOfAnother =
      origin.kind === 'call' &&
      !origin.createsSubject &&
      !this.plan.file.subjects[scenario.subject]!.callables.some(
        ({ callee }) => dottedName(callee) === dottedName(origin.callee),
      );
    return !isOfAnother && (focus.member === undefined || nameOfStep(origin) === focus.member);
  }

  /** A call, read or assignment on the result of the step at `index`; none if it offers nothing. */
  stepOn(scenario: Scenario, index: number, isAction: boolean): Step[] {
    const { random } = this.maker;
    const usable = this.usesOf(scenario, index, isAction);
    const own = usable.filter(({ isOwn }) => isOwn);
    const chosen = own.length > 0 && random.chance(0.7) ? own : usable;
    return chosen.length > 0 ? random.pick(chosen).steps() : [];
  }

  /** Each call of the file's own code that the action's result offers. */
  actionsOnResult(scenario: Scenario): Step[] {
    return this.usesOf(scenario, actionIndex(scenario), true).flatMap(({ isOwn, steps }) => (isOwn ? steps() : []));
  }

  private usesOf(scenario: Scenario, index: number, isAction: boolean): { isOwn: boolean; steps(): Step[] }[] {
    const { shapes, random } = this.maker;
    const step = scenario.steps[index]!;
    const { instances } = this.plan.file.subjects[scenario.subject]!;
    const returns = resultShapeOf(step);
    if (returns === undefined) return [];
    const options = optionsOf(shapes, awaitedShape(shapes, returns)).filter((option) => !isNullish(shapes[option]!));
    const shape = options.length === 1 ? shapes[options[0]!]! : undefined;
    if (shape?.kind === 'function') {
      const signature = random.pick(shape.signatures);
      const steps = (): Step[] => [
        { kind: 'method', id: this.maker.newId(), on: step.id, signature, args: this.maker.arguments(signature) },
      ];
      return [{ isOwn: true, steps }];
    }
    const isSubject = step.kind === 'call' && step.createsSubject;
    // The members of an instance are tested on the subject, not on another that some call returned.
    const isLikeSubject =
      instances?.creators.length && !instances.subclass && shape?.name === shapes[instances.shape]!.name;
    if (isAction && !isSubject && isLikeSubject) return [];
    const methods =
      shape?.kind === 'object'
        ? shape.members.filter(
            (member) =>
              (member.kind === 'method' || (member.kind === 'accessor' && member.range !== undefined)) &&
              !(this.plan.file.typing === 'untyped' && member.name.startsWith('_')) &&
              (shape.local || member.isImplemented || member.name === 'subscribe'),
          )
        : [];
    const members = isSubject ? instances!.members : methods;
    // A collaborator comes with the construction, and is not swapped afterwards.
    const isState = ({ writable, used, shape: id }: Member): boolean =>
      writable && used && (shapes[id] as ObjectShape).role !== 'collaborator';
    const usable = members.filter(
      (member) => member.kind === 'method' || (isAction ? member.kind === 'accessor' : isState(member)),
    );
    return usable.map((member) => ({
      isOwn: member.range !== undefined || member.isImplemented === true,
      steps: () => this.memberStep(step.id, member, isAction),
    }));
  }

  /** A call or read on the subject whose result fits the slot, as a node of a list fits its `remove`. */
  producerOf({ subject, steps }: Scenario, slot: ShapeId): Step[] {
    const { shapes, random } = this.maker;
    const resultOf = ({ kind, shape }: Member): ShapeId | undefined =>
      kind === 'method' ? optionOfKind(shapes, shape, 'function')?.signatures[0]?.returns : shape;
    const producers = this.plan.file.subjects[subject]!.instances!.members.filter((member) => {
      const result = resultOf(member);
      return result !== undefined && overlaps(shapes, slot, awaitedShape(shapes, result));
    });
    return producers.length > 0
      ? this.memberStep(steps[0]!.id, { ...random.pick(producers), writable: false }, false)
      : [];
  }

  /** Another function of the same subject, whose result or effect the action may need. */
  siblingCall(scenario: Scenario): Step[] {
    const { subjects } = this.plan.file;
    const { random } = this.maker;
    const all = subjects.flatMap((subject) => subject.callables);
    const action = actionOf(scenario);
    const [key] = 'signature' in action ? action.signature.parameters : [];
    // Functions that take the same key most likely work on the same state.
    const related = all.filter(
      ({ name, signatures }) => name !== nameOfStep(action) && signatures[0]!.parameters[0]?.name === key?.name,
    );
    const [given] = action.args;
    if (related.length > 0 && given?.kind === 'literal' && random.chance(0.6)) {
      const step = this.callOf(random.pick(related));
      return [step.args[0]?.slot === given.slot ? { ...step, args: step.args.with(0, { ...given }) } : step];
    }
    const callables = random.chance(0.5) ? subjects[scenario.subject]!.callables : all;
    return callables.length > 0 ? [this.callOf(random.pick(callables))] : [];
  }

  /** Replaces a protected method that exists to be overridden. */
  hookOverride(scenario: Scenario): Step[] {
    const { instances } = this.plan.file.subjects[scenario.subject]!;
    const isFree = (name: string): boolean => !scenario.steps.some((step) => 'member' in step && step.member === name);
    const hooks =
      instances?.members.filter(({ name }) => instances.subclass?.hooks.includes(name) && isFree(name)) ?? [];
    if (hooks.length === 0 || constructionLength(scenario) === 0) return [];
    const { name, shape } = this.maker.random.pick(hooks);
    return [
      {
        kind: 'override',
        id: this.maker.newId(),
        on: scenario.steps[0]!.id,
        member: name,
        args: [this.maker.mock(shape, COMMON.void)],
      },
    ];
  }

  private callOf({ callee, signatures }: Callable): Step {
    const signature = this.maker.random.pick(signatures);
    return {
      kind: 'call',
      id: this.maker.newId(),
      callee,
      constructs: false,
      signature,
      createsSubject: false,
      args: this.maker.arguments(signature),
    };
  }

  private construction(subject: number): Step[] {
    const { maker } = this;
    const { creators, injected, subclass } = this.plan.file.subjects[subject]!.instances!;
    const allowed = creators.filter((creator) => !this.plan.banned.includes(lastName(creator.callee)));
    const creator = maker.random.early(allowed.length > 0 ? allowed : creators);
    const on = maker.newId();
    return [
      { kind: 'call', id: on, ...creator, createsSubject: true, args: maker.arguments(creator.signature, 0, true) },
      ...injected.map((injects): Step => ({
        kind: 'set',
        id: maker.newId(),
        on,
        member: injects.member,
        injects,
        args: [maker.make({ slot: injects.shape, name: injects.name, depth: 0, isDependency: true })],
      })),
      ...(subclass?.abstract ?? [])
        .filter(({ kind }) => kind === 'method')
        .map(({ name, shape }): Step => ({
          kind: 'override',
          id: maker.newId(),
          on,
          member: name,
          args: [maker.mock(shape)],
        })),
    ];
  }

  memberStep(on: number, member: Member, isAction: boolean): Step[] {
    const { maker } = this;
    const id = maker.newId();
    const callable = member.kind === 'method' ? optionOfKind(maker.shapes, member.shape, 'function') : undefined;
    if (callable) {
      const signature = maker.random.pick(callable.signatures);
      const step: Step = { kind: 'method', id, on, member: member.name, signature, args: maker.arguments(signature) };
      return [member.optional ? { ...step, optional: true } : step];
    }
    if (!member.writable || (isAction && maker.random.chance(0.5)))
      return [{ kind: 'get', id, on, member: member.name, shape: member.shape, args: [] }];
    return [
      {
        kind: 'set',
        id,
        on,
        member: member.name,
        args: [maker.make({ slot: member.shape, name: member.name, depth: 0 })],
      },
    ];
  }
}
