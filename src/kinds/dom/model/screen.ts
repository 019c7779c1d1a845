import type { Reference } from '../../../model/test/reference';
import type { Expected } from '../../../model/test/scenario';

/** How a test without Testing Library finds the elements that a query does. */
export interface Locator {
  /** A CSS selector. */
  selector: string;
  /** Of those that it matches, only the ones with this text count. */
  text?: string;
  /** Which of them, where nothing else tells, and of how many. */
  index?: number;
  among?: number;
  /** All the text in the element. */
  shows: string;
  /** A click on it does its work only in a document, as on a checkbox or a form's button. */
  activates?: true;
  /** The selector of the form around a field. */
  form?: string;
}

/** How a test finds an element, as one of Testing Library's queries. */
export interface Query {
  by: 'Role' | 'LabelText' | 'PlaceholderText' | 'Text' | 'TestId';
  /** The role, or the text. */
  match: string;
  /** The accessible name that goes with a role. */
  name?: string;
  /** Which one, where several match. */
  index?: number;
  /** Set where the toolkit asks for it. */
  locator?: Locator;
}

export const STATES = [
  'aria-invalid',
  'aria-expanded',
  'aria-pressed',
  'aria-selected',
  'aria-current',
  'aria-sort',
] as const;

export type Aspect = 'text' | 'value' | 'href' | 'src' | 'disabled' | 'checked' | 'focused' | (typeof STATES)[number];

/** An element's place among those that one piece of markup made for the items of a list. */
export interface Membership {
  family: string;
  place: number;
  size: number;
}

export type StorageArea = 'localStorage' | 'sessionStorage';

/** One thing that a user could see, or that has happened around the subject. */
export type Sight =
  /** How many elements the query finds. */
  | { of: 'count'; query: Query; value: number; member?: Membership }
  | { of: 'element'; query: Query; aspect: Aspect; value: string | number | boolean | null; member?: Membership }
  /** A text of each element that the query finds, in order. It `isWhole` where they have no other. */
  | { of: 'items'; query: Query; value: string[]; isWhole: boolean }
  /** An item that the code has written or removed. Where it is JSON, `was` is what it held at first. */
  | { of: 'stored'; area: StorageArea; key: string; value: string | null; parsed?: Expected; was?: Expected }
  /** A part of the address of the router in this variable. It `isElsewhere` if the path has changed. */
  | { of: 'location'; variable: string; part: string; value: string; isAsAtStart: boolean; isElsewhere: boolean }
  /** The address to which the code has sent the whole window, and the member of `location` that it used. */
  | { of: 'departure'; by: 'assign' | 'replace' | 'href'; value: string }
  /** The key, as JSON, of a query that nothing shows and that the client in this variable was told is out of date. */
  | { of: 'stale'; variable: string; value: string }
  /**
   * An entry of a query client's cache that nothing shows, with its key as JSON. Where the test put it
   * there, `input` names what it put, and it `isAsGiven` if it holds that now, even if it `hasChanged` meanwhile.
   */
  | {
      of: 'cached';
      variable: string;
      key: string;
      value: string;
      data: Expected;
      was: Expected;
      input?: string;
      hasChanged: boolean;
      isAsGiven: boolean;
    }
  /** A member of a store's state that an action has changed. `value` stands for `expected`. */
  | { of: 'state'; store: Reference; key: string; value: string; expected: Expected }
  /** Whether anything is rendered at all. */
  | { of: 'content'; value: boolean }
  | { of: 'title'; value: string }
  /** The message of the error that a call of a hook's function has ended in. */
  | { of: 'thrown'; value: string }
  /** How many timers are left after unmounting. */
  | { of: 'timers'; value: number }
  /** A listener that unmounting removed. */
  | { of: 'listener'; target: 'window' | 'document'; value: string };

/** What the page shows, before the address, once the subject has left its route. */
export const NAVIGATED = 'Navigated to ';

export function optionNamed(name: string): Query {
  return { by: 'Role', match: 'option', name };
}

export function keyOfQuery({ by, match, name, index }: Query): string {
  return JSON.stringify([by, match, name, index]);
}

/** The words by which a query finds its element, if it has any. */
export function textOfQuery({ by, match, name }: Query): string | undefined {
  return by === 'Role' || by === 'TestId' ? name || undefined : match;
}

/** The element as a title names it. */
export function nameOfQuery(query: Query): string {
  const text = textOfQuery(query);
  return text === undefined
    ? `the ${query.name === '' ? 'nameless ' : ''}${query.match}`
    : quoted(text.replace(/(?<=\S)\s*\*$/, ''));
}

const LONGEST_QUOTE = 40;

export function quoted(whole: string): string {
  const text = whole.replace(/^"(.+)"$/, '$1');
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).replace(/\s+\S*$/, '')}…` : text}"`;
}
