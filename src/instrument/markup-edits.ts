import type { Node } from '@babel/types';
import MagicString from 'magic-string';
import { SEARCH_GLOBAL } from '../model/subject/sites';

/** A template sees only its component and a few of the language's globals. `Array` is one, and leads to all others. */
const PROBE_IN_MARKUP = `Array.constructor('return ${SEARCH_GLOBAL}')()`;

/** Edits of a file in which some of the code stands in attributes and between braces, which a probe must not end. */
export class MarkupEdits extends MagicString {
  constructor(
    text: string,
    private readonly inMarkup: readonly Node[],
  ) {
    super(text);
  }

  override appendLeft(index: number, content: string): this {
    return super.appendLeft(index, this.fitted(index, content));
  }

  override appendRight(index: number, content: string): this {
    return super.appendRight(index, this.fitted(index, content));
  }

  override prependLeft(index: number, content: string): this {
    return super.prependLeft(index, this.fitted(index, content));
  }

  private fitted(index: number, content: string): string {
    if (!this.inMarkup.some(({ start, end }) => start! <= index && index <= end!)) return content;
    return content.replaceAll(SEARCH_GLOBAL, PROBE_IN_MARKUP).replace(/[&"'}]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  }
}
