import {
  allows,
  COMMON,
  isBuiltInPart,
  optionOfKind,
  type Member,
  type ObjectShape,
  type Primitive,
  type ShapeId,
  type Shapes,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { prefersDouble } from '../../model/test/doubles';
import { plainValue } from '../../model/test/plain-value';
import { actionOf, originOf, type Scenario, type Step } from '../../model/test/scenario';
import { isFailure, type Behavior, type ObjectValue, type Value } from '../../model/test/value';
import { plausibleNumbers, plausibleTexts } from '../../model/words/plausible-samples';
import {
  FORMATTED_TEXTS,
  likelyKind,
  PINNED_RANDOM,
  PROSE,
  SAMPLE_DATES,
  sampleNumbers,
  sampleStrings,
} from '../../model/words/samples';
import type { Ending } from '../../runtime/explore/endings';
import type { Execution } from '../../runtime/explore/execution';
import { isOfLength } from '../values/bytes';
import { objectInJson } from '../values/json-text';
import { slotsOf, type Slot } from '../values/slots';

const PRICE = {
  step: 10,
  preparation: 9,
  field: 3,
  ambientStub: 40,
  lastResort: 50,
  override: 20,
  variable: 8,
  realCollaborator: 25,
  doubleOfData: 8,
  failingStub: 12,
  passesUndefined: 15,
  impossible: 200,
  offType: 14,
  forbidden: 45,
  belied: 14,
  secondRole: 9,
  zeroBytes: 14,
  unlikelyKind: 0.5,
  repeatedItem: 1,
  missingArgument: 3,
  emptyList: 7,
  nonsense: 40,
  oddNumber: 12,
  negative: 3,
  fraction: 4,
  oddKey: 3,
  gapInDouble: 20,
  swallowedCrash: 200,
  pending: 15,
  unawaited: 120,
  repeatedLiteral: 0.7,
  strangeMock: 6,
  detour: 25,
};

/** A goal is best shown by a test that goes on to the normal result. */
const PRICE_OF_ENDING: Record<Ending, number> = { normal: 0, refused: 40, 'stub-failed': 90, interrupted: 130 };

const wordsByFile = new WeakMap<SubjectFile, Set<string>>();

const PLAIN_URL = /^(https?|ftp|wss?):\/\/(example\.com|localhost|[\d.]{7,15})$/;
const VALUE_KINDS = /^(string|number|boolean|object|array|function|error)$/;

function knownWords(file: SubjectFile): Set<string> {
  const text = (): string =>
    [PROSE, ...['text', 'value', 'key', 'url', 'email', 'path'].flatMap(sampleStrings), ...file.literals].join(' ');
  if (!wordsByFile.has(file))
    wordsByFile.set(
      file,
      new Set(
        text()
          .toLowerCase()
          .match(/[a-z]+/g),
      ),
    );
  return wordsByFile.get(file)!;
}

/** Whether an untyped value is of another kind than its name or its use suggests, as a text is for `count`. */
function belies({ value, name, slot, within }: Slot, { shapes }: SubjectFile): boolean {
  const shape = shapes[slot]!;
  if (shape.kind !== 'unknown') return false;
  const isInferred = shape.likely !== undefined;
  const likely = shape.likely === undefined ? likelyKind(name) : shapes[shape.likely]!.kind;
  if (
    !VALUE_KINDS.test(likely) ||
    (!isInferred && (likely === 'string' || within === 'mock')) ||
    value.kind === 'same' ||
    (value.kind === 'call' && !value.signature)
  )
    return false;
  if (value.kind === 'literal') return likely !== typeof value.value;
  const list = shape.likely === undefined ? undefined : shapes[shape.likely];
  if (value.kind === 'array' && list?.kind === 'array' && shapes[list.element]!.kind === 'object')
    return value.items.some(({ kind }) => kind === 'literal');
  return likely !== (value.kind === 'mock' ? 'function' : value.kind);
}

/**
 * Plain JavaScript lets a call leave out any argument, but a reader expects those that are not marked optional, and one
 * for a lone rest parameter.
 */
function missingArguments({ steps }: Scenario): number {
  const bare = steps.filter(
    (step) => 'signature' in step && step.args.length === 0 && step.signature.parameters[0]?.rest,
  );
  const missing = steps.flatMap((step) =>
    'signature' in step ? step.signature.parameters.slice(step.args.length) : [],
  );
  return (
    missing.filter(({ optional, rest, name }) => !optional && !rest && likelyKind(name) !== 'object').length +
    bare.length
  );
}

/** The name's sample, with one of the source's affixes before or after it, such as `Bearer ` or `.png`. */
function isComposed(text: string, name: string, { literals }: SubjectFile): boolean {
  const [sample = ''] = sampleStrings(name);
  const affix =
    text.length > sample.length && (text.startsWith(sample) || text.endsWith(sample)) && text.replace(sample, '');
  return affix !== false && /^\W|\W$/.test(affix) && !/^\w+:$/.test(affix) && literals.includes(affix);
}

/** A response whose `ok` contradicts its `status`. */
function isImpossible({ entries }: ObjectValue): boolean {
  const [ok, status] = ['ok', 'status'].map((name) => entries.find(({ key }) => key === name)?.value);
  if (ok?.kind !== 'literal' || status?.kind !== 'literal' || typeof status.value !== 'number') return false;
  return ok.value !== (status.value >= 200 && status.value < 300) || status.value < 200 || status.value > 599;
}

/** How much a literal makes a reader stop and wonder. The sample for its name is the least. */
export function oddnessOf(
  value: Primitive,
  name: string,
  file: SubjectFile,
  examples: readonly Primitive[] = [],
): number {
  if (typeof value === 'string') {
    if (value !== '' && examples.includes(value)) return examples.indexOf(value) * 0.1;
    const rank = (name === 'date' ? SAMPLE_DATES : sampleStrings(name)).indexOf(value);
    if (rank >= 0) return rank * 0.3 + (examples.length > 0 ? 0.4 : 0);
    if (plausibleTexts(name).includes(value)) return 0;
    if (isComposed(value, name, file) || file.jsonTexts.includes(value)) return 1.2;
    if (FORMATTED_TEXTS.includes(value)) return 1.6 + value.length / 200;
    if (PLAIN_URL.test(value)) return 1.9 + Number(!value.endsWith('example.com')) / 10;
    if (/undefined|NaN|\[object /.test(value) && !file.literals.includes(value)) return PRICE.nonsense;
    if (objectInJson(value) && !file.literals.includes(value)) return 1.5 + value.length / 50;
    if (value === '' || file.literals.includes(value)) return 1.5 + value.length / 100;
    const words = knownWords(file);
    const gibberish = (value.match(/[a-z]+/gi) ?? [])
      .filter((word) => !words.has(word.toLowerCase()))
      .join('')
      .replaceAll('a', '').length;
    const unusual =
      (value.match(/[^a-z0-9 ]/g)?.length ?? 0) * 0.3 +
      (value.match(/[04-9]/g)?.length ?? 0) * 0.02 +
      (value.match(/[^ -~\n]/gu)?.length ?? 0) * 2;
    return 2 + value.length / 8 + gibberish * 0.1 + (value.match(/aa/g)?.length ?? 0) * 0.1 + unusual;
  }
  if (typeof value !== 'number') return typeof value === 'boolean' ? 0.2 : 1.4;
  const rank = sampleNumbers(name).indexOf(value);
  if (rank >= 0) return rank * 0.3;
  if (plausibleNumbers(name).includes(value)) return 0.6;
  if (!Number.isFinite(value)) return PRICE.oddNumber;
  return (
    1 +
    String(value).replace(/0+$/, '').length / 3 +
    Math.log10(1 + Math.abs(value)) / 4 +
    (Number.isInteger(value) ? 0 : PRICE.fraction) +
    (value < 0 ? PRICE.negative : 0) +
    (Object.is(value, -0) ? 2 : 0)
  );
}

/** A key of a dictionary that the search made up. */
export function isOddKey({ index, members }: ObjectShape, key: string): boolean {
  return index !== undefined && !/^[\w-]+$/.test(key) && !members.some(({ name }) => name === key);
}

/** The member that best tells one object of a type from another. */
export function tellingMember({ members, role }: ObjectShape, shapes: Shapes): Member | undefined {
  const plain = members.filter(
    ({ shape }) => optionOfKind(shapes, shape, 'string') ?? optionOfKind(shapes, shape, 'number'),
  );
  return role === 'data' ? plain.find(({ name }) => /^(id|name|title|key|status|code)$/.test(name)) : undefined;
}

function repeatsItem({ items: [first, second] }: Value & { kind: 'array' }): boolean {
  return first?.kind === 'literal' && second?.kind === 'literal' && first.value === second.value;
}

function priceOfBehavior(behavior: Behavior): number {
  if (behavior.does === 'stay-pending') return PRICE.failingStub;
  if (!isFailure(behavior)) return 1;
  // A rejection costs less than a throw, since `await db.save()` is how collaborators mostly fail.
  return PRICE.failingStub + (behavior.does === 'throw' ? 2 : 0) + (behavior.value.kind === 'call' ? 0 : PRICE.offType);
}

/** The sample that fills a template type, such as `req-id-1`. */
function isPlainTemplate(shapes: Shapes, slot: ShapeId, name: string, value: Primitive): boolean {
  const plain = optionOfKind(shapes, slot, 'template') && plainValue(shapes, slot, name);
  return plain?.kind === 'literal' && plain.value === value;
}

/** Where a type leaves the choice, the name tells a text from a number. */
export function isOfUnlikelyKind(shapes: Shapes, slot: ShapeId, name: string, value: Primitive): boolean {
  const hasChoice = optionOfKind(shapes, slot, 'string') && optionOfKind(shapes, slot, 'number') && value !== undefined;
  return (slot === COMMON.unknown || Boolean(hasChoice)) && typeof value !== likelyKind(name);
}

function priceOf({ value, name, slot, depth, within, examples, isDependency }: Slot, file: SubjectFile): number {
  const shape = 'shape' in value && value.shape !== undefined ? (file.shapes[value.shape] as ObjectShape) : undefined;
  const isStubResult = within === 'mock';
  switch (value.kind) {
    case 'literal':
      if (value.forbidden) return PRICE.forbidden + (typeof value.value === 'string' ? 0 : 1);
      return (
        1 +
        (isPlainTemplate(file.shapes, slot, name, value.value) ? 0 : oddnessOf(value.value, name, file, examples)) +
        (allows(file.shapes, slot, value.value) ? 0 : PRICE.offType) +
        (isOfUnlikelyKind(file.shapes, slot, name, value.value) ? PRICE.unlikelyKind : 0)
      );
    case 'mock': {
      const behaviors = value.behaviors.reduce(
        (sum, behavior, index) => sum + index * 4 + priceOfBehavior(behavior),
        0,
      );
      // No framework's `next` throws into the handler that calls it.
      const isUnreal = name === 'next' && value.behaviors.some(isFailure);
      return (
        1 +
        behaviors +
        (isUnreal ? PRICE.impossible : 0) +
        (value.isLastResort ? PRICE.lastResort : 0) +
        (file.shapes[slot]!.kind === 'unknown' ? PRICE.strangeMock : 0)
      );
    }
    case 'call':
      return (
        (isOfLength(value) ? PRICE.zeroBytes : 3) +
        (value.prepare ?? []).reduce((sum, { signature }) => sum + (signature ? PRICE.preparation : PRICE.field), 0) +
        (shape && !shape.hasFactory && prefersDouble(shape, isDependency) ? PRICE.realCollaborator : 0)
      );
    case 'object': {
      const mocksData =
        shape!.role === 'data' &&
        shape!.creators.length > 0 &&
        value.entries.some((entry) => entry.value.kind === 'mock');
      const isFaceless =
        value.entries.length === 0 && isBuiltInPart(shape!) && tellingMember(shape!, file.shapes) !== undefined;
      const oddKeys = value.entries.filter(({ key }) => isOddKey(shape!, key)).length * PRICE.oddKey;
      return (
        2 +
        oddKeys +
        (isImpossible(value) ? PRICE.impossible : 0) +
        (mocksData ? PRICE.doubleOfData : 0) +
        (isFaceless ? 2 : 0) +
        (slot === COMMON.unknown ? 1 : 0)
      );
    }
    case 'array':
      if (value.items.length > 0) return 1.5 + (within !== 'built-in' && repeatsItem(value) ? PRICE.repeatedItem : 0);
      // `[item]` costs less than `[]`, since it makes a loop run.
      return depth === 0 || isStubResult || (within === 'built-in' && value.element === COMMON.number)
        ? PRICE.emptyList
        : 2;
    case 'same':
      // An `unknown` argument should get a value of its own, and not one from earlier in the test.
      return slot === COMMON.unknown && depth === 0 && likelyKind(name) !== 'string' ? PRICE.secondRole : 1;
    default:
      return value.kind === 'regexp' ? 4 : 1;
  }
}

/** Equal literals under different names would hide a mix-up between them. */
function repeatsIn(slots: readonly Slot[]): number {
  const names = new Map<Primitive, string>();
  let repeats = 0;
  for (const { value, name } of slots) {
    if (value.kind !== 'literal' || (typeof value.value !== 'string' && typeof value.value !== 'number')) continue;
    if ((names.get(value.value) ?? name) !== name) repeats++;
    else names.set(value.value, name);
  }
  return repeats;
}

/** How hard a scenario is to read, and how far it strays from what a person would write. */
export function costOf(scenario: Scenario, file: SubjectFile): number {
  const slots = slotsOf(file.shapes, scenario);
  const isAmbient = ({ seam }: Scenario['stubs'][number]): boolean =>
    file.seams.find(({ key }) => key === seam)!.stub === 'ambient';
  const isExample = ({ name, value }: Scenario['environment'][number]): boolean =>
    file.environment.some((each) => each.name === name && each.value === value);
  const waits = scenario.steps.reduce((sum, step) => sum + surchargeOf(step, file), 0);
  return (
    scenario.steps.length * PRICE.step +
    waits +
    slots.reduce((sum, slot) => sum + priceOf(slot, file) + (belies(slot, file) ? PRICE.belied : 0), 0) +
    missingArguments(scenario) * PRICE.missingArgument +
    repeatsIn(slots) * PRICE.repeatedLiteral +
    (file.subjects[scenario.subject]!.instances && originOf(scenario) !== actionOf(scenario) ? PRICE.detour : 0) +
    scenario.stubs.filter(isAmbient).length * PRICE.ambientStub +
    scenario.environment.filter((variable) => !isExample(variable)).length +
    (scenario.environment.length + Number(scenario.random !== PINNED_RANDOM)) * PRICE.variable
  );
}

/** Never more than `costOf`, and far quicker. */
export function leastCostOf(scenario: Scenario): number {
  const plain = (value: Value): number =>
    value.kind === 'object' ? value.entries.reduce((sum, entry) => sum + plain(entry.value), 2) : 1;
  return scenario.steps.reduce(
    (sum, { args }) => args.reduce((each, value) => each + plain(value), sum + PRICE.step),
    0,
  );
}

/** What only running the scenario shows to be poor about it. */
export function penaltyOf(execution: Execution): number {
  const { swallowedCrash, madeNonsense, runs, world, ending, passesUndefined, leftWork } = execution;
  return (
    PRICE_OF_ENDING[ending] +
    (passesUndefined ? PRICE.passesUndefined : 0) +
    (swallowedCrash ? PRICE.swallowedCrash : 0) +
    (madeNonsense ? PRICE.nonsense : 0) +
    (leftWork && world.hasAsyncCallback ? PRICE.unawaited : 0) +
    world.gaps * PRICE.gapInDouble +
    runs.filter(({ ending }) => ending.startsWith('pending')).length * PRICE.pending
  );
}

/** What a wait or an override adds to the price of a step. */
function surchargeOf(step: Step, file: SubjectFile): number {
  if (step.kind === 'wait') return Math.sign(step.ms) * (1 + oddnessOf(step.ms, 'ms', file));
  return step.kind === 'override' ? PRICE.override : 0;
}
