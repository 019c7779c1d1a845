import { isIdentifier, nounOf, plural, singular, wordsOf } from '../../model/names';
import { dottedName } from '../../model/reference';
import { sampleStrings } from '../../model/samples';
import { actionOf, resultShapeOf, type Expected, type Step, type TestCase } from '../../model/scenario';
import { awaitedShape, COMMON, optionOfKind, type ObjectShape, type ShapeId, type Shapes } from '../../model/shape';
import { fingerprint, type ObjectValue } from '../../model/value';
import { recordOf } from '../../model/vocabulary';
import {
  countOf,
  labelledValues,
  LONGEST_TEXT,
  shortText,
  stepName,
  withArticle,
  type LabelledValue,
} from './title-words';

const MOST_ITEMS_SHOWN = 3;
/** The links at which a chain of calls on a query builder ends. */
const ENDS_QUERY =
  /^the result of (exec|execute\w*|where|values|select(All)?|returning(All)?|lean|limit|offset|orderBy|populate|sort|get(One|Many|Raw\w+|ManyAndCount))$/;
const NO_NOUN = /^(i|t|dto|type|result|data|object|any|entity|model|document|class|schema)$/;

export function valueText(expected: Expected): string | undefined {
  return expected.kind === 'literal' ? shortText(expected.value) : undefined;
}

/** Quotes, escapes and hashes in a title are harder to read than the test. */
function plainText(expected: Expected): string | undefined {
  const text = valueText(expected);
  return /\\|.".*"$|[\da-f]{16}/.test(text ?? '') ? undefined : text;
}

/** Says in words what a value is that a test expects. */
export class ValueWords {
  private readonly values: LabelledValue[];
  private readonly action: Step;
  private readonly returns: ShapeId;

  constructor(
    private readonly shapes: Shapes,
    private readonly test: TestCase,
    private readonly siblings: readonly TestCase[],
  ) {
    this.values = labelledValues(test.scenario);
    this.action = actionOf(test.scenario);
    this.returns = awaitedShape(shapes, resultShapeOf(this.action) ?? COMMON.unknown);
  }

  isSubject(id: number): boolean {
    return this.test.scenario.steps.some((step) => step.id === id && step.kind === 'call' && step.createsSubject);
  }

  label(id: number): string {
    const step = this.test.scenario.steps.find((each) => each.id === id);
    if (step) return this.isSubject(id) ? 'the same instance' : `the result of ${stepName(step)}`;
    return this.values.find(({ value }) => value.id === id)?.label ?? 'it';
  }

  /** A stub's answer by what it is, where the name of the stub would say nothing. */
  inOwnWords(label: string): string {
    const noun =
      this.nounOfType(this.returns) ?? (this.nounOfElements && plural(this.nounOfElements)) ?? this.recordIn(label);
    if (noun && label.startsWith('the result of ')) return `the ${noun}`;
    const hasChain = this.values.some(
      ({ value }) => value.kind === 'object' && (this.shapes[value.shape] as ObjectShape).isChain,
    );
    if (hasChain && ENDS_QUERY.test(label)) return 'the result of the query';
    return label.replace(/^the result of (?=[A-Z][a-z]\w*$)/, 'a new ');
  }

  /** What a look-up such as `orders.findOne` gives. */
  private recordIn(answer: string): string | undefined {
    const method = /^the result of (find(One|Unique|First|By\w+)\w*)$/.exec(answer)?.[1];
    const owner = this.values.find(({ label }) => label.endsWith(`.${method}`))?.label.split('.')[0];
    const isList = optionOfKind(this.shapes, this.returns, 'array') !== undefined;
    return (owner && !isList && recordOf(owner)) || undefined;
  }

  /** A value that the test itself put in says nothing of the code. */
  isGiven(expected: Expected, ...types: string[]): boolean {
    const isTelling = expected.kind !== 'literal' || !types.includes(typeof expected.value) || !expected.value;
    return !isTelling && this.holds(expected.value);
  }

  holdsOnce(held: unknown): boolean {
    return this.values.filter(({ value }) => value.kind === 'literal' && value.value === held).length === 1;
  }

  content(expected: Expected): string {
    return (expected.kind === 'object' && this.tellingEntries(expected).text) || this.describe(expected);
  }

  describe(expected: Expected): string {
    switch (expected.kind) {
      case 'literal':
        return expected.value === '' ? 'an empty string' : this.literal(expected);
      case 'same':
        return this.inOwnWords(this.label(expected.of).replace(/^(?!the )/, 'the given '));
      case 'reference':
        return dottedName(expected.reference);
      case 'array':
        return this.list(expected.items);
      case 'made':
        return withArticle(expected.callee.name);
      case 'error':
        return withArticle(expected.className);
      case 'object':
        return expected.className ? withArticle(expected.className) : this.object(expected);
      case 'any':
        return expected.type === 'Anything' ? 'a value' : withArticle(expected.type.toLowerCase());
      default:
        return expected.kind === 'regexp' ? 'a pattern' : `the ${this.product ?? 'text'}`;
    }
  }

  /** What the action's name says that it gives. */
  private get product(): string | undefined {
    const name = stepName(this.action);
    const noun = (name === 'render' ? undefined : nounOf(name)) ?? (this.action.kind === 'get' ? name : undefined);
    return (
      noun &&
      wordsOf(noun)
        .join(' ')
        .replace(/ (?=\d)/g, '')
    );
  }

  private holds(held: unknown): boolean {
    return this.values.some(({ value }) => value.kind === 'literal' && value.value === held);
  }

  /** A key that the test put into a dictionary. */
  private isGivenKey(key: string): boolean {
    const isFree = ({ shape }: ObjectValue): boolean =>
      !(this.shapes[shape] as ObjectShape).members.some(({ name }) => name === key);
    const isMadeUp = sampleStrings('key').includes(key);
    return (
      isMadeUp &&
      this.values.some(
        ({ value }) => value.kind === 'object' && isFree(value) && value.entries.some((entry) => entry.key === key),
      )
    );
  }

  private literal(expected: Expected & { kind: 'literal' }): string {
    const isIt = ({ value }: LabelledValue): boolean => value.kind === 'literal' && value.value === expected.value;
    const given = typeof expected.value === 'string' ? this.values.find(isIt) : undefined;
    if (given)
      return /^the |\./.test(given.label)
        ? given.label
        : `the ${this.action.args.includes(given.value) ? 'given ' : ''}${given.label}`;
    return plainText(expected) ?? `the ${this.product ?? 'text'}`;
  }

  private list(items: readonly Expected[]): string {
    if (items.length === 0) return 'an empty list';
    const texts = items.map(plainText);
    const shown = `[${texts.join(', ')}]`;
    if (items.length <= MOST_ITEMS_SHOWN && !texts.includes(undefined) && shown.length <= LONGEST_TEXT) return shown;
    if (optionOfKind(this.shapes, this.returns, 'tuple')) return items.length === 2 ? 'a pair' : 'a tuple';
    const words = wordsOf(stepName(this.action).replace(/(By|For|From|With|Of)[A-Z].*/, ''));
    const named = words.findLast((word, index) => index > 0 && singular(word) !== word);
    return countOf(items.length, named ? singular(named) : this.nounOfElements);
  }

  private get nounOfElements(): string | undefined {
    return this.nounOfType(optionOfKind(this.shapes, this.returns, 'array')?.element ?? COMMON.unknown);
  }

  private nounOfType(id: ShapeId): string | undefined {
    const { name = '', kind } = optionOfKind(this.shapes, id, 'object') ?? this.shapes[id]!;
    const words = wordsOf(name).filter((word) => !NO_NOUN.test(word));
    return kind === 'object' && !/^(Omit|Pick|Partial|Record|Required)$/.test(name)
      ? words.join(' ') || undefined
      : undefined;
  }

  private object(expected: Expected & { kind: 'object' }): string {
    const { text, hasValues } = this.tellingEntries(expected);
    if (text === '') return expected.partial || expected.entries.length > 0 ? 'an object' : 'an empty object';
    if (hasValues) return text;
    const noun = this.nounOfType(this.returns);
    if (noun && this.siblings.filter(({ succeeds }) => succeeds).length <= 1) return `the ${noun}`;
    return /^(on|is|has|get|set|to)[A-Z]/.test(text) ? `an object with ${text}` : `the ${text}`;
  }

  /** The entries that the siblings' results share least, with their values where those are short. */
  private tellingEntries({ entries }: Expected & { kind: 'object' }): { text: string; hasValues: boolean } {
    const others = this.siblings.flatMap(({ checks: [main] }) =>
      main?.expected.kind === 'object' ? main.expected.entries.map(fingerprint) : [],
    );
    const commonness = (entry: [string, Expected]): number =>
      others.filter((other) => other === fingerprint(entry)).length + Number(entry[1].kind !== 'literal') / 2;
    const declared = optionOfKind(this.shapes, this.returns, 'object')?.members.map(({ name }) => name) ?? [];
    const isOwnKey = (key: string): boolean =>
      isIdentifier(key) && (declared.includes(key) || !(this.holds(key) || this.isGivenKey(key)));
    const defined = entries.filter(
      ([key, value]) => isOwnKey(key) && (value.kind !== 'literal' || value.value !== undefined),
    );
    // Of `{ data, error: null }` it is the data that tells.
    const filled = defined.filter(
      ([key, value]) => !/^(data|err(or)?)$/.test(key) || value.kind !== 'literal' || value.value !== null,
    );
    const telling = (filled.length > 0 ? filled : defined)
      .toSorted((a, b) => commonness(a) - commonness(b))
      .slice(0, 2);
    const givenTypes =
      this.siblings.length === 1 && !this.isSubject(this.action.id) ? ['string', 'number'] : ['string'];
    const parts = telling.flatMap(([key, value]) =>
      plainText(value) && !/\d{7}/.test(valueText(value)!) && !this.isGiven(value, ...givenTypes)
        ? [`${key} ${valueText(value)}`]
        : [],
    );
    const text = [parts.join(' and '), parts[0]].find((each) => each && each.length <= LONGEST_TEXT);
    return { text: text ?? telling.map(([key]) => key).join(' and '), hasValues: text !== undefined };
  }
}
