import { isIdentifier, wordsOf } from '../../model/names';
import { lastName } from '../../model/reference';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  keyOf,
  LISTENS,
  resultShapeOf,
  type Check,
  type Expected,
  type Observation,
  type Step,
  type StepRun,
  type TestCase,
} from '../../model/scenario';
import { awaitedShape, optionOfKind, type Shapes } from '../../model/shape';
import { hasNoEffect } from '../../model/vocabulary';
import { commandPhrase, thirdPerson } from './title-commands';
import { readsResponse } from '../values/readings';
import { ValueWords, valueText } from './title-values';
import { labelledValues, shortText, stepName, withArticle, type LabelledValue } from './title-words';

/** Queries that show an object's whole content. */
const SHOWS_ALL = /^to[A-Z]|^getAll$/;
const CHECKS_INPUT = /^(validate|assert|check|verify|ensure|require)$/;
/** A command that only makes way for another. */
const PREPARES = /^(mkdir|ensure|connect|begin|open|init|start)/;

function isEmpty(expected: Expected): boolean {
  return ['array', 'object', 'made'].includes(expected.kind) && childrenOfExpected(expected).length === 0;
}

function holdsFunction(expected: Expected): boolean {
  return (expected.kind === 'any' && expected.type === 'Function') || childrenOfExpected(expected).some(holdsFunction);
}

function lastWordOf(label: string): string {
  return label.slice(label.lastIndexOf('.') + 1);
}

/** The checks of calls that were made for their effect, each with its callee. */
function commandsOf({ scenario, checks }: TestCase): [string, Check][] {
  return checks.flatMap((check): [string, Check][] => {
    const { observation, expected } = check;
    if (observation.at !== 'calls' || observation.as || childrenOfExpected(expected).length === 0) return [];
    const label = labelledValues(scenario).find(({ value }) => value.id === observation.of)?.label;
    return label === undefined || hasNoEffect(lastWordOf(label)) ? [] : [[label, check]];
  });
}

/** Says in words what a test's main check shows. */
export class OutcomeTitle {
  private readonly values: LabelledValue[];
  private readonly words: ValueWords;
  private readonly action: Step;
  private readonly run: StepRun;
  private readonly isCreation: boolean;

  constructor(
    private readonly shapes: Shapes,
    private readonly test: TestCase,
    private readonly siblings: readonly TestCase[],
  ) {
    this.values = labelledValues(test.scenario);
    this.words = new ValueWords(shapes, test, siblings);
    this.action = actionOf(test.scenario);
    this.run = test.runs[actionIndex(test.scenario)]!;
    this.isCreation = this.action.kind === 'call' && this.action.createsSubject;
  }

  text(): string {
    if (this.test.outcome) return this.test.outcome;
    const main = this.mainCheck();
    const isEmptyHanded = !main || (this.saysLittle(main) && main.expected.kind === 'literal' && this.isVoid);
    if (!isEmptyHanded) return this.ofCheck(main);
    const [verb = '', ...checked] = wordsOf(stepName(this.action));
    const isRefusing = this.siblings.some(({ checks: [first] }) => first?.observation.at === 'thrown');
    if (CHECKS_INPUT.test(verb) && isRefusing)
      return `accepts the ${checked.filter((word) => !/^(is|has|valid)$|[^e]ed$/.test(word)).join(' ') || 'input'}`;
    return this.run.ending === 'awaited' ? 'resolves' : 'does not throw';
  }

  /** Whether the outcome is no more than that this callee was called. */
  onlyShowsCallOf(callee: string): boolean {
    const { observation } = this.mainCheck() ?? {};
    return observation?.at === 'calls' && !observation.as && this.words.label(observation.of) === callee;
  }

  /** Says what the test's first condition changes. Undefined where the main outcome says that best. */
  ofDifference(): string | undefined {
    const { difference, checks, outcome } = this.test;
    const isAbout = ({ observation }: Check): boolean => keyOf(observation) === keyOf(difference!.observation);
    const check = difference && !outcome && checks[0]?.observation.at !== 'thrown' ? checks.find(isAbout) : undefined;
    if (!check || this.isCreation || readsResponse(this.run)) return undefined;
    const { observation } = check;
    const { key, value } = difference!.part ?? {};
    const isMissing = value?.kind === 'literal' && value.value === undefined;
    const shown = value && !this.words.isGiven(value, 'string', 'number') ? valueText(value) : undefined;
    if (observation.at === 'calls' && observation.as !== 'log' && value) {
      const callee = this.words.label(observation.of);
      const [verb, rest] = commandPhrase(callee);
      const how = isMissing ? `without ${key ?? 'a value'}` : `with ${[key, shown].filter(Boolean).join(' ')}`;
      if (hasNoEffect(lastWordOf(callee)) || this.event(observation.of, check.expected)) return undefined;
      if (key || shown) return `${thirdPerson(verb)} ${rest} ${how}`;
    }
    if (observation.at === 'calls' && observation.as === 'look-up') return undefined;
    if (observation.at !== 'result' || key === undefined || !isIdentifier(key) || key === 'statusCode')
      return this.saysLittle(check) ? undefined : this.ofCheck(check);
    if (isMissing) return `leaves out ${key}`;
    return shown ? `${this.verb} ${key} ${shown}` : `includes the ${key}`;
  }

  private mainCheck(): Check | undefined {
    const isUnset = ({ observation, expected }: Check): boolean =>
      observation.at === 'member' && expected.kind === 'literal' && expected.value === undefined;
    const [first, second] = this.test.checks.toSorted((a, b) => Number(isUnset(a)) - Number(isUnset(b)));
    // That a method can be chained, or gives nothing, is the least of what it does.
    const main =
      this.tellingCommand() ?? this.commandHandedOn() ?? (second && first && this.saysLittle(first) ? second : first);
    const commands = commandsOf(this.test);
    if (main !== first || !commands.some(([, check]) => check === main)) return main;
    const own = wordsOf(stepName(this.action));
    const worth = ([label]: [string, Check]): number =>
      Number(wordsOf(lastWordOf(label)).some((word) => own.includes(word))) - Number(PREPARES.test(lastWordOf(label)));
    return commands.toSorted((a, b) => worth(b) - worth(a))[0]![1];
  }

  private ofCheck({ observation, expected }: Check): string {
    switch (observation.at) {
      case 'thrown':
        return this.failure(expected);
      case 'result':
        return this.result(expected);
      case 'calls':
        if (observation.as === 'log')
          return childrenOfExpected(expected).length > 0 ? 'logs the problem' : 'logs no problem';
        return this.event(observation.of, expected) ?? this.calls(this.words.label(observation.of), expected);
      case 'value':
        return observation.unchanged
          ? `leaves ${this.words.label(observation.of)} unchanged`
          : `updates ${this.words.label(observation.of)}`;
      case 'member':
        return observation.of === this.action.id
          ? this.stateOfResult(observation, expected)
          : this.state(observation, expected);
    }
  }

  /** Where its siblings give the same result, a call that not all of them make is what sets a test apart. */
  private tellingCommand(): Check | undefined {
    const resultOf = ({ checks: [main] }: TestCase): string | undefined =>
      main?.observation.at === 'result'
        ? JSON.stringify(main.expected, (key, item: unknown) =>
            key === 'of' || typeof item === 'bigint' ? undefined : item,
          )
        : undefined;
    const own = resultOf(this.test);
    const alike = this.siblings.filter((other) => other !== this.test && own !== undefined && resultOf(other) === own);
    return commandsOf(this.test).find(([label]) =>
      alike.some((other) => !commandsOf(other).some(([each]) => each === label)),
    )?.[1];
  }

  /** Where the result is only the answer to a command that has words of its own, the command is the outcome. */
  private commandHandedOn(): Check | undefined {
    const { observation, expected } = this.test.checks[0] ?? {};
    const answer = observation?.at === 'result' && expected?.kind === 'same' ? expected.of : undefined;
    const giver = this.values.find(({ value }) => answer !== undefined && value.id === answer)?.returnedBy;
    return commandsOf(this.test).find(
      ([label]) => lastWordOf(label) === giver && commandPhrase(label)[0] !== 'call',
    )?.[1];
  }

  private saysLittle({ observation, expected }: Check): boolean {
    const isSubject = expected.kind === 'same' && this.test.scenario.steps.some(({ id }) => id === expected.of);
    return observation.at === 'result' && (isSubject || (expected.kind === 'literal' && expected.value === undefined));
  }

  private failure(expected: Expected): string {
    if (expected.kind === 'same') return 'passes the error on';
    const declared = expected.kind === 'error' ? expected.className : 'Error';
    const className = expected.kind === 'made' ? lastName(expected.callee) : declared;
    const isAsync = this.run.ending === 'awaited';
    const verb = isAsync ? 'rejects with' : 'throws';
    const reason = reasonOf(expected);
    if (className === 'Error') return reason ? `${verb} ${reason}` : verb.replace(' with', '');
    const isOfClass = ({ checks: [main] }: TestCase): boolean =>
      main?.expected.kind === 'error' && main.expected.className === className && reasonOf(main.expected) !== reason;
    return reason && this.siblings.some(isOfClass) ? `${verb} ${reason}` : `${verb} ${className}`;
  }

  private result(expected: Expected): string {
    const status =
      expected.kind === 'object'
        ? expected.entries.find(([key]) => key === (readsResponse(this.run) ? 'status' : 'statusCode'))
        : undefined;
    if (status && valueText(status[1])) return `responds ${valueText(status[1])}`;
    // A number or a flag may be equal by chance, but hardly where the member has one way to go.
    const isHandedOn = ({ value, returnedBy }: LabelledValue): boolean =>
      returnedBy !== undefined &&
      value.kind === 'literal' &&
      (typeof value.value === 'string' ||
        (this.siblings.length === 1 && !this.isVoid && this.words.holdsOnce(value.value))) &&
      expected.kind === 'literal' &&
      value.value === expected.value;
    const stubbed = this.values.find(isHandedOn);
    if (stubbed) return `${this.verb} ${this.words.inOwnWords(stubbed.label)}`;
    if (expected.kind === 'same' && this.words.isSubject(expected.of)) return 'can be chained';
    if (this.isCreation && expected.kind === 'object' && expected.entries.length > 0)
      return `starts with ${this.words.content(expected)}`;
    if (expected.kind === 'literal' && expected.value === undefined && this.run.ending === 'awaited' && this.isVoid)
      return 'resolves';
    return `${this.verb} ${this.words.describe(expected)}`;
  }

  private get isVoid(): boolean {
    const returns = resultShapeOf(this.action);
    return returns === undefined || this.shapes[awaitedShape(this.shapes, returns)]!.kind === 'void';
  }

  private get verb(): string {
    if (this.run.read) return this.run.read.as.includes('value') ? 'emits' : 'streams';
    return this.run.iterated ? 'yields' : 'returns';
  }

  private event(mock: number, calls: Expected): string | undefined {
    const [event] =
      this.test.scenario.steps.find((step) => stepName(step) === LISTENS && step.args[1]?.id === mock)?.args ?? [];
    if (event?.kind !== 'literal') return undefined;
    return `${childrenOfExpected(calls).length > 0 ? 'emits' : 'does not emit'} ${shortText(event.value) ?? 'the event'}`;
  }

  private calls(callee: string, calls: Expected): string {
    const count = childrenOfExpected(calls).length;
    if (count > 0 && hasNoEffect(lastWordOf(callee)))
      return this.run.ending === 'awaited' ? 'resolves' : `calls ${callee}`;
    // A method that is given a handler is often named after what the handler does.
    const [verb, rest] = holdsFunction(calls) ? ['call', callee] : commandPhrase(callee);
    if (count === 0) return `does not ${verb} ${rest}`;
    return `${thirdPerson(verb)} ${rest}${['', ' twice'][count - 1] ?? ` ${count} times`}`;
  }

  private stateOfResult(observation: Observation & { at: 'member' }, expected: Expected): string {
    const detail = SHOWS_ALL.test(observation.member)
      ? this.words.content(expected)
      : `${memberName(observation)} ${valueText(expected) ?? 'set'}`;
    const saysNothing = expected.kind === 'literal' && expected.value === undefined;
    if (this.isCreation && saysNothing) return `starts without ${memberName(observation)}`;
    if (this.isCreation) return isEmpty(expected) ? 'starts empty' : `starts with ${detail}`;
    const type =
      optionOfKind(this.shapes, awaitedShape(this.shapes, resultShapeOf(this.action)!), 'object')?.name ?? 'result';
    if (saysNothing) return `returns ${withArticle(type)}`;
    return isEmpty(expected) ? `returns an empty ${type}` : `returns ${withArticle(type)} with ${detail}`;
  }

  private state(observation: Observation & { at: 'member' }, expected: Expected): string {
    const [name, value] = [memberName(observation), valueText(expected)];
    if (SHOWS_ALL.test(observation.member)) {
      if (observation.unchanged) return 'changes nothing';
      return isEmpty(expected) ? 'leaves it empty' : `leaves it with ${this.words.content(expected)}`;
    }
    if (observation.unchanged) return `leaves ${name} ${value ? `at ${value}` : 'unchanged'}`;
    if (name.endsWith('()')) return `makes ${name} return ${this.words.describe(expected)}`;
    return value ? `sets ${name} to ${value}` : `updates ${name}`;
  }
}

/** An error's message, or else the first text in its data, if that is short. */
function reasonOf(expected: Expected): string | undefined {
  const textsIn = (each: Expected): string[] =>
    each.kind === 'literal' && typeof each.value === 'string'
      ? [each.value]
      : childrenOfExpected(each).flatMap(textsIn);
  const message = (expected.kind === 'error' && expected.message) || textsIn(expected)[0];
  // A name before a colon says who speaks, and not what went wrong.
  const text = message?.replace(/^[A-Za-z]+(\.[a-z]+|[A-Z][a-z]+|\(\))+: (?=\w)/, '');
  const start = /^.{12,70}?(?=[.:!]( |$))/.exec(text ?? '')?.[0];
  return text ? (shortText(text) ?? (start?.includes('"') ? undefined : start && `"${start}"`)) : undefined;
}

function memberName({ member, args }: Observation & { at: 'member' }): string {
  if (!args) return member;
  return /^get[A-Z]/.test(member) ? wordsOf(member).slice(1).join(' ') : `${member}()`;
}
