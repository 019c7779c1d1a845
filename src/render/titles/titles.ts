import type { SubjectFile } from '../../model/subject/subject';
import { placeOf, type Change, type Condition, type InputPath } from '../../model/test/change';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  constructionLength,
  keyOf,
  LISTENS,
  originOf,
  type Check,
  type Expected,
  type Scenario,
  type Step,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants, fingerprint, type Value } from '../../model/test/value';
import { singular } from '../../model/words/names';
import { isPredicate } from '../../model/words/vocabulary';
import { afterSteps, conditionWords, overlookedIn } from './change-words';
import { EffectWords } from './effect-words';
import { inputWords, inWords, nounOfType } from './input-words';
import { purposeWords } from './purpose-words';
import { differingParts, plainText } from './result-words';
import { callName, listOf, shortText, stepName } from './title-words';

const MOST_CONDITIONS = 3;
/** The start of an effect that may describe a response's body. */
const OF_BODY = /^(calls \w+\.(json|send) with|returns|includes) /;
/** A command that is not sent, short enough to add to a title: "… and does not save the order". */
const SHORT_REFUSAL = /^does not (?!call)\w+( \w+){0,3}$/;

/** A subject and its verb are said once: `the account has no nickname and no first name`. */
function joinedBySubject(conditions: readonly string[]): string[] {
  const startOf = (condition = ''): string | undefined => /^the [\w ]+? (has|is) /.exec(condition)?.[0];
  return conditions.map((each, index) =>
    startOf(each) && startOf(each) === startOf(conditions[index - 1]) ? each.slice(startOf(each)!.length) : each,
  );
}

/** The changes as clauses: `when …`, `after …`, or both. */
function circumstancesOf({ shapes }: SubjectFile, scenario: Scenario, changes: readonly Change[]): string {
  const added = new Set(changes.flatMap((change) => (change.of === 'step' && change.isAdded ? [change.step.id] : [])));
  const steps = scenario.steps.filter((step) => added.has(step.id) && stepName(step) !== LISTENS);
  // "After add with the same key" says already how the key stands to the earlier one.
  const isToldBySteps = (change: Change): boolean => {
    const operand = change.of === 'input' && change.condition?.relation === 'equal' && change.condition.operand;
    const [root] = typeof operand === 'object' && 'input' in operand ? operand.input : [];
    return steps.length > 0 && root?.by === 'argument' && root.of === 'earlier';
  };
  const told = changes.filter((change) => !isToldBySteps(change));
  const conditions = [...new Set(told.flatMap((change) => conditionWords(shapes, change) ?? []))];
  const shown = joinedBySubject(conditions.slice(-MOST_CONDITIONS));
  return [shown.length > 0 ? `when ${listOf(shown)}` : '', afterSteps(steps, scenario)].filter(Boolean).join(' ');
}

/** Of "has a coupon" and "the coupon is expired", a title needs only the second, so the first is dropped. */
function withoutSuperseded(changes: readonly Change[]): Change[] {
  const isRefined = (change: Change, index: number): boolean =>
    change.of === 'input' &&
    (change.to?.kind === 'mock' || !change.from) &&
    changes
      .slice(index + 1)
      .some(
        (later) =>
          later.of === 'input' &&
          placeOf(later.at).startsWith(`${placeOf(change.at)}/`) &&
          !later.at.some(({ by }) => by === 'failure'),
      );
  return changes.filter((change, index) => !isRefined(change, index));
}

/** Whether an outcome holds none of an item's texts, where the parent's held some, and still holds others. */
function losesItem(item: Value, now: Expected, old: Expected | undefined): boolean {
  const texts = descendants([item]).flatMap((value) =>
    value.kind === 'literal' && typeof value.value === 'string' && value.value.length > 2 ? [value.value] : [],
  );
  const [after, before = ''] = [fingerprint(now), fingerprint(old)];
  const isLost = (text: string): boolean => before.includes(text) && !after.includes(text);
  return (
    item.kind === 'object' &&
    texts.some(isLost) &&
    after.length < before.length &&
    after.length > before.length / 3 &&
    texts.filter((text) => before.includes(text)).filter((text) => !isLost(text)).length <= 1
  );
}

/** What differs from the parent. Undefined where nothing does. */
function effectOf({ checks, derivation }: TestCase, effects: EffectWords): string | undefined {
  const oldOf = ({ observation }: Check): Expected | undefined =>
    derivation!.parentChecks.find((check) => keyOf(check.observation) === keyOf(observation))?.expected;
  const differs = (check: Check): boolean => {
    const old = oldOf(check);
    return old
      ? differingParts(check.expected, old).length > 0
      : check.observation.at !== 'calls' || childrenOfExpected(check.expected).length > 0;
  };
  const isLookUp = (check: Check): number => Number(check.observation.at === 'calls' && !effects.isCommand(check));
  const [main, ...others] = checks.filter(differs).toSorted((a, b) => isLookUp(a) - isLookUp(b));
  if (!main) return undefined;
  const [change] = derivation!.changes;
  const isDropped =
    change?.of === 'input' &&
    change.item &&
    main.observation.at !== 'thrown' &&
    losesItem(change.item, main.expected, oldOf(main));
  if (isDropped)
    return `leaves out ${inputWords(change.at.slice(0, change.at.findLastIndex(({ by }) => by === 'item') + 1)).subject}`;
  const isWithheld = (check: Check): boolean =>
    effects.isCommand(check) && childrenOfExpected(check.expected).length === 0;
  const isNew = (check: Check): boolean =>
    effects.isCommand(check) &&
    childrenOfExpected(oldOf(check) ?? check.expected).length !== childrenOfExpected(check.expected).length;
  const second =
    others.find((check) => isNew(check) && !isWithheld(check)) ??
    others.find((check) => isWithheld(check) && SHORT_REFUSAL.test(effects.of(check, oldOf(check))));
  return listOf([...new Set([main, ...(second ? [second] : [])].map((check) => effects.of(check, oldOf(check))))]);
}

/**
 * What holds of the baseline's value, given the condition that a changed one meets: "is above 0" beside "is exactly 0".
 */
function conditionOn(usual: Value, condition: Condition): Condition | undefined {
  const { of, relation, operand, holds } = condition;
  if (!/^(at|below|above)$/.test(relation)) return { ...condition, holds: !holds };
  const limit = typeof operand === 'object' && 'value' in operand ? operand.value : undefined;
  if (of !== 'value' || usual.kind !== 'literal' || typeof usual.value !== 'number' || typeof limit !== 'number')
    return undefined;
  return usual.value === limit
    ? undefined
    : { of, relation: usual.value < limit ? 'below' : 'above', holds: true, operand };
}

/**
 * The condition of a baseline that gives a verdict, from the variations that give another: "when the user is found"
 * beside "when the user is not found".
 */
function reasonsOf(file: SubjectFile, test: TestCase, siblings: readonly TestCase[]): string {
  const turning = siblings.flatMap(({ derivation, checks: [main] }) => {
    const [change] = derivation?.changes ?? [];
    const isTurned =
      main &&
      change?.of === 'input' &&
      !(change.at[0]!.by === 'argument' && change.at[0]!.of === 'earlier') &&
      change.from &&
      fingerprint(main.expected) !== fingerprint(test.checks[0]?.expected) &&
      derivation?.context.length === 0 &&
      derivation.changes.length === 1;
    return isTurned && change?.of === 'input' && change.to?.kind !== 'mock' ? [change] : [];
  });
  const places = new Map(turning.map((change) => [fingerprint(change.at), change]));
  // "The user's role is admin" implies "the user is found", so the outer condition is left out.
  const isOuter = ({ at }: { at: InputPath }): boolean =>
    turning.some((other) => placeOf(other.at).startsWith(`${placeOf(at)}/`));
  const undone = [...places.values()]
    .filter((change) => !isOuter(change))
    .map(({ at, from, to, condition }): Change => {
      return { of: 'input', at, from: to, to: from, condition: condition && conditionOn(from!, condition) };
    });
  return undone.length <= MOST_CONDITIONS ? circumstancesOf(file, test.scenario, undone) : '';
}

/** The end of a verdict's title where no input explains it, such as "by default" or "for an ordinary order". */
function ordinaryCaseOf({ shapes }: SubjectFile, { scenario }: TestCase, siblings: readonly TestCase[]): string {
  const action = actionOf(scenario);
  const [parameter] = 'signature' in action && action.args.length > 0 ? action.signature.parameters : [];
  if (!parameter)
    return siblings.length > 1 || isPredicate(stepName(action))
      ? 'by default'
      : `as the ${inWords(stepName(action).replace(/^get(?=[A-Z])/, ''))}`;
  const noun = parameter.name.length > 2 ? undefined : nounOfType(shapes[parameter.shape]!.name);
  const thing = noun ?? inWords(parameter.name);
  return singular(thing) === thing ? `for an ordinary ${thing}` : `for ordinary ${thing}`;
}

/** When a function that the code handed out is called: on its event, or else by whom. */
function occasionOf(action: Step & { kind: 'callback' }, { results }: EffectWords): string {
  const taker = results.label(action.mock).split('.').at(-1)!;
  if (action.event !== undefined) return `on ${callName(action)}`;
  return /^on[A-Z]/.test(taker) ? `on ${inWords(taker.slice(2))}` : `in the callback of ${taker}`;
}

function titleOf(file: SubjectFile, test: TestCase, siblings: readonly TestCase[]): string {
  const { scenario, derivation, outcome, circumstance, checks } = test;
  const effects = new EffectWords(file, test, siblings);
  const [origin, action] = [originOf(scenario), actionOf(scenario)];
  const occasion = action.kind === 'callback' ? occasionOf(action, effects) : '';
  const join = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ');
  if (circumstance) return join(outcome, `when ${circumstance}`);
  if (!derivation) {
    const purpose = outcome ?? purposeWords(file, test, effects);
    const earlier = scenario.steps
      .slice(constructionLength(scenario), actionIndex(scenario))
      .filter(
        (step) => step !== origin && !/^(on|override)$/.test(step.kind === 'override' ? step.kind : stepName(step)),
      );
    // The fields that a member needs are its inputs.
    const { members = [] } = file.subjects[scenario.subject]!.instances ?? {};
    const takesFields = members.some(({ name, needs }) => needs && name === stepName(origin));
    const isWithout = (other: TestCase): boolean =>
      other.derivation?.changes.some((change) => change.of === 'step' && !change.isAdded) ?? false;
    const isVerdict =
      checks[0]?.observation.at === 'result' &&
      effects.results.isConstant(checks[0].expected) &&
      (outcome !== undefined || purpose.startsWith('returns'));
    const after =
      isVerdict || siblings.some(isWithout)
        ? afterSteps(
            earlier.filter(({ kind }) => !takesFields || kind !== 'set'),
            scenario,
          )
        : '';
    const reasons = join(
      occasion,
      isVerdict && !after.includes(' the same ') ? reasonsOf(file, test, siblings) : '',
      after,
    );
    return join(
      purpose,
      reasons || (isVerdict ? afterSteps(earlier, scenario) || ordinaryCaseOf(file, test, siblings) : ''),
    );
  }
  const effect = effectOf(test, effects)
    ?.replace(/^returns the text$/, () => purposeWords(file, test, effects))
    .replace(OF_BODY, (words) => (outcome?.startsWith('responds') ? `${outcome} with ` : words));
  const [change, ...others] = [...derivation.changes, ...derivation.context];
  const overlooked = !effect && !outcome && change && others.length === 0 && overlookedIn(change);
  if (overlooked) return `ignores ${overlooked}`;
  const unchanged = (main: Check): string => {
    const { observation, expected } = main;
    const parts = expected.kind === 'object' ? expected.entries.map(([, value]) => value) : [];
    const isVerdict = [expected, ...(parts.length === 1 ? parts : [])].some((each) => effects.results.isConstant(each));
    const isTelling = isVerdict || plainText(expected) || effects.isCommand(main);
    if (observation.at === 'thrown' || (observation.at !== 'member' && derivation.context.length > 0))
      return effects.of(main);
    return `still ${isTelling && observation.at !== 'member' ? effects.of(main) : purposeWords(file, test, effects)}`;
  };
  const isAboutResponse =
    outcome !== undefined &&
    !siblings.some((other) => !other.derivation && !other.circumstance && other.outcome === outcome);
  const said =
    isAboutResponse || (outcome && !effect)
      ? outcome
      : (effect ?? (checks[0] ? unchanged(checks[0]) : 'does not throw'));
  const circumstances = circumstancesOf(
    file,
    scenario,
    withoutSuperseded([...derivation.context, ...derivation.changes]),
  );
  // The outcome of a route with several paths names the one that is asked for.
  if (outcome && circumstances === `when path is "${outcome.split(' to ')[1]}"`) return outcome;
  const item = /^leaves out (the \w+ .*)/.exec(said)?.[1];
  return join(said, occasion, item ? circumstances.replace(`when ${item} `, 'when it ') : circumstances);
}

/** What tells apart tests whose changes read alike: the values themselves. */
function valuesOfChanges({ derivation, scenario }: TestCase): string {
  const changed =
    derivation?.changes.flatMap((change) => (change.of === 'input' && change.to ? [change.to] : [])) ??
    actionOf(scenario).args;
  return descendants(changed)
    .flatMap((value) => (value.kind === 'literal' ? (shortText(value.value) ?? []) : []))
    .slice(0, 3)
    .join(', ');
}

/** A change that is told by its new value, and not by a condition or as "is given". */
function byValue(change: Change): Change {
  if (change.of !== 'input') return change;
  return {
    ...change,
    condition: undefined,
    from: change.from ?? (change.to?.kind === 'literal' ? change.to : undefined),
  };
}

/** A title for each test of one `describe` block: a baseline's says what the member does, and any other's its effect and its change. */
export function titlesOf(file: SubjectFile, tests: readonly TestCase[]): string[] {
  const draftOf = (test: TestCase): string => test.title ?? titleOf(file, test, tests);
  const conditions = tests.map((test) => / when .*/.exec(draftOf(test))?.[0]);
  // Two tests that would both read "when weight is above 0" give their values instead.
  const drafts = tests.map((test, index) => {
    const isShared = conditions[index] && conditions.filter((other) => other === conditions[index]).length > 1;
    const changes = test.derivation?.changes.map(byValue);
    return draftOf(isShared && changes ? { ...test, derivation: { ...test.derivation!, changes } } : test);
  });
  const detailed = drafts.map((title, index) => {
    const values = drafts.indexOf(title) < index ? valuesOfChanges(tests[index]!) : '';
    return values ? `${title} (${values})` : title;
  });
  return detailed.map((title, index) => {
    const count = detailed.slice(0, index).filter((other) => other === title).length;
    return count === 0 ? title : `${title}, with ${['other', 'further'][count - 1] ?? `${count + 1} kinds of`} input`;
  });
}
