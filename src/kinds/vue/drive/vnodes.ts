import { isObject } from '../../../runtime/reflection';
import type { DomElement } from '../../dom/drive/dom';

/** The flags of a fragment that `v-for` made, with keys or without. */
const LOOP_FLAGS = 128 | 256;
const HANDLERS = { click: /^onClick/, key: /^onKey/ };

interface VNode {
  type: unknown;
  el: DomElement | null;
  patchFlag: number;
  children: unknown;
  component: { subTree: VNode } | null;
  suspense: { activeBranch: VNode | null } | null;
}

/** Vue keeps an element's listeners on it, under a symbol or, before version 3.3, a name. */
export function listens(element: DomElement, to: keyof typeof HANDLERS): boolean {
  const key = Reflect.ownKeys(element).find((each) => String(each).includes('_vei'));
  const listeners = Object.entries(Object(key && Reflect.get(element, key)));
  return listeners.some(([name, listener]) => HANDLERS[to].test(name) && listener !== undefined);
}

function childrenOf({ component, suspense, children }: VNode): VNode[] {
  const inner = component?.subTree ?? suspense?.activeBranch;
  if (inner) return [inner];
  return Array.isArray(children) ? children.filter(isObject).map((child) => child as VNode) : [];
}

/** Tells which elements one piece of a template made for the items of a loop. It holds for one state of the page. */
export class Families {
  /** The elements that a loop made directly, each with its place in the tree. */
  private readonly items = new Map<DomElement, string>();

  constructor(root: object | undefined) {
    if (root) this.visit(root as VNode, '', false);
  }

  of(element: DomElement): string | undefined {
    const place = this.placeOf(element);
    return place && `${element.localName} ${place}`;
  }

  /** The placeholder of a `v-if` keeps the positions within an item alike. */
  private placeOf(element: DomElement): string | undefined {
    const { parentElement: parent } = element;
    const outer = this.items.has(element) || !parent ? undefined : this.placeOf(parent);
    return outer ? `${outer},${[...parent!.childNodes].indexOf(element)}` : this.items.get(element);
  }

  private visit(node: VNode, place: string, isItem: boolean): void {
    const isElement = typeof node.type === 'string';
    if (isElement && isItem && node.el) this.items.set(node.el, place);
    const isLoop = typeof node.type === 'symbol' && node.patchFlag > 0 && (node.patchFlag & LOOP_FLAGS) !== 0;
    for (const [index, child] of childrenOf(node).entries())
      this.visit(child, `${place},${isLoop ? '*' : index}`, isLoop || (isItem && !isElement));
  }
}
