import path from 'node:path';
import type { ts } from 'ts-morph';
import { propertyOf, textOf } from '../../../analysis/syntax/expressions';
import { capitalize, wordsOf } from '../../../model/words/names';
import { readTextFileIfExists } from '../../../project/files/text-file';
import type { Clues } from '../../dom/model/view';

/** Interpolations, the values of bindings, and the heads of blocks. */
const EXPRESSION = /\{\{([^]*?)\}\}|[\])]="([^"]*)"|\*\w+="([^"]*)"|@(?:else if|if|for|switch|case|let)\b([^{;]*)/g;
const MARKUP = /<!--[^]*?-->|<(?:"[^"]*"|[^>])*>|\{\{[^]*?\}\}|@[a-z][^{]*\{|\}/;
const EVENTS: Record<string, string> = {
  ngSubmit: 'Submit',
  dblclick: 'DoubleClick',
  mouseenter: 'MouseEnter',
  mouseover: 'MouseOver',
};
const ROLES: [RegExp, string[]][] = [
  [/<button\b/, ['button']],
  [/<(input|textarea)\b/, ['textbox', 'spinbutton', 'searchbox', 'checkbox', 'radio']],
  [/<(mat-)?select\b/, ['combobox']],
];

/** The template that a component's metadata holds or names. */
export function templateOf(checker: ts.TypeChecker, metadata: ts.Node | undefined): string {
  const [inline, url] = ['template', 'templateUrl'].map((key) => {
    const value = propertyOf(metadata, key);
    return value && textOf(checker, value);
  });
  if (url === undefined) return inline ?? '';
  return readTextFileIfExists(path.resolve(path.dirname(metadata!.getSourceFile().fileName), url))?.text ?? '';
}

function allOf(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match.slice(1).find((part) => part !== undefined) ?? match[0]);
}

export function namesInTemplate(template: string): string[] {
  return [
    ...new Set(allOf(template, EXPRESSION).flatMap((code) => allOf(code.replace(/'[^']*'/g, ''), /[A-Za-z_$][\w$]*/g))),
  ];
}

/** What the class's clues become with those of its template. */
export function withTemplate(clues: Clues, template: string): Clues {
  const names = namesInTemplate(template);
  const quoted = allOf(template, EXPRESSION).flatMap((code) => allOf(code, /'([^']*)'/g));
  const written = [
    ...template.split(MARKUP),
    ...allOf(template, /\s(?:placeholder|aria-label|title|alt|value)="([^"{]*)"/g),
  ];
  const events = allOf(template, /\s\((\w+)[\w.:]*\)=/g);
  const keys = allOf(template, /\(key(?:up|down|press)\.(?:\w+\.)*(\w+)\)/g).map((key) =>
    wordsOf(key.replace(/^arrow/i, 'arrow '))
      .map(capitalize)
      .join(''),
  );
  const plus = (own: readonly string[], more: readonly string[]): string[] =>
    [...new Set([...own, ...more])].filter(Boolean);
  return {
    ...clues,
    words: plus(clues.words, names),
    tested: plus(clues.tested, names),
    texts: plus(
      clues.texts,
      [...written, ...quoted].map((text) => text.trim().replace(/\s+/g, ' ')),
    ),
    roles: plus(
      allOf(template, /\srole="(\w+)"/g),
      ROLES.flatMap(([tag, roles]) => (tag.test(template) ? roles : [])),
    ),
    handlers: plus(
      [],
      events.map((event) => `on${new Map(Object.entries(EVENTS)).get(event) ?? capitalize(event)}`),
    ),
    handlesLinks: /<a\b(?:"[^"]*"|[^>])*\(click\)/.test(template),
    keys: plus(clues.keys, keys),
  };
}
