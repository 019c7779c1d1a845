import { eventClassOf, keyOptionsOf, PLAIN_EVENTS, plainEventsOf, submitsOn } from '../model/plain-events';
import type { Clues } from '../model/view';
import { domWindow, type DomElement } from './dom';
import type { User } from './toolkit';

/** Sends the events of each action and no others, as a test without `user-event` does. */
export function plainUser(clues: Clues, settle: () => Promise<void>): User {
  const window = domWindow();
  let last: DomElement | undefined;
  const send = async (element: DomElement, types: readonly string[], options = {}): Promise<void> => {
    last = element;
    for (const type of types) {
      const Event = Reflect.get(window, eventClassOf(type)) as new (type: string, options: object) => object;
      element.dispatchEvent(
        new Event(type, { bubbles: !/(enter|leave|blur)$/.test(type), cancelable: true, ...options }),
      );
      await settle();
    }
  };
  const on = (does: keyof typeof PLAIN_EVENTS) => (element: unknown) =>
    send(element as DomElement, plainEventsOf(does, clues));
  const enter = (element: unknown, value: unknown): Promise<void> =>
    send(Object.assign(element as DomElement, { value }), ['input', 'change']);
  const target = (): DomElement => {
    const { activeElement, body } = window.document;
    return activeElement && activeElement !== body ? activeElement : (last ?? body);
  };
  return {
    click: on('click'),
    dblClick: on('dblClick'),
    hover: on('hover'),
    unhover: on('unhover'),
    tab: () => on('tab')(target()),
    type: enter,
    clear: (element) => enter(element, ''),
    selectOptions: enter,
    press(key, held) {
      const form = target().localName === 'input' && submitsOn(key, clues) ? target().closest('form') : null;
      return form ? send(form, ['submit']) : send(target(), plainEventsOf('press', clues), keyOptionsOf(key, held));
    },
  };
}
