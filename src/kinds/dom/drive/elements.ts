import { domWindow, type DomElement, type DomStyle } from './dom';
import type { Toolkit } from './toolkit';

export const TEXT_NODE = 3;
const UNSHOWN = /^(script|style|template)$/;
/** Roles that only group other things, and that no test asks for. */
const STRUCTURAL = /^(legend|presentation|none|generic|document|rowgroup|cell|group|term|definition|paragraph)$/;
const LANDMARKING = ['role', 'aria-label', 'aria-labelledby'];
const FIELD = /^(input|textarea|select)$/;
/** Roles whose name is the text in them. */
export const NAMED_BY_CONTENT =
  /^(button|link|heading|option|tab|menuitem\w*|(column|row)header|checkbox|radio|switch|tooltip)$/;

/** An element of the page, with what a user can tell of it. */
export interface Seen {
  element: DomElement;
  /** None for an element that is hidden from assistive technology, as `getByRole` has it. */
  role: string | undefined;
  name: string;
  /** Its own text, without that of the elements in it, as `getByText` has it. */
  text: string;
  isHidden: boolean;
  takesPointer: boolean;
  isDisabled: boolean;
  /** The name of a field or of an element around it says its text already. */
  isPartOfName: boolean;
  hearsClicks: boolean;
  /** It, or an element around it, has a handler for keys. */
  hearsKeys: boolean;
  /** Equal for the elements that one piece of markup made for the items of a list. */
  family: string | undefined;
}

type Inherited = Pick<Seen, 'isHidden' | 'takesPointer' | 'isDisabled' | 'isPartOfName' | 'hearsKeys'>;

export function normalized(text: string | null): string {
  return (text ?? '').trim().replace(/\s+/g, ' ');
}

export function isField({ localName, type }: DomElement): boolean {
  return FIELD.test(localName) && type !== 'hidden';
}

/** Lists the page's elements with their roles and names, many times faster than Testing Library's queries would. */
export class ElementLister {
  private readonly styles = new Map<string, DomStyle>();

  constructor(private readonly toolkit: Toolkit) {}

  list(): Seen[] {
    const { body } = domWindow().document;
    const takesPointer = this.styleOf(body).pointerEvents !== 'none';
    return this.below(body, {
      isHidden: false,
      takesPointer,
      isDisabled: false,
      isPartOfName: false,
      hearsKeys: false,
    });
  }

  private below(parent: DomElement, around: Inherited): Seen[] {
    return [...parent.children].flatMap((element) => {
      if (UNSHOWN.test(element.localName)) return [];
      const seen = this.describe(element, around);
      const givesName = element.localName === 'label' || NAMED_BY_CONTENT.test(seen.role ?? '');
      const isPartOfName = around.isPartOfName || givesName;
      return [{ ...seen, isPartOfName }, ...this.below(element, { ...seen, isPartOfName })];
    });
  }

  private describe(element: DomElement, around: Inherited): Seen {
    const { display, visibility, pointerEvents } = this.styleOf(element);
    const isHidden =
      around.isHidden ||
      element.hasAttribute('hidden') ||
      element.getAttribute('aria-hidden') === 'true' ||
      display === 'none' ||
      visibility === 'hidden';
    const headsRow =
      element.localName === 'th' && element.getAttribute('scope') === 'row' && !element.hasAttribute('role');
    const own = headsRow ? 'rowheader' : this.toolkit.getRole(element);
    const declared = isHidden ? null : own;
    // A section or a form is a landmark only if it has a name.
    const isUnmarked =
      /^(section|form)$/.test(element.localName) && !LANDMARKING.some((name) => element.hasAttribute(name));
    const role = declared === null || STRUCTURAL.test(declared) || isUnmarked ? undefined : declared;
    const options = {
      getComputedStyle: (each: DomElement) => {
        const style = this.styleOf(each);
        return { getPropertyValue: (name: keyof DomStyle) => style[name] ?? '' };
      },
      computedStyleSupportsPseudoElements: false,
    };
    const isNamed = (role !== undefined && role !== 'row') || (!isHidden && isField(element));
    const texts = [...element.childNodes].filter(({ nodeType }) => nodeType === TEXT_NODE);
    return {
      element,
      role,
      name: isNamed ? this.toolkit.computeAccessibleName(element, options) : '',
      text: normalized(texts.map(({ textContent }) => textContent).join('')),
      isHidden,
      takesPointer: element.getAttribute('style')?.includes('pointer-events')
        ? pointerEvents !== 'none'
        : around.takesPointer,
      isDisabled: around.isDisabled || element.hasAttribute('disabled'),
      isPartOfName: around.isPartOfName,
      hearsClicks: this.toolkit.listens(element, 'click'),
      hearsKeys: around.hearsKeys || this.toolkit.listens(element, 'key'),
      family: this.toolkit.familyOf(element),
    };
  }

  /** Computing a style is what makes a query slow. Tests load no style sheets, so like elements share one. */
  private styleOf(element: DomElement): DomStyle {
    const key = [element.localName, ...['style', 'type', 'hidden', 'open'].map((name) => element.getAttribute(name))];
    const known = this.styles.get(JSON.stringify(key));
    if (known) return known;
    const { display, visibility, pointerEvents } = domWindow().getComputedStyle(element);
    // A value that came from an element around this one would not hold for the next.
    const isOwn = element.getAttribute('style')?.includes('visibility');
    const style = { display, visibility: isOwn ? visibility : 'visible', pointerEvents };
    this.styles.set(JSON.stringify(key), style);
    return style;
  }
}
