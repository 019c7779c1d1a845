import type { Expected } from '../../../model/scenario';
import { descendants } from '../../../model/value';
import { isLogging } from '../../../model/vocabulary';
import type { Snapshots } from '../../../runtime/explore/snapshot';
import type { World } from '../../../runtime/explore/world';
import { classNameOf, isObject } from '../../../runtime/reflection';
import { factOfCheck, type Fact } from './facts';

const MOST_MEMBERS = 12;
const SMALL_OBJECT = 4;
/** Of the many members of a query's or a mutation's result, those that tell the rest. */
const REQUEST_MEMBERS = ['status', 'data'];

function isEvent(value: unknown): boolean {
  return classNameOf(value)?.endsWith('Event') === true;
}

/** What each mock was told. Of several calls only the last is asserted, as their number follows from keys and renders. */
export function callFacts(world: World, snapshots: Snapshots): Fact[] {
  return [...world.mocks].flatMap(([id, { name, owners, calls }]) => {
    if (/^(use[A-Z]|ref$)/.test(name) || isLogging(owners, name)) return [];
    const last = calls.at(-1);
    const isTold = last !== undefined && !last.some(isEvent);
    const items: Expected[] = isTold
      ? [snapshots.ofSent(last, world)]
      : calls.map(() => ({ kind: 'any', type: 'Array' }));
    const as = isTold && calls.length > 1 ? 'look-up' : undefined;
    return [factOfCheck({ observation: { at: 'calls', of: id, as }, expected: { kind: 'array', items } }, name)];
  });
}

/** A small object of the test's own is described, as that reads better than a variable for it. */
function idIfSmall(value: unknown, world: World): number | undefined {
  const made = world.objects.get(value)?.value;
  return made && descendants([made]).length <= SMALL_OBJECT ? made.id : undefined;
}

/** What a hook returns, member by member. `of` is the id of the step that rendered it. */
export function resultFacts(result: unknown, of: number, world: World, snapshots: Snapshots): Fact[] {
  const isRecord = isObject(result) && typeof result !== 'function' && !classNameOf(result) && !world.ids.has(result);
  const isList = Array.isArray(result) && !result.some((item) => typeof item === 'function');
  const whole = (): Fact[] => [
    factOfCheck({ observation: { at: 'value', of }, expected: snapshots.of(result, world) }, 'the result'),
  ];
  if (!isRecord || isList) return whole();
  const isRequest = 'status' in result && 'failureCount' in result;
  const members = (isRequest ? REQUEST_MEMBERS : Object.keys(result)).flatMap((member) => {
    const value: unknown = Reflect.get(result, member);
    if (typeof value === 'function') return [];
    return [
      factOfCheck(
        { observation: { at: 'member', of, member }, expected: snapshots.of(value, world, idIfSmall(value, world)) },
        member,
      ),
    ];
  });
  return members.length > 0 ? members.slice(0, MOST_MEMBERS) : whole();
}
