import type { Node, Program } from '@babel/types';
import MagicString from 'magic-string';
import { isComponentFile } from '../model/source-format';
import { asComponent, MARKUP } from './component-code';
import { Locals } from './locals';
import { MarkupEdits } from './markup-edits';
import { parseProgram } from './parse';

/** A file that is being probed. Edits go by position in the original text and add no lines. */
export class EditedSource {
  readonly program: Program;
  readonly edits: MagicString;
  private foundLocals?: Locals;

  constructor(
    readonly text: string,
    readonly file: string,
  ) {
    const program = parseProgram(text, file);
    this.program = isComponentFile(file) ? asComponent(program, text, file) : program;
    const markup = this.program.body.filter(({ type }) => type === MARKUP);
    this.edits = markup.length > 0 ? new MarkupEdits(text, markup) : new MagicString(text);
  }

  get locals(): Locals {
    return (this.foundLocals ??= new Locals(this.program));
  }

  textOf(node: Node): string {
    return this.text.slice(node.start!, node.end!);
  }

  /** Of two wraps around the same range, the earlier one ends up outside, which suits a walk that visits parents first. */
  wrap(node: Node, before: string, after: string): void {
    this.edits.appendRight(node.start!, before);
    this.edits.prependLeft(node.end!, after);
  }
}
