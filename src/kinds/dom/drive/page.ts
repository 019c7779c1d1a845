import {
  keyOfQuery,
  NAVIGATED,
  STATES,
  type Aspect,
  type Locator,
  type Membership,
  type Query,
  type Sight,
} from '../model/screen';
import { CLICKED, controlOf, isCustomSelect, shownBy, TYPED, useOf, withinReach, type Control } from './controls';
import { domWindow, type DomElement } from './dom';
import { isField, normalized, type Seen } from './elements';
import { factOfSight, type Fact } from './facts';
import { CHOSEN_ITEM, listSightsOf, membershipsOf } from './lists';
import { locatorOf } from './locators';

/** Of like elements that no query tells apart, those past this many are only counted. */
const MOST_ALIKE = 3;
const LONGEST_TEXT = 120;
/** Fields without names are still filled in, up to this many. */
const MOST_FIELDS = 6;
const TOGGLED = /^(checkbox|radio|switch)$/;
/** Roles that say enough by their number. */
const COUNTED = /^(listitem|row|article)$/;
const ANNOUNCING = /^(alert|status)$/;

/** A control that assistive technology can call by no name. */
export interface Unnamed {
  tag: string;
  attributes: Map<string, string | null>;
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

function allElements(): DomElement[] {
  return [...domWindow().document.body.querySelectorAll('*')];
}

/** The page at one moment, as a user finds it. It holds no element, so it serves whenever the page is like this again. */
export class Page {
  readonly facts: Fact[];
  readonly controls: Control[];
  readonly unnamed: Unnamed[] = [];
  /** What the chosen item of each list says. */
  readonly textsOfChosen: string[];
  /** The places of the elements that each query finds, in the order of the document. */
  private readonly matches = new Map<string, number[]>();
  private readonly locators = new Map<string, Locator | undefined>();
  private readonly sights: Sight[] = [];
  private elements = allElements();

  /** With `locates`, it has only what a selector can find too. */
  constructor(
    all: readonly Seen[],
    private readonly locates = false,
  ) {
    const queries = new Map(all.map((seen) => [seen, queriesOf(seen)]));
    const places = new Map(this.elements.map((element, place) => [element, place]));
    for (const [{ element }, own] of queries)
      for (const key of own.map(keyOfQuery))
        this.matches.set(key, [...(this.matches.get(key) ?? []), places.get(element)!]);
    const memberships = membershipsOf(all);
    this.note(...listSightsOf(all, memberships));
    const controls = new Map<Control, DomElement>();
    for (const [seen, own] of queries) {
      const control = seen.isHidden ? undefined : this.take(seen, own, memberships.get(seen));
      if (control) controls.set(control, seen.element);
    }
    this.controls = withinReach(controls);
    this.facts = this.sights.map(factOfSight);
    this.elements = [];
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
    return query.index === undefined && found.length > 1 ? undefined : allElements()[found[query.index ?? 0] ?? -1];
  }

  private located(query: Query): Query | undefined {
    if (!this.locates) return query;
    const key = keyOfQuery({ ...query, index: undefined });
    if (!this.locators.has(key))
      this.locators.set(key, locatorOf(this.matches.get(key)!.map((place) => this.elements[place]!)));
    const locator = this.locators.get(key);
    return locator && { ...query, locator };
  }

  private note(...sights: Sight[]): void {
    for (const sight of sights) {
      const query = 'query' in sight && this.located(sight.query);
      if (query) this.sights.push({ ...sight, query });
    }
  }

  private take(seen: Seen, queries: readonly Query[], member: Membership | undefined): Control | undefined {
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
    if (!query || (query.by === 'Text' && !byText && !use)) return undefined;
    this.note({ of: 'count', query, value: this.countOf(query), member });
    if (byText && byText !== query && !(ANNOUNCING.test(role ?? '') && isSole(query)))
      this.note({ of: 'count', query: byText, value: this.countOf(byText), member });
    const index = isSole(query)
      ? undefined
      : this.matches.get(keyOfQuery(query))!.findIndex((place) => this.elements[place] === element);
    // Of two buttons with one name, that in a dialog is the one within reach.
    const isApart = use === 'click' && element.closest('[role="dialog"]') !== null;
    const mostAlone = use === 'type' ? MOST_FIELDS : 1;
    const most = member || isApart ? MOST_ALIKE : mostAlone;
    if (index && index >= most) return undefined;
    const target = this.located({ ...query, index });
    if (!target) return undefined;
    for (const [aspect, value] of aspectsOf(seen))
      this.sights.push({ of: 'element', query: target, aspect, value, member });
    return use && seen.takesPointer ? controlOf(seen, target, use, member) : undefined;
  }
}
