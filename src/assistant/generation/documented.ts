import type { Node } from '@babel/types';
import { isUnparsable, parseProgram } from '../../instrument/parse';
import { walk } from '../../instrument/walk';
import type { Documented } from '../../report/authorship/author-tags';

const DECLARATION = /(Declaration|Method|Property|^ExpressionStatement)$/;
const COMMENTS = /^#!.*|\/\*[^]*?\*\/|\/\/.*/g;
const BLANK_LINE_AT_END = /\n[ \t\r]*\n\s*$/;

function siblingBefore(node: Node, parent: Node, key: string): number {
  const siblings = parent[key as keyof Node] as unknown;
  const previous = Array.isArray(siblings) ? (siblings[siblings.indexOf(node) - 1] as Node | undefined) : undefined;
  return previous?.end ?? (parent.type === 'Program' ? 0 : parent.start!);
}

/** The comments at the top of a file, less one that documents its first declaration alone. */
function headerOf(text: string, first: Node | undefined): string[] {
  const top = /^(?:\s+|#!.*|\/\*[^]*?\*\/|\/\/.*|(['"])use \w+\1;?)*/.exec(text)![0];
  const comments = top.match(COMMENTS) ?? [];
  const documentsFirst =
    first !== undefined &&
    /^(Export(Named|Default)|Class|Function)Declaration$/.test(first.type) &&
    first.start === top.length &&
    !BLANK_LINE_AT_END.test(top) &&
    !/@(file|fileoverview|module|packageDocumentation)\b/.test(comments.at(-1) ?? '');
  return documentsFirst ? comments.slice(0, -1) : comments;
}

/** The file itself, then every declaration in it, outer ones first. Of a text that does not parse, only the file. */
export function documentedIn(text: string, file: string): Documented[] {
  if (!text.includes('@author')) return [];
  const declarations: Documented[] = [];
  let first: Node | undefined;
  try {
    const program = parseProgram(text, file);
    first = program.body[0];
    walk(program, ({ node, parent, key }) => {
      if (!parent || !DECLARATION.test(node.type)) return;
      const before = text.slice(siblingBefore(node, parent.node, key), node.start!);
      const comments = before.match(COMMENTS);
      if (comments) declarations.push({ firstLine: node.loc!.start.line, lastLine: node.loc!.end.line, comments });
    });
  } catch (error) {
    if (!isUnparsable(error)) throw error;
  }
  return [{ firstLine: 1, lastLine: Infinity, comments: headerOf(text, first) }, ...declarations];
}
