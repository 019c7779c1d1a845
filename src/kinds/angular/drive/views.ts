import type { DomElement } from '../../dom/drive/dom';

/** Where a view, the array in which Angular keeps one instance of a template, has its parts. So since Angular 17. */
const SLOT = { host: 0, type: 1, parent: 3, context: 8 };

/** The slots before this one may also point to containers, but hold no part of the template. */
const FIRST_NODE = 20;

type LiveView = unknown[];

interface Template {
  bindingStartIndex: number;
  expandoStartIndex: number;
}

/** Gives the view that holds an element, and the element's place there. */
export type ContextOf = (element: unknown) => { lView: LiveView | null; nodeIndex: number } | null;

function isView(value: unknown): value is LiveView {
  return Array.isArray(value) && typeof value[SLOT.type] === 'object' && value[SLOT.type] !== null;
}

/** It holds the views of one block, such as `@if` or `@for`. */
function isContainer(value: unknown): value is unknown[] {
  return Array.isArray(value) && value[SLOT.type] === true;
}

/** Reads from Angular's views what the page does not tell: which part of a template made an element, and which parts are shown. */
export class Views {
  private readonly ids = new Map<unknown, number>();

  constructor(private readonly contextOf: ContextOf) {}

  /** Equal for the elements that one tag made for the items of a loop. */
  familyOf(element: DomElement): string | undefined {
    const { lView, nodeIndex } = this.contextOf(element) ?? {};
    const repeats = (view: unknown): boolean => {
      if (!Array.isArray(view)) return false;
      const context = isView(view) ? Object(view[SLOT.context]) : {};
      return ('$implicit' in context && ('$index' in context || 'index' in context)) || repeats(view[SLOT.parent]);
    };
    return lView && repeats(lView) ? `${this.idOf(lView)} ${nodeIndex}` : undefined;
  }

  /** The way that each block of a component's template has gone, and each binding that holds a flag or one of its own `texts`. */
  branchesOf(host: DomElement, texts: readonly string[]): string[] {
    const { lView, nodeIndex = 0 } = this.contextOf(host) ?? {};
    const slot = lView?.[nodeIndex];
    const own = isContainer(slot) ? slot[SLOT.host] : slot;
    return isView(own) ? this.branchesIn(own, texts) : [];
  }

  private branchesIn(view: LiveView, texts: readonly string[]): string[] {
    const { bindingStartIndex, expandoStartIndex } = view[SLOT.type] as Template;
    return view.slice(0, expandoStartIndex).flatMap((part, index) => {
      const place = `${this.idOf(view)} ${index}`;
      if (index >= bindingStartIndex)
        return typeof part === 'boolean' || texts.includes(part as string) ? [`${place} ${String(part)}`] : [];
      if (!isContainer(part) || part[SLOT.parent] !== view || index < FIRST_NODE) return [];
      const inner = part
        .slice(SLOT.context)
        .filter((each): each is LiveView => isView(each) && each[SLOT.parent] === part);
      return [`${place} ${inner.length > 0}`, ...inner.flatMap((each) => this.branchesIn(each, texts))];
    });
  }

  /** By its template's name, which stays the same when TestBed compiles the component again. */
  private idOf(view: LiveView): number {
    const { template } = view[SLOT.type] as { template?: { name: string } };
    if (!this.ids.has(template?.name)) this.ids.set(template?.name, this.ids.size);
    return this.ids.get(template?.name)!;
  }
}
