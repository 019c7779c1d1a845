import type { Membership, Sight } from '../model/screen';
import type { Seen } from './elements';

/** The item that tests change and act on, since code that takes the first or the last instead would pass on those. */
export const CHOSEN_ITEM = 1;
/** The turn of a record that no ordinary list has. */
export const FIRST_UNLISTED = 3;

const ITEM_ROLES = ['listitem', 'row', 'article'];
/** Where a list has no role, these stand for its items if the page has no others. */
const LEADING_ROLES = ['heading', 'link'];
const MOST_ITEMS = 12;
const SHORTEST_NAME = 3;

/** Whether it says that the last item of a list is gone. */
export function isEmptiedList(sight: Sight | undefined): boolean {
  if (sight?.of !== 'count' || sight.value > 0 || !sight.member) return false;
  return sight.query.by === 'Role' && sight.query.name === undefined;
}

export function membershipsOf(all: readonly Seen[]): Map<Seen, Membership> {
  const families = new Map<string, Seen[]>();
  for (const seen of all) {
    const family = seen.isHidden ? undefined : seen.family;
    if (family) families.set(family, [...(families.get(family) ?? []), seen]);
  }
  return new Map(
    [...families].flatMap(([family, members]) =>
      members.map((seen, place) => [seen, { family, place, size: members.length }] as const),
    ),
  );
}

export function listSightsOf(all: readonly Seen[], memberships: ReadonlyMap<Seen, Membership>): Sight[] {
  const withRole = (role: string): Seen[] => all.filter((seen) => seen.role === role);
  const roles = ITEM_ROLES.filter((role) => withRole(role).some((item) => memberships.has(item)));
  const isOneFamily = (items: Seen[]): boolean => memberships.get(items[0]!)?.size === items.length;
  const leading = roles.length > 0 ? undefined : LEADING_ROLES.find((role) => isOneFamily(withRole(role)));
  const counts = LEADING_ROLES.flatMap((role): Sight[] => {
    const items = withRole(role);
    const member = role === leading ? memberships.get(items[0]!) : undefined;
    return items.length > 0 ? [{ of: 'count', query: { by: 'Role', match: role }, value: items.length, member }] : [];
  });
  return [...(leading ? [leading] : roles).flatMap((role) => orderOf(role, withRole(role), all)), ...counts];
}

/** The items in their order, each by its heading or else the first of its texts that no other item has. */
function orderOf(role: string, items: readonly Seen[], all: readonly Seen[]): Sight[] {
  if (items.length > MOST_ITEMS) return [];
  const texts = items.map(({ element }) =>
    all
      .filter((seen) => seen.text !== '' && element.contains(seen.element))
      .flatMap(({ text }) => (element.textContent!.includes(text) ? [text] : [])),
  );
  if (texts.some(({ length }) => length === 0)) return [];
  const isTelling = (text: string): boolean => texts.filter((own) => own.includes(text)).length === 1;
  const headings = items.map(
    ({ element }) => all.find((seen) => seen.role === 'heading' && element.contains(seen.element))?.text,
  );
  const hasHeadings =
    headings.every((each, at) => each && texts[at]!.includes(each)) &&
    (new Set(headings).size > 1 || items.length === 1);
  const nameOf = (own: string[]): string =>
    own.find((text) => isTelling(text) && text.length >= SHORTEST_NAME) ?? own.find(isTelling) ?? own[0]!;
  const value = hasHeadings ? (headings as string[]) : texts.map(nameOf);
  const isWhole = items.every(({ element }, index) => element.textContent === value[index]);
  return [{ of: 'items', query: { by: 'Role', match: role }, value, isWhole }];
}
