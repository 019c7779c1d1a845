import {
  parameterAt,
  soleKeyOf,
  type FunctionShape,
  type ObjectShape,
  type Shapes,
  type Signature,
} from '../../model/subject/shape';
import { lastName } from '../../model/test/reference';
import { actionIndex, type Scenario, type Step } from '../../model/test/scenario';
import { type Behavior, descendants, isFailure, type Value } from '../../model/test/value';
import { singular } from '../../model/words/names';
import { answerName, qualifiedName } from '../../model/words/samples';
import { isOfLength } from './bytes';
import type { Want } from './value-maker';

/** A place in a scenario that holds a value. */
export interface Slot extends Want {
  value: Value;
  /** The index of the step that it belongs to, or -1 in a stub. */
  step: number;
  /** Inside what a mock does, or in the argument of a built-in's constructor. */
  within: 'step' | 'mock' | 'built-in';
  set(value: Value): void;
}

type Surrounding = Pick<Slot, 'step' | 'within' | 'depth'>;

function collect(
  shapes: Shapes,
  slots: Slot[],
  value: Value,
  name: string,
  around: Surrounding,
  set: Slot['set'],
  extra?: Pick<Want, 'examples' | 'isDependency'>,
): void {
  // Without spreads, since this runs for each value of each variation.
  const { step, within, depth } = around;
  const [examples, isDependency] = [extra?.examples, extra?.isDependency];
  slots.push({ value, slot: value.slot, name, set, step, within, depth, examples, isDependency });
  if (value.kind === 'literal') return;
  const inner = { step, within, depth: depth + 1 };
  const each = (values: Value[], innerName: string, place = within): void =>
    values.forEach((item, index) =>
      collect(shapes, slots, item, innerName, { ...inner, within: place }, (other) => (values[index] = other)),
    );
  if (value.kind === 'array') each(value.items, singular(name));
  else if (value.kind === 'object') {
    const { name: owner, members } = shapes[value.shape] as ObjectShape;
    for (const entry of value.entries)
      collect(
        shapes,
        slots,
        entry.value,
        qualifiedName(owner, entry.key),
        inner,
        (other) => (entry.value = other),
        members.find((member) => member.name === entry.key),
      );
  } else if (value.kind === 'mock') {
    const { signatures } = shapes[value.shape] as FunctionShape;
    for (const behavior of value.behaviors) {
      const resultName = isFailure(behavior) ? 'error' : answerName(name, soleKeyOf(signatures));
      if ('args' in behavior) each(behavior.args, 'value', 'mock');
      else if (behavior.does === 'look-up' && behavior.value.kind === 'object') {
        for (const entry of behavior.value.entries)
          collect(
            shapes,
            slots,
            entry.value,
            entry.key,
            { ...inner, within: 'mock' },
            (other) => (entry.value = other),
          );
      } else if ('value' in behavior && behavior.does !== 'delegate')
        collect(
          shapes,
          slots,
          behavior.value,
          resultName,
          { ...inner, within: 'mock' },
          (other) => (behavior.value = other),
        );
    }
  } else if (value.kind === 'call') {
    if (value.callee.module === 'rxjs' && value.callee.name === 'of') each(value.args, name);
    else if (value.signature) collectArguments(shapes, slots, value.args, value.signature, name, inner);
    else if (isOfLength(value)) return;
    else if (value.callee.name === 'Buffer' || value.callee.name === 'Date' || value.callee.name === 'URL')
      each(value.args, { Buffer: 'text', Date: 'date', URL: 'url' }[value.callee.name], 'built-in');
    else if (value.callee.name === 'Error') each(value.args, 'reason', 'built-in');
    else if (value.callee.name === 'Promise' || value.callee.name === 'Object') each(value.args, name);
    else if (/^(Map|Set|Uint8Array)$/.test(value.callee.name)) each(value.args, name, 'built-in');
    for (const { args, signature, member } of value.prepare ?? [])
      collectArguments(shapes, slots, args, signature, member, inner);
  }
}

function collectArguments(
  shapes: Shapes,
  slots: Slot[],
  args: Value[],
  signature: Signature | undefined,
  name: string,
  around: Surrounding,
  isDependency = false,
): void {
  args.forEach((value, index) => {
    const parameter = signature && parameterAt(signature, index);
    collect(
      shapes,
      slots,
      value,
      parameter?.rest ? singular(parameter.name) : (parameter?.name ?? name),
      around,
      (other) => (args[index] = other),
      { examples: parameter?.examples, isDependency },
    );
  });
}

/** Every value of a scenario, parents first. Setting one changes the scenario in place. */
export function slotsOf(shapes: Shapes, scenario: Scenario): Slot[] {
  const slots: Slot[] = [];
  for (const { seam, mock } of scenario.stubs)
    collect(shapes, slots, mock, seam.split(/[ .]/).at(-1)!, { step: -1, within: 'mock', depth: 0 }, () => {});
  scenario.steps.forEach((step, index) => {
    const name = step.kind === 'call' ? lastName(step.callee) : ('member' in step && step.member) || 'value';
    const isDependency =
      (step.kind === 'call' && step.createsSubject) || (step.kind === 'set' && step.injects !== undefined);
    collectArguments(
      shapes,
      slots,
      step.args,
      'signature' in step ? step.signature : undefined,
      name,
      { step: index, within: 'step', depth: 0 },
      isDependency,
    );
  });
  return slots;
}

function cloneBehavior(behavior: Behavior): Behavior {
  if ('value' in behavior) return { ...behavior, value: cloneValue(behavior.value) };
  return 'args' in behavior ? { ...behavior, args: behavior.args.map(cloneValue) } : behavior;
}

export function cloneValue<Cloned extends Value>(value: Cloned): Cloned {
  switch (value.kind) {
    case 'array':
      return { ...value, items: value.items.map(cloneValue) };
    case 'object':
      return { ...value, entries: value.entries.map(({ key, value: entry }) => ({ key, value: cloneValue(entry) })) };
    case 'mock':
      return { ...value, behaviors: value.behaviors.map(cloneBehavior) };
    case 'call':
      return {
        ...value,
        args: value.args.map(cloneValue),
        prepare: value.prepare?.map((step) => ({ ...step, args: step.args.map(cloneValue) })),
      };
    default:
      return { ...value };
  }
}

export function cloneStep(step: Step): Step {
  return { ...step, args: step.args.map(cloneValue) };
}

export function cloneScenario(scenario: Scenario): Scenario {
  return {
    ...scenario,
    steps: scenario.steps.map(cloneStep),
    stubs: scenario.stubs.map(({ seam, mock }) => ({ seam, mock: cloneValue(mock) })),
    environment: [...scenario.environment],
  };
}

/** Gives copied steps and their values new ids, and keeps the references among them. `renamed` may map further ids. */
export function renumber(
  steps: readonly Step[],
  values: readonly Value[],
  newId: (old: number) => number,
  renamed = new Map<number, number>(),
): void {
  const all = descendants([...values, ...steps.flatMap((step) => step.args)]);
  for (const thing of [...steps, ...all]) {
    if (thing.id === undefined) continue;
    renamed.set(thing.id, newId(thing.id));
    thing.id = renamed.get(thing.id)!;
  }
  for (const value of all) if (value.kind === 'same') value.of = renamed.get(value.of) ?? value.of;
  for (const step of steps) {
    if ('on' in step) step.on = renamed.get(step.on) ?? step.on;
    if (step.kind === 'callback')
      [step.mock, step.givenIn] = [renamed.get(step.mock) ?? step.mock, renamed.get(step.givenIn!) ?? step.givenIn];
  }
}

export function isInAction(slot: Slot, scenario: Scenario): boolean {
  return slot.step === actionIndex(scenario);
}
