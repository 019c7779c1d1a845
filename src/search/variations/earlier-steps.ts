import { allows, COMMON } from '../../model/subject/shape';
import {
  actionIndex,
  actionOf,
  constructionLength,
  LISTENS,
  nameOfStep,
  originOf,
  type Scenario,
  type Step,
} from '../../model/test/scenario';
import { dateValue, fingerprint, literal, timeOf, type Value } from '../../model/test/value';
import { wordsOf } from '../../model/words/names';
import { WRONG_TEXT } from '../../model/words/samples';
import { isVerb } from '../../model/words/verbs';
import { looksUp, mayChangeState } from '../../model/words/vocabulary';
import { modeOf, type Case } from '../case';
import { isChange } from '../oracle/main-checks';
import type { Search } from '../search';
import {
  argumentsOf,
  keyedSteps,
  nameOfCall,
  partsOf,
  primitiveOf,
  type Input,
  type KeyedStep,
} from '../values/inputs';
import { cloneScenario, cloneStep, renumber } from '../values/slots';
import { setsNeededField } from './field-moves';
import { wantOf, type Move } from './move';

const MOST_LENDERS = 10;
const MOST_STEPS = 14;

/** Gives a step's texts and numbers new values, but for those that the code names. */
function renew(search: Search, scenario: Scenario, step: Step, keepsKey = false): void {
  const { shapes, literals } = search.file;
  const maker = search.plausible(scenario);
  const withParts = (input: Input): Input[] =>
    input.value.kind === 'mock' ? [] : [input, ...partsOf(shapes, input).flatMap(withParts)];
  for (const input of argumentsOf(shapes, { key: '', step, role: 'earlier' })
    .slice(Number(keepsKey))
    .flatMap(withParts)) {
    const { value } = input;
    const isFree =
      value.kind === 'literal' &&
      /^(string|number)$/.test(typeof value.value) &&
      allows(shapes, value.slot, typeof value.value === 'string' ? WRONG_TEXT : -0.5);
    if (isFree && (typeof value.value === 'number' || !literals.includes(value.value)))
      input.set({
        ...maker.another({ ...wantOf(input), slot: COMMON[typeof value.value as 'string'] }),
        slot: value.slot,
      });
  }
}

type Span = { input: Input; amount: number }[];

/** The value objects among a step's arguments that run from one number or date to a later one. */
function spansIn({ file: { shapes } }: Search, step: Step): Span[] {
  return argumentsOf(shapes, { key: '', step, role: 'earlier' }).flatMap((argument) => {
    const ends = (argument.value.kind === 'call' ? partsOf(shapes, argument) : []).map((input) => ({
      input,
      amount: input.value.kind === 'reference' ? undefined : primitiveOf(shapes, input.value)?.value,
    }));
    const [from, to] = ends.map(({ amount }) => amount);
    return ends.length === 2 && typeof from === 'number' && typeof to === 'number' && from < to ? [ends as Span] : [];
  });
}

function moveByHalf(search: Search, span: Span): void {
  const half = Math.ceil((span[1]!.amount - span[0]!.amount) / 2);
  for (const { input, amount } of span) {
    const make = timeOf(input.value) === undefined ? literal : dateValue;
    input.set(search.maker.identified(make(amount + half, input.value.slot)));
  }
}

/** The first argument of a scenario's first call, if it is not the action's too and the step could take it. */
function oldestKeyOf(scenario: Scenario, step: Step): Value | undefined {
  const [key] = scenario.steps[constructionLength(scenario)]?.args ?? [];
  const fits = key?.kind === 'literal' && key.slot === step.args[0]?.slot;
  return fits && fingerprint(key) !== fingerprint(actionOf(scenario).args[0]) ? key : undefined;
}

/** `same`: with the lender's values, which are mostly the action's too. `other`: with new ones. `rekeyed`: new but for the first.
 * `oldest`: with the first argument of the scenario's first call. `overlapping`: with each span moved by half its length. */
export type Likeness = 'same' | 'other' | 'rekeyed' | 'oldest' | 'overlapping';

/** The scenario with the lender's action before its own, once for each likeness, and with the steps that this needs. */
export function withEarlier(
  search: Search,
  scenario: Scenario,
  lender: Scenario,
  likenesses: readonly Likeness[],
): Scenario | undefined {
  const copy = cloneScenario(scenario);
  const own = keyedSteps(copy);
  const lent = keyedSteps(lender).filter(
    ({ step }) => step.kind !== 'wait' && step.kind !== 'override' && nameOfStep(step) !== LISTENS,
  );
  const renamed = new Map<number, number>();
  const add = (step: Step, likeness: Likeness): void => {
    const added = cloneStep(step);
    renumber([added], [], () => search.maker.newId(), renamed);
    if (likeness === 'overlapping') for (const span of spansIn(search, added)) moveByHalf(search, span);
    else if (likeness !== 'same') renew(search, copy, added, likeness === 'rekeyed');
    const oldest = likeness === 'oldest' ? oldestKeyOf(copy, step) : undefined;
    if (oldest) added.args[0] = { ...oldest };
    copy.steps.splice(actionIndex(copy), 0, added);
  };
  for (const { key, step, role } of lent) {
    const present = role === 'action' ? undefined : own.find((each) => each.key === key);
    if (present) renamed.set(step.id, present.step.id);
    else if (role === 'construction') return undefined;
    else for (const likeness of role === 'action' ? likenesses : (['same'] as const)) add(step, likeness);
  }
  return copy.steps.length <= MOST_STEPS ? copy : undefined;
}

/** Whether a baseline's action is there to change something, and not to ask. */
export function isCommanding({ scenario, execution, before = [] }: Case): boolean {
  const action = actionOf(scenario);
  const name = nameOfStep(action);
  const isNamedSo =
    mayChangeState(name) &&
    !looksUp(name) &&
    (action.kind !== 'method' ||
      isVerb(wordsOf(name)[0] ?? '') ||
      action.args.length > 0 ||
      action.signature.returns === COMMON.void);
  return action.kind !== 'get' && (isNamedSo || execution.checks.some((check) => isChange(check, before)));
}

/** The baselines whose actions may leave the state that this scenario's action works on, its own first. */
export function lendersFor({ file }: Search, scenario: Scenario, baselines: readonly Case[]): Scenario[] {
  const [start] = scenario.steps;
  const isOnInstance = actionOf(scenario) !== start;
  const sharesState = ({ scenario: other }: Case): boolean =>
    isOnInstance
      ? other.subject === scenario.subject &&
        actionOf(other) !== other.steps[0] &&
        nameOfCall(other.steps[0]!) === nameOfCall(start!)
      : file.keepsState && constructionLength(scenario) + constructionLength(other) === 0 && other.steps.length === 1;
  // Without state of its own, an earlier call only adds calls of the mocks.
  if (isOnInstance && constructionLength(scenario) > 0 && !file.subjects[scenario.subject]!.instances!.keepsState)
    return [];
  const isOwn = (each: Case): boolean => each.mode === modeOf(scenario);
  return baselines
    .filter((each) => sharesState(each) && !each.execution.threw && actionOf(each.scenario).kind !== 'get')
    .toSorted((a, b) => Number(isCommanding(b)) - Number(isCommanding(a)) || Number(isOwn(b)) - Number(isOwn(a)))
    .slice(0, MOST_LENDERS)
    .map((each) => each.scenario);
}

/** Lets the time pass until a timer is due: after the action if that set it, and before if the construction did. */
export function* timerMoves({ maker }: Search, { scenario, timerMs, execution, parent }: Case): Generator<Move> {
  const at = actionIndex(scenario);
  const isOfConstruction = execution.uses.timerAtConstruction === true && at >= constructionLength(scenario);
  const isOfEarlierCall = parent !== undefined && actionIndex(parent.scenario) < at;
  if (timerMs === undefined || scenario.steps.some(({ kind }) => kind === 'wait')) return;
  const later = cloneScenario(scenario);
  const place = isOfConstruction || isOfEarlierCall ? at : at + 1;
  later.steps.splice(place, 0, { kind: 'wait', id: maker.newId(), ms: timerMs, args: [] });
  yield { scenario: later, sort: 'edge' };
}

/** One more call before the action, and the action without any. */
export function* stateMoves(search: Search, { scenario }: Case, baselines: readonly Case[]): Generator<Move> {
  for (const lender of lendersFor(search, scenario, baselines)) {
    const count = actionOf(lender).args.length;
    const ways: Likeness[][] = [
      ...(spansIn(search, actionOf(lender)).length > 0 ? [['overlapping'] as Likeness[]] : []),
      ['same'],
      ...(count > 0 ? ([['other'], ['same', 'other']] satisfies Likeness[][]) : []),
      ...(count > 1 ? [['rekeyed'] as Likeness[]] : []),
      ...(oldestKeyOf(scenario, actionOf(lender)) ? [['oldest'] as Likeness[]] : []),
    ];
    for (const way of ways) {
      const longer = withEarlier(search, scenario, lender, way);
      if (longer) yield { scenario: longer, sort: 'ordinary' };
    }
  }
  const isDroppable = ({ step, role }: KeyedStep): boolean =>
    role === 'earlier' &&
    step !== originOf(scenario) &&
    step.kind !== 'override' &&
    nameOfStep(step) !== LISTENS &&
    !setsNeededField(search, scenario, step);
  const kept = keyedSteps(cloneScenario(scenario)).filter((_, index) => !isDroppable(keyedSteps(scenario)[index]!));
  if (kept.length < scenario.steps.length)
    yield { scenario: { ...cloneScenario(scenario), steps: kept.map(({ step }) => step) }, sort: 'edge' };
}
