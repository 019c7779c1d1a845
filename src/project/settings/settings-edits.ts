import { createScanner, findNodeAtLocation, modify, parseTree, type JSONPath, type Node } from 'jsonc-parser';
import type { TextEdit } from '../../model/location';

export type ListSetting = 'mockableMethods' | 'testedSet' | 'allow' | 'stubs' | 'recommendations.off';

function listIn(text: string, setting: ListSetting): Node | undefined {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  return tree && findNodeAtLocation(tree, setting.split('.'));
}

function insertion(text: string, path: JSONPath, value: unknown): TextEdit[] {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol };
  // As the first key, because a last one would come between the key before it and that key's comment.
  return modify(text, path, value, { formattingOptions, getInsertionIndex: () => 0 }).map((edit) => ({
    start: edit.offset,
    end: edit.offset + edit.length,
    text: text === '' ? edit.content + eol : edit.content,
  }));
}

/** The offset of the comma that follows a node, past any comments. */
function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(node.offset + node.length);
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

/**
 * The edits that add an item to a list in the text of a settings file, which is '' for a new file. Comments stay.
 * `implied` is what the list means while the file leaves it out, such as `['$PACKAGE']`.
 */
export function addToListSetting(text: string, setting: ListSetting, item: string, implied: string[] = []): TextEdit[] {
  const list = listIn(text, setting);
  if (!list?.children) return insertion(text, setting.split('.'), [...new Set([...implied, item])]);
  if (list.children.some((child) => child.value === item)) return [];
  const insert = (offset: number, added: string): TextEdit => ({ start: offset, end: offset, text: added });
  const quoted = JSON.stringify(item);
  const last = list.children.at(-1);
  if (!last) return [insert(list.offset + 1, quoted)];
  const end = last.offset + last.length;
  const lineStart = /\r?\n[ \t]*$/.exec(text.slice(0, last.offset))?.[0];
  const lineEnd = end + text.slice(end).search(/\r?\n|$/);
  const endsItsLine = /^\s*,?\s*(\/\/.*)?$/.test(text.slice(end, lineEnd));
  if (!lineStart || !endsItsLine) return [insert(end, `, ${quoted}`)];
  if (text.slice(end, lineEnd).trimStart().startsWith(',')) return [insert(lineEnd, `${lineStart}${quoted},`)];
  return [insert(end, ','), insert(lineEnd, lineStart + quoted)];
}

/** The edits that take an item out of a list; none if it is not there. See `addToListSetting`. */
export function removeFromListSetting(
  text: string,
  setting: ListSetting,
  item: string,
  implied: string[] = [],
): TextEdit[] {
  const items = listIn(text, setting)?.children;
  if (!items) {
    const kept = implied.filter((other) => other !== item);
    return kept.length === implied.length ? [] : insertion(text, setting.split('.'), kept);
  }
  const index = items.findIndex((child) => child.value === item);
  const node = items[index];
  if (!node) return [];
  const previous = items[index - 1];
  const comma = commaAfter(text, node) ?? (previous && commaAfter(text, previous));
  const before = text.slice(0, node.offset);
  const end = node.offset + node.length;
  // A line comment before the item needs its line break.
  const space = /\/\/.*\s*$/.test(before) ? 0 : before.length - before.trimEnd().length;
  const edits = [{ start: node.offset - space, end, text: '' }];
  if (comma === undefined) return edits;
  const spaceAfter = space === 0 && comma === end && text[comma + 1] === ' ' ? 1 : 0;
  return [...edits, { start: comma, end: comma + 1 + spaceAfter, text: '' }];
}
