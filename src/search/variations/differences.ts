import { COMMON, isOptionalKey, type ObjectShape, type Shapes } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import type { Change, Link } from '../../model/test/change';
import { dottedName } from '../../model/test/reference';
import type { Scenario } from '../../model/test/scenario';
import { areCopies, fingerprint, isFailure, type Entry, type ObjectValue, type Value } from '../../model/test/value';
import { answersDiffer } from '../../runtime/explore/call-sites';
import { baselineOf, type Case } from '../case';
import type { Search } from '../search';
import { argumentsOf, inputsOf, keyedSteps, partsOf, stubsOf, type Input } from '../values/inputs';
import { cloneScenario, cloneStep, cloneValue, renumber } from '../values/slots';

/** Where a scenario differs from its parent. */
export interface Difference {
  key: string;
  change: Change;
  /** Only one of the two needed the value, so nobody chose it: an answer on a path that the other does not take. */
  isSupply?: boolean;
  /** Changes the scenario in place. */
  undo(): void;
}

function isTable(shapes: Shapes, value: ObjectValue): boolean {
  const { members, index = COMMON.unknown } = shapes[value.shape] as ObjectShape;
  return members.length === 0 && index !== COMMON.unknown;
}

/** Equal for values that differ only in their parts. */
function formOf(shapes: Shapes, input: Input): string {
  const { value } = input;
  if (value.kind === 'object') return `object ${value.shape} ${isTable(shapes, value) && value.entries.length === 0}`;
  if (value.kind === 'mock')
    return `mock ${value.behaviors.map((each) => each.does + ('args' in each ? each.args.length : '')).join()}`;
  if (value.kind === 'array') return `array ${value.items.length}`;
  const parts = partsOf(shapes, input);
  return value.kind === 'call' && parts.length > 0
    ? `${dottedName(value.callee)} ${parts.map(({ key }) => key).join()}`
    : fingerprint(value);
}

function changeAt(input: Input, from: Value | undefined, to: Value | undefined): Change {
  return { of: 'input', at: input.path, from, to };
}

function isUnset({ value }: Input): boolean {
  return value.kind === 'literal' && value.value === undefined;
}

/** Two objects of a union whose types differ in nothing that they hold, so that only their members tell them apart. */
function areAlike(shapes: Shapes, before: Value, after: Value): boolean {
  if (before.kind !== 'object' || after.kind !== 'object' || before.shape === after.shape) return false;
  const isFixed = ({ value }: Entry): boolean => shapes[value.slot]!.kind === 'literal';
  const isDeclared = ({ key }: Entry): boolean =>
    (shapes[after.shape] as ObjectShape).members.some(({ name }) => name === key);
  return (
    before.entries.length > 0 &&
    before.entries.every(isDeclared) &&
    ![...before.entries, ...after.entries].some(isFixed)
  );
}

/** A mock that answers otherwise once, and then as before. */
function recovers(before: Value, after: Value): boolean {
  if (before.kind !== 'mock' || after.kind !== 'mock' || before.behaviors.length !== 1 || after.behaviors.length !== 2)
    return false;
  const [[usual], [first, last]] = [before.behaviors, after.behaviors];
  return (
    /^(return|resolve)$/.test(first!.does) && first!.does === usual!.does && fingerprint(last) === fingerprint(usual)
  );
}

/** A mock whose calls expect different things, as the queries of `db.select` do, and that answers each of them. */
function answersBySite(shapes: Shapes, value: Value): boolean {
  if (value.kind !== 'mock' || value.behaviors.length === 0 || !answersDiffer(shapes, value)) return false;
  return value.behaviors.every(({ does }) => does === 'return' || does === 'resolve');
}

class Comparison {
  readonly found: Difference[] = [];

  constructor(private readonly shapes: Shapes) {}

  values(from: Input, to: Input): void {
    const { shapes } = this;
    const [before, after] = [from.value, to.value];
    if (areCopies(before, after)) return;
    if (recovers(before, after)) {
      const { length } = this.found;
      this.values(partsOf(shapes, from)[0]!, partsOf(shapes, to)[0]!);
      if (this.found.length > length) return;
    }
    if (answersBySite(shapes, before) && answersBySite(shapes, after)) return this.answers(from, to);
    if (formOf(shapes, from) !== formOf(shapes, to) && !areAlike(shapes, before, after)) {
      const isSupply =
        before.kind === 'mock' &&
        after.kind === 'mock' &&
        (after.behaviors.length === 0 || (before.behaviors.length === 0 && !after.behaviors.some(isFailure)));
      this.found.push({
        key: to.key,
        change: changeAt(to, before, after),
        isSupply,
        undo: () => to.set(cloneValue(before)),
      });
      return;
    }
    const [old, parts] = [partsOf(shapes, from), partsOf(shapes, to)];
    this.pairs(old, parts, (input, isAdded) => this.entry(before as ObjectValue, after as ObjectValue, input, isAdded));
  }

  /**
   * For a mock with one answer for each call, as `db.query` has. Answers that only one of the two paths asks for count
   * as supplied, and not as a change.
   */
  private answers(from: Input, to: Input): void {
    const [old, parts] = [partsOf(this.shapes, from), partsOf(this.shapes, to)];
    let isOtherPath = old.length !== parts.length;
    for (const part of parts) {
      const at = old.findIndex(({ value }) => value.slot === part.value.slot);
      if (at < 0) isOtherPath = true;
      else this.values({ ...old.splice(at, 1)[0]!, key: part.key }, part);
    }
    const undo = (): void => to.set(cloneValue(from.value));
    if (isOtherPath) this.found.push({ key: to.key, change: changeAt(to, from.value, to.value), isSupply: true, undo });
  }

  /** Compares the inputs that both have, and leaves the others to `alone`. */
  pairs(
    from: Input[],
    to: Input[],
    alone: (input: Input, isAdded: boolean) => Pick<Difference, 'isSupply' | 'undo'>,
  ): void {
    for (const input of to) {
      const other = from.find(({ key }) => key === input.key);
      if (other) this.values(other, input);
      else this.found.push({ key: input.key, change: changeAt(input, undefined, input.value), ...alone(input, true) });
    }
    for (const input of from.filter(({ key }) => !to.some((each) => each.key === key)))
      this.found.push({ key: input.key, change: changeAt(input, input.value, undefined), ...alone(input, false) });
  }

  private entry(
    from: ObjectValue,
    to: ObjectValue,
    input: Input,
    isAdded: boolean,
  ): Pick<Difference, 'isSupply' | 'undo'> {
    const { name: key } = input.path.at(-1) as Link & { by: 'key' };
    const shape = this.shapes[to.shape] as ObjectShape;

    const isChosen =
      isTable(this.shapes, to) ||
      (isAdded ? from : to).absent?.includes(key) ||
      (isOptionalKey(shape, key) && shape.local);
    const undo = (): void => {
      const others = to.absent?.filter((each) => each !== key) ?? [];
      to.entries = isAdded
        ? to.entries.filter((entry) => entry.key !== key)
        : [...to.entries, { key, value: cloneValue(input.value) }];
      to.absent = isAdded && isChosen ? [...others, key] : others;
    };
    return { isSupply: !isChosen, undo };
  }
}

function differencesOfSteps(comparison: Comparison, shapes: Shapes, parent: Scenario, child: Scenario): void {
  const [old, steps] = [keyedSteps(parent), keyedSteps(child)];
  for (const keyed of steps.toReversed()) {
    const { key, step } = keyed;
    const other = old.find((each) => each.key === key);
    const isRetimed = step.kind === 'wait' && other?.step.kind === 'wait' && other.step.ms !== step.ms;
    const undo = (): void =>
      void child.steps.splice(child.steps.indexOf(step), 1, ...(other ? [cloneStep(other.step)] : []));
    if (!other || isRetimed) comparison.found.push({ key, change: { of: 'step', step, isAdded: true }, undo });
    else
      comparison.pairs(argumentsOf(shapes, other), argumentsOf(shapes, keyed), (input, isAdded) => {
        const index = Number(input.key.split('/').at(-1));
        const undoArgument = (): void => {
          if (!isAdded) step.args.push(...other.step.args.slice(step.args.length, index + 1).map(cloneValue));
          else if (index === step.args.length - 1) step.args.pop();
        };
        return { isSupply: isUnset(input), undo: undoArgument };
      });
  }
  for (const [index, { key, step }] of old.entries()) {
    if (steps.some((each) => each.key === key)) continue;
    const undo = (): void => {
      const next = keyedSteps(child).findIndex((each) => old.slice(index).some((later) => later.key === each.key));
      child.steps.splice(next < 0 ? child.steps.length : next, 0, cloneStep(step));
    };
    comparison.found.push({ key, change: { of: 'step', step, isAdded: false }, undo });
  }
}

/** All that sets a scenario apart from another of the same mode. */
export function differences({ shapes, seams }: SubjectFile, parent: Scenario, child: Scenario): Difference[] {
  const comparison = new Comparison(shapes);
  differencesOfSteps(comparison, shapes, parent, child);
  comparison.pairs(stubsOf(parent), stubsOf(child), ({ value }, isAdded) => {
    const stub = (isAdded ? child : parent).stubs.find(({ mock }) => mock === value)!;
    const isChosen = stub.mock.isLastResort || seams.find(({ key }) => key === stub.seam)!.stub === 'ambient';
    const undo = (): void =>
      void (child.stubs = isAdded
        ? child.stubs.filter((each) => each !== stub)
        : [...child.stubs, { ...stub, mock: cloneValue(stub.mock) }]);
    return { isSupply: !isChosen || !isAdded, undo };
  });
  const { found } = comparison;
  for (const name of new Set([...parent.environment, ...child.environment].map((each) => each.name))) {
    const [from, to] = [parent, child].map(({ environment }) => environment.find((each) => each.name === name));
    const undo = (): void =>
      void (child.environment = [...child.environment.filter((each) => each !== to), ...(from ? [from] : [])]);
    if (from?.value !== to?.value)
      found.push({ key: `variable ${name}`, change: { of: 'variable', name, to: to?.value }, undo });
  }
  if (child.random !== parent.random)
    found.push({
      key: 'random',
      change: { of: 'random', to: child.random },
      undo: () => (child.random = parent.random),
    });
  return found;
}

export function changesBetween(file: SubjectFile, parent: Scenario, child: Scenario): Change[] {
  return differences(file, parent, child).flatMap(({ change, isSupply }) => (isSupply ? [] : [change]));
}

/** A copy in which each step and value has the id of its counterpart in `parent`, so that their checks compare. */
export function aligned({ file: { shapes }, maker }: Search, parent: Scenario, scenario: Scenario): Scenario {
  const placesOf = (each: Scenario): [string, number | undefined][] => [
    ...keyedSteps(each).map(({ key, step }): [string, number] => [key, step.id]),
    ...inputsOf(shapes, each).map(({ key, value }): [string, number | undefined] => [key, value.id]),
  ];
  const own = new Map(placesOf(parent));
  const ids = new Map(placesOf(scenario).map(([key, id]) => [id, own.get(key)]));
  const copy = cloneScenario(scenario);
  renumber(
    copy.steps,
    copy.stubs.map(({ mock }) => mock),
    (id) => ids.get(id) ?? maker.newId(),
  );
  return copy;
}

/**
 * The changes within answers that only the parent's path asks for. The baseline lacks those answers, so a comparison
 * with it misses them.
 */
export function changesBeyondBaseline(file: SubjectFile, each: Case): Change[] {
  const baseline = baselineOf(each);
  if (!each.parent || each.parent === baseline) return [];
  const all = differences(file, baseline.scenario, each.scenario);
  const isHidden = ({ key, isSupply }: Difference): boolean =>
    !isSupply &&
    all.some((other) => other.isSupply && key.startsWith(`${other.key}/`)) &&
    !all.some((other) => other.key === key);
  return differences(file, each.parent.scenario, each.scenario)
    .filter(isHidden)
    .map(({ change }) => change);
}

/**
 * Makes the baseline the parent if the case is as near to it: `status: 'paid'` varied to `'cancelled'` is one change
 * from `'open'`.
 */
export function withNearestParent<Varied extends Case>({ file }: Search, each: Varied): Varied {
  const [baseline, { parent, scenario }] = [baselineOf(each), each];
  if (!parent || parent === baseline || changesBeyondBaseline(file, each).length > 0) return each;
  const [own, all] = [parent, baseline].map((other) => changesBetween(file, other.scenario, scenario).length);
  return all! <= own! ? Object.assign(each, { parent: baseline }) : each;
}
