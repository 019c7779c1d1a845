import { types } from 'node:util';
import type { Primitive, Shapes } from '../../model/subject/shape';
import { placeOf, type Change, type Condition, type InputPath } from '../../model/test/change';
import type { Scenario } from '../../model/test/scenario';
import { fingerprint, sizeOf, type Value } from '../../model/test/value';
import { PINNED_NOW } from '../../model/words/samples';
import type { Hint } from '../../runtime/explore/hints';
import { isObject } from '../../runtime/reflection';
import type { Case } from '../case';
import type { Search } from '../search';
import { inputsOf, primitiveOf, type Input } from '../values/inputs';
import { changesBetween } from './differences';

const RELATIONS: Record<string, Condition['relation']> = {
  startsWith: 'start',
  endsWith: 'end',
  includes: 'part',
  indexOf: 'part',
};

/** What a hint says of an input that it saw, with the operand still as the code had it. */
function factOf(
  shapes: Shapes,
  value: Value,
  { seen, wanted, as, operator = '' }: Hint,
): Omit<Condition, 'operand'> | undefined {
  const amount = (each: unknown): unknown => (types.isDate(each) ? each.getTime() : each);
  const held = primitiveOf(shapes, value)?.value;
  const isOwn =
    held !== undefined && (amount(seen) === held || (typeof held === 'string' && amount(seen) === Date.parse(held)));
  // In `count > 2`, a member of an enum that happens to be 2 is not what was compared.
  if (/^[<>]/.test(operator) && value.kind === 'reference') return undefined;
  if (
    /^[<>]/.test(operator) &&
    typeof amount(seen) === 'number' &&
    (isOwn || (seen === sizeOf(value) && wanted !== 0))
  ) {
    const relation = (['below', 'at', 'above'] as const)[Math.sign(Number(seen) - Number(wanted)) + 1];
    const isNext = Math.abs(Number(seen) - Number(wanted)) === 1;
    return relation && { of: isOwn ? 'value' : 'length', relation, holds: true, isNext };
  }
  if (!isOwn || typeof held === 'boolean') return undefined;
  if (/^[=!]=/.test(operator)) return { of: 'value', relation: 'equal', holds: seen === wanted };
  if (typeof seen !== 'string') return undefined;
  if (as === 'pattern' && /^(test|exec|match)$/.test(operator))
    return { of: 'value', relation: 'pattern', holds: seen.search(wanted as RegExp) >= 0 };
  const relation = as === 'part' ? RELATIONS[operator] : undefined;
  return (
    relation && {
      of: 'value',
      relation,
      holds: seen[operator === 'indexOf' ? 'includes' : (operator as 'includes')](String(wanted)),
    }
  );
}

/** An argument that no longer is what an earlier call was given, as a key that was never stored. */
function againstEarlier(
  shapes: Shapes,
  scenario: Scenario,
  at: InputPath,
  from: Value | undefined,
  to: Value,
): Condition | undefined {
  const isOf = (path: InputPath, role: string): boolean => path[0]!.by === 'argument' && path[0]!.of === role;
  const isIt = ({ path, value }: Input): boolean =>
    isOf(path, 'earlier') && placeOf(path) === placeOf(at) && fingerprint(value) === fingerprint(from);
  const earlier = isOf(at, 'action') && to.kind === 'literal' && to.value && inputsOf(shapes, scenario).find(isIt);
  return earlier ? { of: 'value', relation: 'equal', holds: false, operand: { input: earlier.path } } : undefined;
}

/** The test that the code made of a changed input, and that came out otherwise than in the parent. */
function conditionOn(
  { file: { shapes, literals }, sites: { goals } }: Search,
  { scenario, execution, parent }: Case,
  { from, to, at }: Change & { of: 'input' },
): Condition | undefined {
  if (!to || (to.kind === 'literal' && to.value === '')) return undefined;
  const factsIn = (
    hints: readonly Hint[],
    value: Value | undefined,
  ): { hint: Hint; fact: Omit<Condition, 'operand'> }[] =>
    hints.flatMap((hint) => {
      const fact = value && !goals[hint.origin?.site.goals[0] ?? -1]?.inLoopHead && factOf(shapes, value, hint);
      const isOfLength = hint.origin?.site.measuresLength && literals.includes(hint.wanted as Primitive);
      return fact && (fact.of === 'value' || isOfLength) ? [{ hint, fact }] : [];
    });
  const old = factsIn(parent!.execution.hints, from);
  const changed = factsIn(execution.hints, to).flatMap((each) => {
    const before = old.find(
      ({ hint }) => hint.origin?.site === each.hint.origin?.site && String(hint.wanted) === String(each.hint.wanted),
    );
    return before && fingerprint(before.fact) === fingerprint(each.fact)
      ? []
      : [{ ...each, isTurned: before !== undefined }];
  });
  const weight = ({ fact, isTurned }: (typeof changed)[number]): number =>
    2 * Number(fact.relation === 'at') +
    2 * Number(fact.holds) +
    Number(fact.isNext ?? isTurned) +
    Number(fact.isNext !== undefined);
  // Of two limits, the one that the code came to last has decided.
  const [best] = changed
    .filter(({ fact, isTurned }) => isTurned || fact.holds)
    .toReversed()
    .toSorted((a, b) => weight(b) - weight(a));
  // A text that differs in more than this one respect is best told by itself.
  const isRewritten =
    typeof best?.hint.seen === 'string' &&
    best.fact.of === 'value' &&
    changed.length > 1 &&
    best.fact.relation !== 'equal';
  if (!best || isRewritten) return againstEarlier(shapes, scenario, at, from, to);
  const wanted = types.isDate(best.hint.wanted) ? best.hint.wanted.getTime() : best.hint.wanted;
  const isOperand = ({ value, path }: Input): boolean =>
    primitiveOf(shapes, value)?.value === wanted && fingerprint(path) !== fingerprint(at);
  const other = literals.includes(wanted as Primitive) ? undefined : inputsOf(shapes, scenario).find(isOperand);
  if (other) return { ...best.fact, operand: { input: other.path } };
  const isComputed = typeof wanted === 'number' && wanted < PINNED_NOW / 2 && !literals.includes(wanted);
  // A limit that the source does not spell out would puzzle a reader, who is better told the value.
  if (isComputed && best.fact.relation !== 'at') return undefined;
  return {
    ...best.fact,
    operand: wanted === PINNED_NOW ? 'now' : { value: isObject(wanted) ? String(wanted) : (wanted as Primitive) },
  };
}

/** How a case differs from its parent, with what the code made of each changed input. */
export function changesOf(search: Search, each: Case): Change[] {
  if (!each.parent) return [];
  const itemAround = (at: InputPath): Value | undefined => {
    const way = fingerprint(at.slice(0, at.findLastIndex(({ by }) => by === 'item') + 1));
    return way === '[]'
      ? undefined
      : inputsOf(search.file.shapes, each.parent!.scenario).find(({ path }) => fingerprint(path) === way)?.value;
  };
  return changesBetween(search.file, each.parent.scenario, each.scenario).map((change) =>
    change.of === 'input'
      ? { ...change, condition: conditionOn(search, each, change), item: itemAround(change.at) }
      : change,
  );
}

/** How a case's parent differs from the baseline, less what the case itself changes again. */
export function contextOf(search: Search, each: Case): Change[] {
  const isReplaced = (change: Change, later: readonly Change[]): boolean =>
    later.some((other) => {
      if (change.of === 'step' && other.of === 'step') return change.step.id === other.step.id;
      if (change.of !== 'input' || other.of !== 'input')
        return change.of === other.of && fingerprint({ ...change, to: 0 }) === fingerprint({ ...other, to: 0 });
      return `${placeOf(change.at)}/`.startsWith(`${placeOf(other.at)}/`);
    });
  const lineOf = ({ parent }: Case): Change[] => {
    const own = parent ? changesOf(search, parent) : [];
    return parent ? [...lineOf(parent).filter((change) => !isReplaced(change, own)), ...own] : [];
  };
  const own = changesOf(search, each);
  const inputs = inputsOf(search.file.shapes, each.scenario);
  // A failure is told by its error's fields, which a later change may have altered.
  const asItIsNow = (change: Change): Change => {
    if (change.of !== 'input' || (change.to?.kind !== 'mock' && change.to?.kind !== 'call')) return change;
    const now = inputs.find(({ path }) => placeOf(path) === placeOf(change.at))?.value;
    return now?.kind === change.to.kind ? { ...change, to: now } : change;
  };
  return lineOf(each)
    .filter((change) => !isReplaced(change, own))
    .map(asItIsNow);
}
