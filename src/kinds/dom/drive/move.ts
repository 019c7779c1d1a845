import { COMMON, type Primitive, type Signature } from '../../../model/subject/shape';
import { valuesOf, type Scenario } from '../../../model/test/scenario';
import { descendants, fingerprint, type Value } from '../../../model/test/value';
import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import { inputsOf, type Action, type ActionStep, type RenderStep } from '../model/view-test';
import { phraseOf } from './action-words';
import type { Condition } from './conditions';
import type { Control } from './controls';

const NO_ARGUMENTS: Signature = { parameters: [], returns: COMMON.void };

/** One thing that a user or a caller does: a step, or the several that fill in and send a form. */
export interface Move {
  /** Equal for moves that end in the same deed, whatever they type and whichever item of a list they act on. */
  deed: string;
  /** What it takes to be able to start, and a repetition does not need again. */
  approach?: ActionStep[];
  /** Its steps, with values other than those that are taken. */
  make(taken: ReadonlySet<Primitive>): ActionStep[];
  /** How it differs from the ordinary way to do its deed. */
  condition?: Condition;
  /** Another move does the same to an item that tells more. */
  isSpare?: boolean;
  isOnItem?: boolean;
  isButton?: boolean;
  /** It fills in these fields of a form, and sends it. */
  fills?: Control[];
  /** It only prepares a form, which tells more once it is sent. */
  isPartOfForm?: boolean;
  /** It picks one of several options, each of which has a move. */
  isOption?: boolean;
}

export function stepOf({ maker }: Search, action: Action, args: Value[] = [], signature = NO_ARGUMENTS): ActionStep {
  return { kind: 'method', id: maker.newId(), on: 0, member: phraseOf(action), action, args, signature };
}

export function stepWith(search: Search, action: Action, name: string, value: Value): ActionStep {
  const parameters = [{ name, shape: value.slot, optional: false, rest: false }];
  return stepOf(search, action, [value], { ...NO_ARGUMENTS, parameters });
}

export function plainMove(search: Search, action: Action): Move {
  return { deed: fingerprint(action), make: () => [stepOf(search, action)] };
}

/** Those in the inputs of these names are `left` out. */
export function literalsIn(scenario: Scenario, left: readonly string[] = []): Set<Primitive> {
  const others = new Set(descendants(left.flatMap((name) => inputsOf(scenario).get(name) ?? [])));
  return new Set(
    descendants(valuesOf(scenario)).flatMap((value) =>
      value.kind === 'literal' && !others.has(value) ? [value.value] : [],
    ),
  );
}

export function followedBy(scenario: Scenario, steps: readonly ActionStep[]): Scenario {
  const longer = cloneScenario(scenario);
  longer.steps.push(...steps.map((step) => ({ ...step, on: scenario.steps[0]!.id })));
  return longer;
}

export function withStart(scenario: Scenario, start: Partial<RenderStep>): Scenario {
  const changed = cloneScenario(scenario);
  Object.assign(changed.steps[0]!, start);
  return changed;
}
