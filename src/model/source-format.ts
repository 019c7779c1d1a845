import path from 'node:path';
import { capitalize } from './words/names';

/** A file that holds its code in `<script>` blocks, beside markup. */
export const COMPONENT_EXTENSION = /\.vue$/;

/** A top-level element of a component's file. The offsets are those of its content. */
export interface Block {
  tag: string;
  attributes: ReadonlyMap<string, string>;
  start: number;
  end: number;
}

/** What a parser of TypeScript or JavaScript can take of a source. */
export interface Script {
  /** Each piece of code is at the offset, line and column that it has in the source. */
  text: string;
  /** That of a plain file in the same language, such as `.ts`. */
  ending: string;
}

const ATTRIBUTES = /(?:"[^"]*"|'[^']*'|[^"'>])*/.source;
const COMMENT = /<!--[^]*?-->/.source;

export function isComponentFile(file: string): boolean {
  return COMPONENT_EXTENSION.test(file);
}

/** Only a template holds elements, and so perhaps others of its name. */
function endOf(text: string, tag: string, start: number): number {
  const opening = tag === 'template' ? `${COMMENT}|<template\\b${ATTRIBUTES}>|` : '';
  let depth = 1;
  for (const { 0: found, index } of text.slice(start).matchAll(new RegExp(`${opening}</${tag}\\s*>`, 'g'))) {
    if (found.startsWith('</')) depth--;
    else if (!found.startsWith('<!') && !found.endsWith('/>')) depth++;
    if (depth === 0) return start + index;
  }
  return text.length;
}

export function blocksOf(text: string): Block[] {
  const opening = new RegExp(`${COMMENT}|<([a-z][\\w-]*)(${ATTRIBUTES})>`, 'gi');
  const blocks: Block[] = [];
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const [, tag, written = ''] = found;
    if (tag === undefined || written.endsWith('/')) continue;
    const pairs = [...written.matchAll(/([\w-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g)];
    const attributes = new Map(pairs.map(([, name, ...values]) => [name!, values.find(Boolean) ?? '']));
    const start = opening.lastIndex;
    opening.lastIndex = endOf(text, tag, start);
    blocks.push({ tag, attributes, start, end: opening.lastIndex });
  }
  return blocks;
}

export function scriptBlocksOf(text: string): Block[] {
  return blocksOf(text).filter(({ tag }) => tag === 'script');
}

export function blanked(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}

export function scriptOf(text: string, file: string): Script {
  if (!isComponentFile(file)) return { text, ending: /\.\w+$/.exec(file)?.[0] ?? '' };
  const scripts = scriptBlocksOf(text);
  let code = '';
  // A semicolon in the place of the closing tag keeps the next block from continuing this one.
  for (const { start, end } of scripts) code += `${blanked(text.slice(code.length, start))}${text.slice(start, end)};`;
  const language = scripts.map(({ attributes }) => attributes.get('lang')).find(Boolean) ?? 'js';
  return { text: code + blanked(text.slice(code.length)), ending: `.${language}` };
}

/** `UserCard` for `user-card.vue` and for `user-card/index.vue`. */
export function componentNameOf(file: string): string {
  const { name, dir } = path.parse(file);
  const words = (name === 'index' ? path.basename(dir) : name).split(/[^\p{L}\d]+/u);
  return words
    .map(capitalize)
    .join('')
    .replace(/^(?=\d|$)/, 'Component');
}
