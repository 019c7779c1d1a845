import type { Clues } from './view';

/** The events that stand for an action in a test without `user-event`, the usual one first. */
export const PLAIN_EVENTS = {
  click: ['click'],
  dblClick: ['dblclick'],
  hover: ['mouseenter', 'mouseover', 'pointerenter'],
  unhover: ['mouseleave', 'mouseout', 'pointerleave'],
  tab: ['blur', 'focusout'],
  press: ['keydown', 'keypress', 'keyup'],
};
const FLAGS: Record<string, string> = { Shift: 'shiftKey', Control: 'ctrlKey', Meta: 'metaKey', Alt: 'altKey' };

/** Those that the file listens for, or else the usual one. */
export function plainEventsOf(does: keyof typeof PLAIN_EVENTS, { handlers, events }: Clues): string[] {
  const heard = [...handlers.map((name) => name.slice('on'.length).toLowerCase()), ...events.map(({ type }) => type)];
  const types = PLAIN_EVENTS[does].filter((type) => heard.includes(type));
  return types.length > 0 ? types : PLAIN_EVENTS[does].slice(0, 1);
}

export function eventClassOf(type: string): string {
  if (type.startsWith('key')) return 'KeyboardEvent';
  return /click$|^(mouse|pointer)/.test(type) ? 'MouseEvent' : 'Event';
}

export function keyOptionsOf(key: string, held: string | undefined): Record<string, string | boolean> {
  return { key, ...(held && { [FLAGS[held]!]: true }) };
}

/** No key event submits a form outside a browser, so a test sends the form's own event. */
export function submitsOn(key: string, { handlers }: Clues): boolean {
  return key === 'Enter' && !handlers.some((name) => name.startsWith('onKey'));
}
