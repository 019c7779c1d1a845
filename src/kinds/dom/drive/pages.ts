import { createHash } from 'node:crypto';
import { domWindow } from './dom';
import { ElementLister } from './elements';
import { Page } from './page';
import type { Toolkit } from './toolkit';

/** Libraries count up the ids that they make, from one render to the next. */
const REFERENCES = /(?<= (?:id|for|aria-(?:labelledby|describedby|controls|owns|activedescendant))=")[^"]+/g;

/** Equal for pages that a user could not tell apart. */
function keyOfPage(markup: string): string {
  const { body, activeElement } = domWindow().document;
  const ids = new Map<string, string>();
  const numbered = (id: string): string =>
    /\d/.test(id) ? (ids.get(id) ?? ids.set(id, String(ids.size)).get(id)!) : id;
  const fields = [...body.querySelectorAll('input, textarea, select')].map(({ value, checked }) => [value, checked]);
  const focus = activeElement && activeElement !== body ? [...body.querySelectorAll('*')].indexOf(activeElement) : -1;
  return createHash('sha1')
    .update(markup.replace(REFERENCES, (list) => list.replace(/\S+/g, numbered)))
    .update(JSON.stringify([fields, focus]))
    .digest('base64');
}

/** Reads each page once. Every scenario starts anew, so most of those that a search passes it has seen before. */
export class Pages {
  private readonly known = new Map<string, Page>();
  private readonly lister: ElementLister;

  constructor(private readonly toolkit: Toolkit) {
    this.lister = new ElementLister(toolkit);
  }

  /** `markup` is that of the document's body. */
  current(markup = domWindow().document.body.innerHTML): Page {
    const key = keyOfPage(markup);
    if (!this.known.has(key)) this.known.set(key, new Page(this.lister.list(), this.toolkit.locates));
    return this.known.get(key)!;
  }
}
