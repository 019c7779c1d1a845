import { isIdentifier, wordsOf } from '../model/names';
import { dottedName, lastName } from '../model/reference';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  keyOf,
  resultShapeOf,
  type Check,
  type Expected,
  type Observation,
  type Step,
  type StepRun,
  type TestCase,
} from '../model/scenario';
import { awaitedShape, optionOfKind, type Shapes } from '../model/shape';
import { fingerprint } from '../model/value';
import { hasNoEffect } from '../model/vocabulary';
import { commandPhrase, thirdPerson } from './title-commands';
import { readsResponse } from './readings';
import {
  itemCount,
  labelledValues,
  LONGEST_TEXT,
  shortText,
  stepName,
  withArticle,
  type LabelledValue,
} from './title-words';

type ObjectExpected = Expected & { kind: 'object' };

/** Queries that show an object's whole content. */
const SHOWS_ALL = /^to[A-Z]|^getAll$/;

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
  private readonly action: Step;
  private readonly run: StepRun;
  private readonly isCreation: boolean;

  constructor(
    private readonly shapes: Shapes,
    private readonly test: TestCase,
    private readonly siblings: readonly TestCase[],
  ) {
    this.values = labelledValues(test.scenario);
    this.action = actionOf(test.scenario);
    this.run = test.runs[actionIndex(test.scenario)]!;
    this.isCreation = this.action.kind === 'call' && this.action.createsSubject;
  }

  text(): string {
    if (this.test.outcome) return this.test.outcome;
    const [first, second] = this.test.checks;
    // That a method can be chained, or gives nothing, is the least of what it does.
    const main = this.tellingCommand() ?? (second && first && this.saysLittle(first) ? second : first);
    if (main) return this.ofCheck(main);
    return this.run.ending === 'awaited' ? 'resolves' : 'does not throw';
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
    const shown = value && !this.isGiven(value, 'string', 'number') ? valueText(value) : undefined;
    if (observation.at === 'calls' && observation.as !== 'log' && value) {
      const callee = this.label(observation.of);
      const [verb, rest] = commandPhrase(callee);
      const how = isMissing ? `without ${key ?? 'a value'}` : `with ${[key, shown].filter(Boolean).join(' ')}`;
      if (key || shown) return `${thirdPerson(verb)} ${rest} ${how}`;
    }
    if (observation.at === 'calls' && observation.as === 'look-up') return undefined;
    if (observation.at !== 'result' || key === undefined || !isIdentifier(key) || key === 'statusCode')
      return this.saysLittle(check) ? undefined : this.ofCheck(check);
    if (isMissing) return `leaves out ${key}`;
    return shown ? `${this.verb} ${key} ${shown}` : `includes the ${key}`;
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
        return this.calls(this.label(observation.of), expected);
      case 'value':
        return observation.unchanged
          ? `leaves ${this.label(observation.of)} unchanged`
          : `updates ${this.label(observation.of)}`;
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

  private saysLittle({ observation, expected }: Check): boolean {
    const isSubject = expected.kind === 'same' && this.test.scenario.steps.some(({ id }) => id === expected.of);
    return observation.at === 'result' && (isSubject || (expected.kind === 'literal' && expected.value === undefined));
  }

  private label(id: number): string {
    const step = this.test.scenario.steps.find((each) => each.id === id);
    if (step)
      return step.kind === 'call' && step.createsSubject ? 'the same instance' : `the result of ${stepName(step)}`;
    return this.values.find(({ value }) => value.id === id)?.label ?? 'it';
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
    const isHandedOn = ({ value, returnedBy }: LabelledValue): boolean =>
      returnedBy !== undefined &&
      value.kind === 'literal' &&
      typeof value.value === 'string' &&
      expected.kind === 'literal' &&
      value.value === expected.value;
    const stubbed = this.values.find(isHandedOn);
    if (stubbed) return `${this.verb} ${stubbed.label}`;
    if (this.isCreation && expected.kind === 'object' && expected.entries.length > 0)
      return `starts with ${this.content(expected)}`;
    if (expected.kind === 'literal' && expected.value === undefined && this.run.ending === 'awaited' && this.isVoid)
      return 'resolves';
    return `${this.verb} ${this.describe(expected)}`;
  }

  private get isVoid(): boolean {
    const returns = resultShapeOf(this.action);
    return returns === undefined || this.shapes[awaitedShape(this.shapes, returns)]!.kind === 'void';
  }

  private get verb(): string {
    if (this.run.read) return this.run.read.as.includes('value') ? 'emits' : 'streams';
    return this.run.iterated ? 'yields' : 'returns';
  }

  private calls(callee: string, calls: Expected): string {
    const count = childrenOfExpected(calls).length;
    if (count > 0 && hasNoEffect(lastWordOf(callee)))
      return this.run.ending === 'awaited' ? 'resolves' : `calls ${callee}`;
    // A method that is given a handler is often named after what the handler does.
    const [verb, rest] = holdsFunction(calls) ? ['call', callee] : commandPhrase(callee);
    if (count === 0) return `does not ${verb} ${rest}`;
    return count === 1 ? `${thirdPerson(verb)} ${rest}` : `calls ${callee} ${count === 2 ? 'twice' : `${count} times`}`;
  }

  private stateOfResult(observation: Observation & { at: 'member' }, expected: Expected): string {
    const detail = SHOWS_ALL.test(observation.member)
      ? this.content(expected)
      : `${memberName(observation)} ${valueText(expected) ?? 'set'}`;
    if (this.isCreation) return isEmpty(expected) ? 'starts empty' : `starts with ${detail}`;
    const type =
      optionOfKind(this.shapes, awaitedShape(this.shapes, resultShapeOf(this.action)!), 'object')?.name ?? 'result';
    return isEmpty(expected) ? `returns an empty ${type}` : `returns ${withArticle(type)} with ${detail}`;
  }

  private state(observation: Observation & { at: 'member' }, expected: Expected): string {
    const [name, value] = [memberName(observation), valueText(expected)];
    if (SHOWS_ALL.test(observation.member)) {
      if (observation.unchanged) return 'changes nothing';
      return isEmpty(expected) ? 'leaves it empty' : `leaves it with ${this.content(expected)}`;
    }
    if (observation.unchanged) return `leaves ${name} ${value ? `at ${value}` : 'unchanged'}`;
    if (name.endsWith('()')) return `makes ${name} return ${this.describe(expected)}`;
    return value ? `sets ${name} to ${value}` : `updates ${name}`;
  }

  /** The entries that the siblings' results share least, with their values where those are short. */
  private tellingEntries({ entries }: ObjectExpected): { text: string; hasValues: boolean } {
    const others = this.siblings.flatMap(({ checks: [main] }) =>
      main?.expected.kind === 'object' ? main.expected.entries.map(fingerprint) : [],
    );
    const commonness = (entry: [string, Expected]): number =>
      others.filter((other) => other === fingerprint(entry)).length + Number(entry[1].kind !== 'literal') / 2;
    const defined = entries.filter(
      ([key, value]) => isIdentifier(key) && (value.kind !== 'literal' || value.value !== undefined),
    );
    // Of `{ data, error: null }` it is the data that tells.
    const filled = defined.filter(
      ([key, value]) => !/^(data|err(or)?)$/.test(key) || value.kind !== 'literal' || value.value !== null,
    );
    const telling = (filled.length > 0 ? filled : defined)
      .toSorted((a, b) => commonness(a) - commonness(b))
      .slice(0, 2);
    const parts = telling.flatMap(([key, value]) =>
      valueText(value) && !this.isGiven(value, 'string') ? [`${key} ${valueText(value)}`] : [],
    );
    const text = [parts.join(' and '), parts[0]].find((each) => each && each.length <= LONGEST_TEXT);
    return { text: text ?? telling.map(([key]) => key).join(' and '), hasValues: text !== undefined };
  }

  /** A value that the test itself put in says nothing of the code. */
  private isGiven(expected: Expected, ...types: string[]): boolean {
    const isTelling = expected.kind !== 'literal' || !types.includes(typeof expected.value) || !expected.value;
    return !isTelling && this.values.some(({ value }) => value.kind === 'literal' && value.value === expected.value);
  }

  private content(expected: Expected): string {
    return (expected.kind === 'object' && this.tellingEntries(expected).text) || this.describe(expected);
  }

  private describe(expected: Expected): string {
    switch (expected.kind) {
      case 'literal':
        return expected.value === '' ? 'an empty string' : (shortText(expected.value) ?? 'the text');
      case 'same':
        return this.label(expected.of).replace(/^(?!the )/, 'the given ');
      case 'reference':
        return dottedName(expected.reference);
      case 'array':
        return expected.items.length === 0 ? 'an empty list' : itemCount(expected.items.length);
      case 'made':
        return withArticle(expected.callee.name);
      case 'error':
        return withArticle(expected.className);
      case 'object': {
        if (expected.className) return withArticle(expected.className);
        const { text, hasValues } = this.tellingEntries(expected);
        if (text === '')
          return expected.partial || expected.entries.some(([key]) => !isIdentifier(key))
            ? 'an object'
            : 'an empty object';
        if (hasValues) return text;
        return /^(on|is|has|get|set|to)[A-Z]/.test(text) ? `an object with ${text}` : `the ${text}`;
      }
      case 'any':
        return expected.type === 'Anything' ? 'a value' : withArticle(expected.type.toLowerCase());
      default:
        return expected.kind === 'regexp' ? 'a pattern' : 'the text';
    }
  }
}

function valueText(expected: Expected): string | undefined {
  return expected.kind === 'literal' ? shortText(expected.value) : undefined;
}

/** An error's message, or else the first text in its data, if that is short. */
function reasonOf(expected: Expected): string | undefined {
  const textsIn = (each: Expected): string[] =>
    each.kind === 'literal' && typeof each.value === 'string'
      ? [each.value]
      : childrenOfExpected(each).flatMap(textsIn);
  const message = (expected.kind === 'error' && expected.message) || textsIn(expected)[0];
  // A name before a colon says who speaks, and not what went wrong.
  const text = message?.replace(/^[A-Za-z]+([A-Z][a-z]+|\(\))+: (?=\w)/, '');
  const start = /^.{12,70}?(?=[.:!]( |$))/.exec(text ?? '')?.[0];
  return text ? (shortText(text) ?? (start?.includes('"') ? undefined : start && `"${start}"`)) : undefined;
}

function memberName({ member, args }: Observation & { at: 'member' }): string {
  if (!args) return member;
  return /^get[A-Z]/.test(member) ? wordsOf(member).slice(1).join(' ') : `${member}()`;
}
