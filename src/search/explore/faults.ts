import type { Fault } from '../../model/exchange/search';
import {
  allows,
  arityOf,
  awaitedShape,
  COMMON,
  type FunctionShape,
  type ObjectShape,
  optionOfKind,
  type Shapes,
  type Signature,
} from '../../model/subject/shape';
import {
  actionIndex,
  actionOf,
  type Check,
  type Expected,
  nameOfStep,
  resultShapeOf,
  type Scenario,
  valuesOf,
} from '../../model/test/scenario';
import {
  type Behavior,
  descendants,
  isFailure,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import type { Execution } from '../../runtime/explore/execution';
import type { World } from '../../runtime/explore/world';
import { MOST_PLAIN_CALLS } from '../../runtime/explore/plain-mocks';
import { clientMocks } from '../oracle/client-calls';
import { testCaseOf } from '../oracle/test-case';
import type { Search } from '../search';
import { isJson, objectInJson } from '../values/json-text';
import { prune } from '../values/prune';
import { slotsOf, type Slot } from '../values/slots';
import { costOf } from './cost';
import { usesLastResort } from './last-resort';
import { shrink } from './shrink';

const MOST_FAULTS = 12;
/** A loop is endless when it outlasts this many ticks, far more than the search allows. */
const ENDLESS_TICKS = 3_000_000;

/** The name of the mock whose promise was left to reject. A callback that throws is its owner's fault, and has none. */
function rejecterOf({ world, stray }: Execution): string | undefined {
  const rejects = ({ behaviors }: MockValue): boolean =>
    behaviors.some((behavior) => behavior.does === 'reject' && behavior.value.id === world.ids.get(stray));
  return [...world.mocks.values()].find(({ value }) => rejects(value))?.name;
}

function identityOf(execution: Execution): string {
  const { verdict, reason, lastStatement } = execution;
  if (verdict === 'unhandled-rejection' && rejecterOf(execution)) return `${verdict} ${rejecterOf(execution)}`;
  return verdict === 'hang'
    ? 'hang'
    : `${verdict} ${lastStatement} ${reason!.replace(/\d+|\(reading .*|Received .*/g, '')}`;
}

/** The code looked for something that the shape does not list, which a real object may well have had. */
function missedUnknownKey({ members, index }: ObjectShape, value: ObjectValue, world: World): boolean {
  const isKnown = (key: string): boolean =>
    key === 'then' || value.entries.some((entry) => entry.key === key) || members.some(({ name }) => name === key);
  return (index ?? COMMON.unknown) === COMMON.unknown && ![...(world.readKeys.get(value) ?? [])].every(isKnown);
}

/**
 * A literal in the place of a class's instance, where it is empty or the class is a library's, which may keep more than
 * its type shows. The double of a collaborator holds by right only what is used.
 */
function isMereLikeness({ nominal, role, classReference, local }: ObjectShape, { entries }: ObjectValue): boolean {
  return role !== 'collaborator' && ((nominal && entries.length === 0) || (classReference !== undefined && !local));
}

/**
 * Whether a mock calls back although its function returns a value. It then returns the callback's result, so a crash on
 * that is the mock's fault.
 */
function answersWithCallback(shapes: Shapes, { shape, behaviors }: MockValue): boolean {
  const [signature] = (shapes[shape] as FunctionShape).signatures;
  const kindOfResult = (of: Signature | undefined): string => shapes[of?.returns ?? COMMON.unknown]!.kind;
  const last = signature?.parameters.at(-1);
  const callback = last && optionOfKind(shapes, last.shape, 'function')?.signatures[0];
  const isTransaction = kindOfResult(signature) === 'promise' && kindOfResult(callback) === 'promise';
  return kindOfResult(signature) !== 'void' && !isTransaction && behaviors.some(({ does }) => does === 'call-back');
}

/** A loop that polls or pages goes on for as long as a mock gives the same answer, which the real thing would not. */
function isKeptGoing({ verdict, world }: Execution): boolean {
  const busy = [...world.mocks.values()].filter(({ calls }) => calls.length > MOST_PLAIN_CALLS);
  const answers = busy.flatMap(({ value }) => value.behaviors.slice(-1));
  const isRead = (answer: Behavior): boolean =>
    'value' in answer && (answer.value.kind !== 'literal' || answer.value.value !== undefined);
  return verdict === 'hang' && answers.some(isRead) && !answers.some(isFailure);
}

/** A rejected promise stands where the real answer is a query that the code goes on from, as in `table().where()`. */
function cutsChain({ reason = '', world }: Execution): boolean {
  const rejects = ({ behaviors }: MockValue): boolean => behaviors.some(({ does }) => does === 'reject');
  return /\)\.\w+ is not a function/.test(reason) && [...world.mocks.values()].some(({ value }) => rejects(value));
}

/** A test that expects nothing but an ordinary end. */
export function reproductionOf(shapes: Shapes, scenario: Scenario, execution: Execution): Fault['test'] {
  const returns = resultShapeOf(actionOf(scenario));
  const isVoid = returns === undefined || shapes[awaitedShape(shapes, returns)]!.kind === 'void';
  const hasResult = returns !== undefined && !execution.runs[actionIndex(scenario)]!.ending.startsWith('pending');
  const expected: Expected = isVoid ? { kind: 'literal', value: undefined } : { kind: 'any', type: 'Anything' };
  const checks: Check[] = hasResult ? [{ observation: { at: 'result' }, expected }] : [];
  return testCaseOf(scenario, execution, checks);
}

/** Collects crashes, unhandled rejections and hangs on input that the types allow. */
export class FaultCollector {
  private readonly found = new Map<string, { scenario: Scenario; cost: number }>();

  constructor(private readonly search: Search) {}

  note(scenario: Scenario, execution: Execution): void {
    if (execution.verdict === 'unfit' || execution.verdict === 'valid') return;
    if (execution.runs.length < scenario.steps.length && execution.verdict !== 'hang') return;
    // An inherited method that ran none of the file's code is not the file's to mend.
    if (execution.verdict === 'crash' && execution.approached.length === 0 && this.isInherited(scenario)) return;
    if (
      execution.verdict === 'unhandled-rejection' &&
      execution.world.ids.has(execution.stray) &&
      !rejecterOf(execution)
    )
      return;
    if (
      execution.world.offContract ||
      isKeptGoing(execution) ||
      cutsChain(execution) ||
      !this.isTypeCorrect(scenario, execution)
    )
      return;
    const identity =
      execution.verdict === 'hang'
        ? `hang ${scenario.subject} ${nameOfStep(actionOf(scenario))}`
        : identityOf(execution);
    const cost = costOf(scenario, this.search.file);
    if (cost >= (this.found.get(identity)?.cost ?? Infinity)) return;
    prune(this.search.file.shapes, scenario, execution);
    this.found.set(identity, { scenario, cost });
  }

  private isInherited(scenario: Scenario): boolean {
    const members = this.search.file.subjects[scenario.subject]!.instances?.members ?? [];
    return members.some(({ name, range }) => name === nameOfStep(actionOf(scenario)) && !range);
  }

  /** Each fault with its minimal input, the plausible ones first. */
  async report(): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (const { scenario } of [...this.found.values()].toSorted((a, b) => a.cost - b.cost).slice(0, MOST_FAULTS)) {
      const fault = await this.confirm(scenario);
      if (fault) faults.push(fault);
    }
    return faults.toSorted((a, b) => Number(b.plausible) - Number(a.plausible));
  }

  private async confirm(found: Scenario): Promise<Fault | undefined> {
    const { search } = this;
    const original = await search.executor.execute(found);
    if (original.verdict === 'unfit' || original.verdict === 'valid') return undefined;
    const holds = async (changed: Scenario): Promise<boolean> => {
      const execution = await search.executor.execute(changed);
      return (
        execution.verdict === original.verdict &&
        identityOf(execution) === identityOf(original) &&
        execution.runs.length === changed.steps.length &&
        !execution.world.offContract &&
        this.isTypeCorrect(changed, execution)
      );
    };
    if (!(await holds(found))) return undefined;
    const scenario = search.isPast(1) ? found : await shrink(search, found, holds);
    const hasMocks = (): boolean => slotsOf(search.file.shapes, scenario).some(({ value }) => value.kind === 'mock');
    const execution = await search.executor.execute(scenario, { tickLimit: ENDLESS_TICKS });
    prune(search.file.shapes, scenario, execution);
    const slots = slotsOf(search.file.shapes, scenario);
    const isHuge = ({ value }: Slot): boolean =>
      value.kind === 'literal' && typeof value.value === 'number' && !(Math.abs(value.value) < 1e5);
    if (execution.verdict !== original.verdict || (execution.verdict === 'hang' && slots.some(isHuge)))
      return undefined;
    const isOdd = ({ value }: Slot): boolean =>
      value.kind === 'same' ||
      (value.kind === 'literal' &&
        typeof value.value === 'number' &&
        (!Number.isInteger(value.value) || value.value < 0));
    // `while (await queue.next())` hangs on a stub with one answer, which is no bug of the code.
    const plausible =
      !(execution.verdict === 'hang' && hasMocks()) &&
      !slots.some((slot) => isHuge(slot) || isOdd(slot)) &&
      !scenario.steps.slice(0, -1).some((step) => step.kind === 'set' && !step.injects);
    return {
      kind: execution.verdict as Fault['kind'],
      message: execution.reason!,
      goal: execution.lastStatement,
      plausible,
      test: reproductionOf(search.file.shapes, scenario, execution),
    };
  }

  /**
   * Whether a client answers with `[]`. A crash in `(await db.insert(…).returning())[0].id` is no finding, as a real
   * insert gives a row.
   */
  private hasUnlikelyAnswer(scenario: Scenario, execution: Execution): boolean {
    const { file } = this.search;
    const clients = clientMocks(file, scenario, execution);
    const isEmpty = (value: Value): boolean => value.kind === 'array' && value.items.length === 0;
    const answers = descendants(valuesOf(scenario)).filter(({ id, kind }) => kind === 'mock' && clients.has(id!));
    return descendants(answers).some(isEmpty);
  }

  /** Where a type is unknown or only guessed, a crash says more about the input than about the code. */
  private isTypeCorrect(scenario: Scenario, execution: Execution): boolean {
    const { verdict, world } = execution;
    if (usesLastResort(scenario) || this.hasUnlikelyAnswer(scenario, execution)) return false;
    const { shapes, typing } = this.search.file;
    if (scenario.steps.some((step) => step.kind === 'callback' && step.signature.parameters.length === 0)) return false;
    if (scenario.steps.some((step) => 'signature' in step && step.args.length < arityOf(step.signature))) return false;
    if (scenario.stubs.some(({ seam }) => this.search.file.seams.find(({ key }) => key === seam)!.stub === 'ambient'))
      return false;
    // What `JSON.parse` gives has no type that a text could fit.
    const parsesJson = this.search.file.literals.some((each) => typeof each === 'string' && objectInJson(each));
    const isParsed = (value: Value): boolean =>
      parsesJson && value.kind === 'literal' && typeof value.value === 'string' && isJson(value.value);
    return slotsOf(shapes, scenario).every(({ value, slot, within }) => {
      if (within === 'built-in') return true;
      if (isParsed(value)) return verdict === 'hang';
      if (value.kind === 'mock' && answersWithCallback(shapes, value)) return false;
      if (shapes[slot]!.kind === 'unknown') return verdict === 'hang' && value.kind === 'literal';
      if (value.kind === 'literal') return allows(shapes, slot, value.value) || shapes[slot]!.kind === 'template';
      if (value.kind === 'object')
        return (
          typing !== 'untyped' &&
          !missedUnknownKey(shapes[value.shape] as ObjectShape, value, world) &&
          !isMereLikeness(shapes[value.shape] as ObjectShape, value) &&
          value.shape !== COMMON.object
        );
      return typing !== 'untyped' && (value.kind !== 'same' || (slot !== COMMON.string && slot !== COMMON.number));
    });
  }
}
