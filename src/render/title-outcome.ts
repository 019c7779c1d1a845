import { wordsOf } from '../model/names';
import { dottedName, lastName } from '../model/reference';
import {
  actionIndex,
  actionOf,
  childrenOfExpected,
  resultShapeOf,
  type Expected,
  type Observation,
  type Step,
  type StepRun,
  type TestCase,
} from '../model/scenario';
import { awaitedShape, optionOfKind, type Shapes } from '../model/shape';
import { fingerprint } from '../model/value';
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
    const [main] = this.test.checks;
    if (!main) return this.run.ending === 'awaited' ? 'resolves' : 'does not throw';
    const { observation, expected } = main;
    switch (observation.at) {
      case 'thrown':
        return this.failure(expected);
      case 'result':
        return this.result(expected);
      case 'calls':
        return this.calls(this.label(observation.of), childrenOfExpected(expected).length);
      case 'value':
        return `updates ${this.label(observation.of)}`;
      case 'member':
        return observation.of === this.action.id
          ? this.stateOfResult(observation, expected)
          : this.state(observation, expected);
    }
  }

  private label(id: number): string {
    const step = this.test.scenario.steps.find((each) => each.id === id);
    if (step) return step.kind === 'call' && step.createsSubject ? 'itself' : `the result of ${stepName(step)}`;
    return this.values.find(({ value }) => value.id === id)?.label ?? 'it';
  }

  private failure(expected: Expected): string {
    if (expected.kind === 'same') return 'passes the error on';
    const declared = expected.kind === 'error' ? expected.className : 'Error';
    const className = expected.kind === 'made' ? lastName(expected.callee) : declared;
    const isAsync = this.run.ending === 'awaited';
    if (className === 'Error') return isAsync ? 'rejects' : 'throws';
    return `${isAsync ? 'rejects with' : 'throws'} ${className}`;
  }

  private result(expected: Expected): string {
    const isHandedOn = ({ value, returnedBy }: LabelledValue): boolean =>
      returnedBy !== undefined &&
      value.kind === 'literal' &&
      typeof value.value === 'string' &&
      expected.kind === 'literal' &&
      value.value === expected.value;
    const stubbed = this.values.find(isHandedOn);
    if (stubbed) return `returns ${stubbed.label}`;
    if (this.isCreation && expected.kind === 'object' && expected.entries.length > 0)
      return `starts with ${this.content(expected)}`;
    if (expected.kind === 'literal' && expected.value === undefined && this.run.ending === 'awaited') return 'resolves';
    return `${this.run.iterated ? 'yields' : 'returns'} ${this.describe(expected)}`;
  }

  private calls(callee: string, count: number): string {
    return count === 0 ? `does not call ${callee}` : `calls ${callee}${['', ' twice'][count - 1] ?? ` ${count} times`}`;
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
    const telling = entries
      .filter(([, value]) => value.kind !== 'literal' || value.value !== undefined)
      .toSorted((a, b) => commonness(a) - commonness(b))
      .slice(0, 2);
    const parts = telling.flatMap(([key, value]) => (valueText(value) ? [`${key} ${valueText(value)}`] : []));
    const text = [parts.join(' and '), parts[0]].find((each) => each && each.length <= LONGEST_TEXT);
    return { text: text ?? telling.map(([key]) => key).join(' and '), hasValues: text !== undefined };
  }

  private content(expected: Expected): string {
    return (expected.kind === 'object' && this.tellingEntries(expected).text) || this.describe(expected);
  }

  private describe(expected: Expected): string {
    switch (expected.kind) {
      case 'literal':
        return expected.value === '' ? 'an empty string' : (shortText(expected.value) ?? 'the text');
      case 'same':
        return this.label(expected.of).replace(/^(?!the |itself)/, 'the given ');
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
        if (text === '') return expected.partial ? 'an object' : 'an empty object';
        return hasValues ? text : `an object with ${text}`;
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

function memberName({ member, args }: Observation & { at: 'member' }): string {
  if (!args) return member;
  return /^get[A-Z]/.test(member) ? wordsOf(member).slice(1).join(' ') : `${member}()`;
}
