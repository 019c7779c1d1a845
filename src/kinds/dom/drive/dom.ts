/** The little of the DOM that the driver uses. Its own types would put a browser's globals into all our code. */
export interface DomNode {
  nodeType: number;
  textContent: string | null;
}

export interface DomTarget {
  addEventListener(type: string, listener: (event: { error?: unknown; preventDefault(): void }) => void): void;
  removeEventListener(type: string, ...rest: unknown[]): void;
}

export interface DomElement extends DomNode {
  localName: string;
  innerHTML: string;
  children: Iterable<DomElement>;
  childNodes: Iterable<DomNode>;
  labels?: ArrayLike<DomElement> | null;
  type?: string;
  value?: string;
  checked?: boolean;
  form?: DomElement | null;
  parentElement: DomElement | null;
  focus(): void;
  dispatchEvent(event: object): void;
  closest(selector: string): DomElement | null;
  contains(other: DomElement): boolean;
  getAttribute(name: string): string | null;
  getAttributeNames(): string[];
  hasAttribute(name: string): boolean;
  removeAttribute(name: string): void;
  querySelector(selector: string): DomElement | null;
  querySelectorAll(selector: string): Iterable<DomElement>;
}

export interface DomStyle {
  display: string;
  visibility: string;
  pointerEvents: string;
}

export interface DomStorage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  clear(): void;
}

export interface DomWindow extends DomTarget {
  document: DomTarget & {
    body: DomElement;
    activeElement: DomElement | null;
    title: string;
    createElement(tag: string): DomElement;
  };
  Event: new (type: string) => object;
  localStorage: DomStorage;
  sessionStorage: DomStorage;
  getComputedStyle(element: DomElement): DomStyle;
}

export function domWindow(): DomWindow {
  return Reflect.get(globalThis, 'window') as DomWindow;
}
