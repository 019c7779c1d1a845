import type { Locator } from '../model/screen';
import { domWindow, type DomElement } from './dom';
import { normalized } from './elements';

/** What says most about an element's purpose comes first. */
const TELLING = [
  'data-testid',
  'data-test',
  'data-cy',
  'role',
  'aria-label',
  'formcontrolname',
  'name',
  'id',
  'placeholder',
  'alt',
  'title',
];
/** Libraries number the ids that they make up, and one that is drawn at random is very short in a test. */
const MADE_UP = /\d|[^\w-]|^.$/;
const SAYS_WHAT_IT_IS = /^(h\d|li|tr|th|option|article|form|nav|table|dialog|img|textarea|select|progress|output)$/;

function byAttribute(element: DomElement, name: string): string[] {
  const value = element.getAttribute(name);
  if (!value || /["\\\n]/.test(value) || (name === 'id' && MADE_UP.test(value))) return [];
  if (name === 'id') return [`#${value}`];
  return [`${/^(data-|role)/.test(name) ? '' : element.localName}[${name}="${value}"]`];
}

function matching(selector: string): DomElement[] {
  return [...domWindow().document.body.querySelectorAll(selector)];
}

function wayTo(elements: readonly DomElement[]): Pick<Locator, 'selector' | 'text' | 'index' | 'among'> | undefined {
  const [first] = elements as [DomElement];
  const { localName: tag } = first;
  const areAll = (found: DomElement[]): boolean =>
    found.length === elements.length && found.every((each) => elements.includes(each));
  const sole = (selectors: string[]): Pick<Locator, 'selector'> | undefined =>
    selectors.map((selector) => ({ selector })).find(({ selector }) => areAll(matching(selector)));
  const text = normalized(first.textContent);
  const isKnownByText = text !== '' && areAll(matching(tag).filter((each) => normalized(each.textContent) === text));
  const classes = (first.getAttribute('class') ?? '').split(/\s+/).filter((name) => /^[a-z][\w-]*$/i.test(name));
  return (
    sole([...TELLING.flatMap((name) => byAttribute(first, name)), ...(SAYS_WHAT_IT_IS.test(tag) ? [tag] : [])]) ??
    (isKnownByText ? { selector: tag, text } : undefined) ??
    sole([...byAttribute(first, 'type'), tag, ...byAttribute(first, 'value'), ...classes.map((name) => `.${name}`)]) ??
    (elements.length === 1
      ? { selector: tag, index: matching(tag).indexOf(first), among: matching(tag).length }
      : undefined)
  );
}

/** Undefined where no selector finds exactly these elements. */
export function locatorOf(elements: readonly DomElement[]): Locator | undefined {
  const [first] = elements as [DomElement];
  const way = wayTo(elements);
  const form = first.localName === 'input' ? first.closest('form') : null;
  const activates =
    /^(checkbox|radio)$/.test(first.type ?? '') ||
    first.closest('label') !== null ||
    (/^(submit|reset)$/.test(first.type ?? '') && first.closest('form') !== null);
  return (
    way && {
      ...way,
      shows: (first.textContent ?? '').trim(),
      ...(activates && { activates }),
      ...(form && { form: wayTo([form])?.selector }),
    }
  );
}
