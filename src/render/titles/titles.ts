import {
  actionIndex,
  actionOf,
  constructionLength,
  LISTENS,
  originOf,
  type Scenario,
  type TestCase,
} from '../../model/scenario';
import type { Shapes } from '../../model/shape';
import { type Behavior, isFailure, type Value } from '../../model/value';
import { decidingInput, inputsOf } from './title-inputs';
import { OutcomeTitle } from './title-outcome';
import { labelledValues, shortText, stepName } from './title-words';

function fails(value: Value): boolean {
  const emitsError = (behavior: Behavior): boolean =>
    'value' in behavior && behavior.value.kind === 'call' && behavior.value.defers === true;
  return value.kind === 'mock' && value.behaviors.some((behavior) => isFailure(behavior) || emitsError(behavior));
}

/** Ways to tell a test from its siblings, the most telling first. */
function circumstancesOf({ scenario, conditions }: TestCase, siblings: readonly TestCase[]): string[] {
  const earlier = scenario.steps
    .slice(constructionLength(scenario), actionIndex(scenario))
    .filter(
      (step) =>
        (step.kind === 'method' || step.kind === 'call') && step !== originOf(scenario) && stepName(step) !== LISTENS,
    );
  const names = [...new Set(earlier.map(stepName))].slice(-2).join(' and ');
  const wait = scenario.steps.findLast((step) => step.kind === 'wait' && step.ms > 0);
  const failing = labelledValues(scenario).find(({ value }) => fails(value));
  // That a call which is no stub fails only restates the code, so the input that makes it fail is told instead.
  const decided = conditions
    .filter((condition) => !condition.endsWith(' fails'))
    .map((condition) => `when ${condition}`);
  const isCommon = ({ name, value }: Scenario['environment'][number]): boolean =>
    siblings.every((test) => test.scenario.environment.some((each) => each.name === name && each.value === value));
  const own = scenario.environment.filter((variable) => !isCommon(variable));
  const setting = [...own, ...scenario.environment]
    .flatMap(({ name, value }) => (shortText(value) ? [`when ${name} is ${shortText(value)}`] : []))
    .slice(0, 1);
  // A flag that no input sets was computed from the environment.
  const flag = /^when (\w+) is (true|false)$/.exec(decided[0] ?? '')?.[1];
  const isDerived = flag !== undefined && !labelledValues(scenario).some(({ label }) => label.endsWith(flag));
  const isAboutSetting =
    (isDerived && own.length > 0) || scenario.environment.some(({ name }) => decided[0]?.includes(name));
  const ofError = conditions.find((condition) => /^(e|err|error)\.\w+ (is "|is \d|contains )/.test(condition));
  return [
    ...(failing ? [`when ${failing.label} fails${ofError ? ` and ${ofError}` : ''}`] : []),
    ...(isAboutSetting ? [...setting, ...decided.slice(0, 1)] : [...decided.slice(0, 1), ...setting]),
    ...(names ? [names === stepName(actionOf(scenario)) ? 'on a second call' : `after ${names}`] : []),
    ...(wait?.kind === 'wait' ? [`after ${wait.ms} ms`] : []),
    ...decided.slice(1),
  ];
}

function join(title: string, clause: string): string {
  const [word] = clause.split(' ');
  // What a value is says all that it is not.
  const denial = / when (\S+) is not (".*"|[\d.-]+)$/.exec(title);
  if (denial && /^when (\S+) is ["\d-]/.exec(clause)?.[1] === denial[1])
    return `${title.slice(0, denial.index)} ${clause}`;
  const lastWord = [...title.matchAll(/ (when|after) /g)].at(-1)?.[1];
  return `${title} ${word === lastWord ? clause.replace(word!, 'and') : clause}`;
}

/** A title for each test of one `describe` block: its outcome, and as much of its circumstances as makes it unique. */
export function titlesOf(shapes: Shapes, tests: readonly TestCase[]): string[] {
  const drafts = tests.map((test) => {
    const words = new OutcomeTitle(shapes, test, tests);
    const outcome = words.text();
    const circumstances = circumstancesOf(test, tests);
    // All that could be said of the one success is that nothing went wrong.
    const isOnlySuccess = test.isOrdinary && !tests.some((other) => other !== test && other.succeeds);
    const isBareValue = /^returns (true|false|-?\d)/.test(outcome);
    const isMatterOfCourse = test.isOrdinary && circumstances[0]?.endsWith(' returns something');
    const needsNone = (isOnlySuccess || isMatterOfCourse) && !isBareValue && circumstances[0]?.startsWith('when ');
    const saysNothingAlone = tests.length > 1 && /^(rejects|throws|returns (true|false|null|undefined))$/.test(outcome);
    const input =
      (test.isOrdinary || test.outcome ? undefined : decidingInput(test, tests)) ??
      (saysNothingAlone && inputsOf(test)[0]);
    if (input && circumstances.length === 0) circumstances.push(input);
    const [first, ...rest] = needsNone ? [undefined, ...circumstances] : circumstances;
    const effect = first === `when ${test.conditions[0]}` ? words.ofDifference() : undefined;
    const failed = /^when (\S+) fails/.exec(first ?? '')?.[1];
    const said = failed !== undefined && words.onlyShowsCallOf(failed) ? 'carries on' : (effect ?? outcome);
    return {
      title: test.title ?? (first ? join(said, first) : outcome),
      spare: [...rest.filter((each) => each !== undefined), ...inputsOf(test)],
    };
  });
  for (let round = 0; round < 3; round++) {
    const clashes = drafts.map((draft) => drafts.filter((other) => other !== draft && other.title === draft.title));
    drafts.forEach((draft, index) => {
      const others = clashes[index]!;
      // The ordinary case needs no words if the others have some.
      if (round === 0 && tests[index]!.isOrdinary) return;
      const shared = (clause: string): number => others.filter((other) => other.spare.includes(clause)).length;
      const [clause] = draft.spare
        .filter((each) => shared(each) < others.length && !draft.title.includes(each.replace(/^\w+ /, '')))
        .toSorted((a, b) => shared(a) - shared(b));
      if (clause) draft.title = join(draft.title, clause);
    });
  }
  const seen = new Map<string, number>();
  return drafts.map(({ title }) => {
    const count = seen.get(title) ?? 0;
    seen.set(title, count + 1);
    return count === 0 ? title : `${title}, with ${['other', 'further'][count - 1] ?? `${count + 1} kinds of`} input`;
  });
}
