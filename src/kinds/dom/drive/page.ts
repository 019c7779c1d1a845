import { keyOfQuery, NAVIGATED, STATES, type Aspect, type Membership, type Query, type Sight } from '../model/screen';
import { domWindow, type DomElement } from './dom';
import { isField, normalized, type Seen } from './elements';
import { CHOSEN_ITEM, listSightsOf, membershipsOf } from './lists';
import { locatorOf } from './locators';

/** Of like elements that no query tells apart, those past this many are only counted. */
const MOST_ALIKE = 3;
const LONGEST_TEXT = 120;
const CLICKED = /^(button|link|checkbox|radio|switch|tab|menuitem\w*|option|combobox)$/;
const TOGGLED = /^(checkbox|radio|switch)$/;
const TYPED = /^(text|textarea|email|password|search|tel|url|number|date|time)$/;
/** Roles that say enough by their number. */
const COUNTED = /^(listitem|row|article)$/;
const ANNOUNCING = /^(alert|status)$/;

/** Something on the page that a user can act on. */
export interface Control {
  query: Query;
  use: 'click' | 'type' | 'select' | 'press';
  role: string | undefined;
  /** The `type` of an input or a button. */
  type: string | undefined;
  /** What it is called, or else its `name` attribute. */
  label: string;
  isEmpty: boolean;
  /** How many digits a field of text asks for, if it asks for digits. */
  digits: number | undefined;
  /** Of a checkbox, a switch or a button that stays pressed. */
  isOn: boolean | undefined;
  isDisabled: boolean;
  isInForm: boolean;
  hasFocus: boolean;
  /** It, or an element around it, has a handler for keys. */
  hearsKeys: boolean;
  member: Membership | undefined;
  /** It is a select of a component library, whose options show only after a click. */
  opens: boolean;
  text: string;
  /** The options of a native select that are not selected. */
  options: string[];
}

/** A control that assistive technology can call by no name. */
export interface Unnamed {
  tag: string;
  attributes: Map<string, string | null>;
}

function isCustomSelect(element: DomElement, role: string | undefined): boolean {
  return role === 'combobox' && !isField(element);
}

/** An empty select may keep its height with a space that has no width. */
function shownBy({ textContent }: DomElement): string {
  return normalized(textContent).replaceAll('\u200b', '');
}

function useOf({ element, role, hearsClicks, hearsKeys }: Seen): Control['use'] | undefined {
  if (element.localName === 'select') return 'select';
  if (isField(element) && TYPED.test(element.type ?? '')) return element.hasAttribute('readonly') ? undefined : 'type';
  const isClicked = CLICKED.test(role ?? '') || hearsClicks;
  if (isClicked) return element.localName === 'option' ? undefined : 'click';
  return element.hasAttribute('tabindex') && hearsKeys ? 'press' : undefined;
}

/** Every query that finds the element, in the order of Testing Library's guide. */
function queriesOf({ element, role, name, text }: Seen): Query[] {
  const by = (kind: Query['by'], match: string | null | undefined): Query[] => (match ? [{ by: kind, match }] : []);
  return [
    ...(role && name ? [{ by: 'Role', match: role, name } as const] : []),
    ...(isField(element) ? by('LabelText', name) : []),
    ...by('PlaceholderText', normalized(element.getAttribute('placeholder'))),
    ...by('Role', role),
    ...by('Text', text),
    ...(role === 'button' && !name ? [{ by: 'Role', match: role, name } as const] : []),
    ...by('TestId', element.getAttribute('data-testid')),
  ];
}

function aspectsOf({ element, role, isDisabled }: Seen): [Aspect, string | number | boolean | null][] {
  const { type, value = '' } = element;
  const aspects: [Aspect, string | number | boolean | null][] = [];
  // The texts of a whole card would run together.
  const isCard = (): boolean =>
    [...element.querySelectorAll('button')].some(({ textContent }) => normalized(textContent).length > 1);
  if (ANNOUNCING.test(role ?? '') && !isCard()) aspects.push(['text', normalized(element.textContent)]);
  if (isCustomSelect(element, role)) aspects.push(['text', shownBy(element)]);
  if (role === 'img' && /^(?!data:)./.test(element.getAttribute('src') ?? ''))
    aspects.push(['src', element.getAttribute('src')]);
  if (role === 'link') aspects.push(['href', element.getAttribute('href')]);
  if (isField(element) || element.localName === 'button') aspects.push(['disabled', isDisabled]);
  if (TOGGLED.test(role ?? ''))
    aspects.push(['checked', element.checked ?? element.getAttribute('aria-checked') === 'true']);
  else if (type === 'number') aspects.push(['value', value === '' ? null : Number(value)]);
  else if (isField(element) && (TYPED.test(type ?? '') || type === 'select-one')) aspects.push(['value', value]);
  if (isField(element) || CLICKED.test(role ?? ''))
    aspects.push(['focused', domWindow().document.activeElement === element]);
  for (const state of STATES) if (element.hasAttribute(state)) aspects.push([state, element.getAttribute(state)]);
  return aspects;
}

/** The page at one moment, as a user finds it. */
export class Page {
  readonly sights: Sight[] = [];
  readonly controls: Control[] = [];
  readonly unnamed: Unnamed[] = [];
  /** What the chosen item of each list says. */
  readonly textsOfChosen: string[];
  private readonly matches = new Map<string, DomElement[]>();

  /** With `locates`, it has only what a selector can find too. */
  constructor(
    all: readonly Seen[],
    private readonly locates = false,
  ) {
    const queries = new Map(all.map((seen) => [seen, queriesOf(seen)]));
    for (const [{ element }, own] of queries)
      for (const key of own.map(keyOfQuery)) this.matches.set(key, [...(this.matches.get(key) ?? []), element]);
    const memberships = membershipsOf(all);
    this.note(...listSightsOf(all, memberships));
    for (const [seen, own] of queries) if (!seen.isHidden) this.take(seen, own, memberships.get(seen));
    this.textsOfChosen = all.filter((seen) => memberships.get(seen)?.place === CHOSEN_ITEM).map(({ text }) => text);
  }

  get size(): number {
    return this.matches.size;
  }

  countOf(query: Query): number {
    return this.matches.get(keyOfQuery({ ...query, index: undefined }))?.length ?? 0;
  }

  /** Undefined where the query would fail in a test: without a match, or with several and no index. */
  find(query: Query): DomElement | undefined {
    const found = this.matches.get(keyOfQuery({ ...query, index: undefined })) ?? [];
    return query.index === undefined && found.length > 1 ? undefined : found[query.index ?? 0];
  }

  private located(query: Query): Query | undefined {
    if (!this.locates) return query;
    const locator = locatorOf(this.matches.get(keyOfQuery({ ...query, index: undefined }))!);
    return locator && { ...query, locator };
  }

  private note(...sights: Sight[]): void {
    for (const sight of sights) {
      const query = 'query' in sight && this.located(sight.query);
      if (query) this.sights.push({ ...sight, query });
    }
  }

  private take(seen: Seen, queries: readonly Query[], member: Membership | undefined): void {
    const { element, role, name } = seen;
    const use = useOf(seen);
    if (use && use !== 'press' && name === '' && (role || isField(element))) {
      const attributes = new Map(element.getAttributeNames().map((each) => [each, element.getAttribute(each)]));
      this.unnamed.push({ tag: element.localName, attributes });
    }
    const usable = queries.filter(
      ({ name: said, match }) => (said ?? match).length <= LONGEST_TEXT || match.startsWith(NAVIGATED),
    );
    const isSole = (query: Query): boolean => this.countOf(query) === 1;
    const byText = seen.isPartOfName || isField(element) ? undefined : usable.find(({ by }) => by === 'Text');
    const isKnownByText = !role || (name === '' && !use && !COUNTED.test(role) && !ANNOUNCING.test(role));
    const preferred = isKnownByText && byText ? byText : usable[0];
    const isBare = preferred?.by === 'Role' && preferred.name === undefined && !COUNTED.test(role!);
    const query = isBare ? (usable.find(isSole) ?? preferred) : preferred;
    if (!query || (query.by === 'Text' && !byText && !use)) return;
    this.note({ of: 'count', query, value: this.countOf(query), member });
    if (byText && byText !== query && !(ANNOUNCING.test(role ?? '') && isSole(query)))
      this.note({ of: 'count', query: byText, value: this.countOf(byText), member });
    const index = isSole(query) ? undefined : this.matches.get(keyOfQuery(query))!.indexOf(element);
    if (index && (!member || index >= MOST_ALIKE)) return;
    const target = this.located({ ...query, index });
    if (!target) return;
    for (const [aspect, value] of aspectsOf(seen))
      this.sights.push({ of: 'element', query: target, aspect, value, member });
    if (use && seen.takesPointer) this.controls.push(controlOf(seen, target, use, member));
  }
}

function isOn(element: DomElement, role: string | undefined): boolean | undefined {
  if (/^(checkbox|switch)$/.test(role ?? '')) return element.checked ?? element.getAttribute('aria-checked') === 'true';
  return element.hasAttribute('aria-pressed') ? element.getAttribute('aria-pressed') === 'true' : undefined;
}

function controlOf(
  { element, role, name, isDisabled, hearsKeys }: Seen,
  query: Query,
  use: Control['use'],
  member: Membership | undefined,
): Control {
  const opens = isCustomSelect(element, role);
  const options = use === 'select' ? [...element.querySelectorAll('option:not([disabled])')] : [];
  return {
    query,
    use,
    role,
    type: element.type,
    label: name || element.getAttribute('name') || element.getAttribute('placeholder') || 'text',
    isEmpty: opens ? shownBy(element) === '' || element.hasAttribute('data-placeholder') : !element.value,
    isOn: isOn(element, role),
    digits:
      element.getAttribute('inputmode') === 'numeric' ? Number(element.getAttribute('maxlength') ?? 2) : undefined,
    isDisabled: isDisabled || element.getAttribute('aria-disabled') === 'true',
    isInForm: Boolean(element.form ?? element.closest('form')),
    opens,
    text: shownBy(element),
    hasFocus: domWindow().document.activeElement === element,
    hearsKeys,
    member,
    options: options.flatMap(({ value }) => (value && value !== element.value ? [value] : [])),
  };
}
