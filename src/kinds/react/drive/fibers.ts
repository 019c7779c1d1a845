import type { DomElement } from '../../dom/drive/dom';

/** The keys that `Children.toArray` gives to children which have none. */
const MADE_UP_KEY = /^\.[^$]*$/;
const HANDLERS = { click: ['onClick'], key: ['onKeyDown', 'onKeyUp', 'onKeyPress'] };

interface Fiber {
  key: string | null;
  index: number;
  return: Fiber | null;
}

/** React keeps an element's props and its place in the tree on it. Nothing else tells what listens, or what a list made. */
function keptByReact(element: DomElement, what: 'Props' | 'Fiber'): unknown {
  const key = Object.keys(element).find((each) => each.startsWith(`__react${what}$`));
  return key && Reflect.get(element, key);
}

/** Equal for the elements that one piece of JSX made for the items of a list. */
export function familyOf(element: DomElement): string | undefined {
  const path: (number | '*')[] = [];
  for (let fiber = keptByReact(element, 'Fiber') as Fiber | null | undefined; fiber; fiber = fiber.return)
    path.push(fiber.key === null || MADE_UP_KEY.test(fiber.key) ? fiber.index : '*');
  return path.includes('*') ? `${element.localName} ${path.join()}` : undefined;
}

export function listens(element: DomElement, to: keyof typeof HANDLERS): boolean {
  const props = Object(keptByReact(element, 'Props')) as Record<string, unknown>;
  return HANDLERS[to].some((name) => typeof props[name] === 'function');
}
