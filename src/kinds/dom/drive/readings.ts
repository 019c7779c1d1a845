import type { Expected } from '../../../model/test/scenario';
import { descendants, fingerprint } from '../../../model/test/value';
import { isLogging } from '../../../model/words/vocabulary';
import type { Snapshots } from '../../../runtime/explore/snapshot';
import type { World } from '../../../runtime/explore/world';
import { classNameOf, isObject } from '../../../runtime/reflection';
import { factOfCheck, type Fact } from './facts';

const MOST_MEMBERS = 20;
const SMALL_OBJECT = 4;
const DEEPEST = 2;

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
  if (Array.isArray(value) && value.every((item) => !isObject(item))) return world.ids.get(value);
  const made = world.objects.get(value)?.value;
  return made && descendants([made]).length <= SMALL_OBJECT ? made.id : undefined;
}

/** A value with all that is in it, and not by the names of the test's inputs. */
export function contentsOf(value: unknown, world: World, snapshots: Snapshots): Expected {
  return snapshots.of(value, world, undefined, new Set(world.ids.values()));
}

function isRecord(value: unknown, world: World): value is Record<string, unknown> {
  const isList = Array.isArray(value) && !value.some((item) => typeof item === 'function');
  return isObject(value) && typeof value !== 'function' && !classNameOf(value) && !world.ids.has(value) && !isList;
}

/** The members of a query's or a mutation's result that tell the rest. One that is idle has nothing to tell. */
function membersOfRequest(result: Record<string, unknown>): string[] | undefined {
  if (!('status' in result && 'failureCount' in result)) return undefined;
  if (!('mutate' in result)) return ['status', 'data'];
  return result.status === 'idle' ? [] : ['status'];
}

/** What a hook returns, member by member. `of` is the id of the step that rendered it. A member's name has a dot for each level. */
export function resultFacts(result: unknown, of: number, world: World, snapshots: Snapshots): Fact[] {
  const isGroup = (value: Record<string, unknown>): boolean =>
    Object.values(value).some((each) => typeof each === 'function');
  const membersOf = (owner: Record<string, unknown>, path: string[]): Fact[] =>
    (membersOfRequest(owner) ?? Object.keys(owner)).flatMap((key) => {
      const [value, member] = [owner[key], [...path, key].join('.')];
      if (typeof value === 'function' || key.includes('.')) return [];
      if (isRecord(value, world) && isGroup(value) && path.length < DEEPEST) return membersOf(value, [...path, key]);
      const expected = snapshots.of(value, world, idIfSmall(value, world));
      // A new list of the same items is no change.
      const contents = contentsOf(value, world, snapshots);
      const fact = factOfCheck({ observation: { at: 'member', of, member }, expected }, member);
      return [{ ...fact, contents, value: fingerprint(contents) }];
    });
  if (isRecord(result, world) && Object.keys(result).length > 0) return membersOf(result, []).slice(0, MOST_MEMBERS);
  if (typeof result === 'function') return [];
  return [factOfCheck({ observation: { at: 'value', of }, expected: snapshots.of(result, world) }, 'the result')];
}
