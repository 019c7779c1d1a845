import type { Membership, Query } from '../model/screen';
import { domWindow, type DomElement } from './dom';
import { isField, normalized, type Seen } from './elements';

export const CLICKED = /^(button|link|checkbox|radio|switch|tab|menuitem\w*|option|combobox)$/;
export const TYPED = /^(text|textarea|email|password|search|tel|url|number|date|time)$/;
const DIALOG = 'dialog, [role="dialog"], [role="alertdialog"]';
const MODAL = 'dialog[open], [aria-modal="true"]';
const GIVES_UP = /(^|\.)(cancel|close|back|reset|clear|discard)$/i;
const SENDS = /save|submit|create|confirm|send|update|apply|sign ?(in|up)|log ?in|register|\bok\b/i;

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
  isRequired: boolean;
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

export function isCustomSelect(element: DomElement, role: string | undefined): boolean {
  return role === 'combobox' && !isField(element);
}

/** An empty select may keep its height with a space that has no width. */
export function shownBy({ textContent }: DomElement): string {
  return normalized(textContent).replaceAll('\u200b', '');
}

export function useOf({ element, role, hearsClicks, hearsKeys }: Seen): Control['use'] | undefined {
  if (element.localName === 'select') return 'select';
  if (isField(element) && TYPED.test(element.type ?? '')) return element.hasAttribute('readonly') ? undefined : 'type';
  const isClicked = CLICKED.test(role ?? '') || hearsClicks;
  if (isClicked) return element.localName === 'option' ? undefined : 'click';
  return element.hasAttribute('tabindex') && hearsKeys ? 'press' : undefined;
}

function labelBeside({ parentElement }: DomElement): string {
  const labels = [...(parentElement?.querySelectorAll('label') ?? [])];
  return labels.length === 1 ? normalized(labels[0]!.textContent) : '';
}

function isOn(element: DomElement, role: string | undefined): boolean | undefined {
  if (/^(checkbox|switch)$/.test(role ?? '')) return element.checked ?? element.getAttribute('aria-checked') === 'true';
  return element.hasAttribute('aria-pressed') ? element.getAttribute('aria-pressed') === 'true' : undefined;
}

export function controlOf(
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
    label:
      name || element.getAttribute('name') || element.getAttribute('placeholder') || labelBeside(element) || 'text',
    isEmpty: opens ? shownBy(element) === '' || element.hasAttribute('data-placeholder') : !element.value,
    isOn: isOn(element, role),
    digits:
      element.getAttribute('inputmode') === 'numeric' ? Number(element.getAttribute('maxlength') ?? 2) : undefined,
    isDisabled: isDisabled || element.getAttribute('aria-disabled') === 'true',
    isRequired: element.hasAttribute('required') || element.getAttribute('aria-required') === 'true',
    isInForm: Boolean(element.form ?? element.closest('form')),
    opens,
    text: shownBy(element),
    hasFocus: domWindow().document.activeElement === element,
    hearsKeys,
    member,
    options: options.flatMap(({ value }) => (value && value !== element.value ? [value] : [])),
  };
}

/** A dialog with fields, or a form without a button of the type `submit`, is sent by the button that says so or comes last. */
function markForms(controls: ReadonlyMap<Control, DomElement>): void {
  const groupOf = (element: DomElement): DomElement | null => element.closest(DIALOG) ?? element.closest('form');
  const groups = new Set([...controls].flatMap(([{ use }, element]) => (use === 'type' && groupOf(element)) || []));
  for (const group of groups) {
    const own = [...controls].flatMap(([control, element]) => (groupOf(element) === group ? [control] : []));
    if (own.some(({ type, isInForm }) => type === 'submit' && isInForm)) continue;
    const buttons = own
      .slice(own.findLastIndex(({ use }) => use === 'type'))
      .filter(({ role, member, query }) => role === 'button' && !member && query.name && !GIVES_UP.test(query.name));
    const sender = buttons.find(({ label }) => SENDS.test(label)) ?? buttons.at(-1);
    if (!sender) continue;
    sender.type = 'submit';
    for (const control of own) control.isInForm = control === sender || control.role !== 'button';
  }
}

/** Those that no modal dialog covers, with the forms that they make. A dialog's menus may lie outside it. */
export function withinReach(controls: ReadonlyMap<Control, DomElement>): Control[] {
  markForms(controls);
  const modal = [...controls.values()].findLast((element) => element.closest(MODAL))?.closest(MODAL);
  return [...controls].flatMap(([control, element]) =>
    !modal || modal.contains(element) || /^(option|menuitem)/.test(control.role ?? '') ? [control] : [],
  );
}
