import { ts } from 'ts-morph';
import { partsOfRegExp } from '../../model/words/text-patterns';
import { sampleOf } from './pattern-sample';

/** A text such as `'premium'`, which code may compare an input with, unlike a message. */
export function isWord(text: string): boolean {
  return /^\S{1,40}$/.test(text);
}

/** That many matches of a regular expression in the code, and none for any other node. */
export function matchesOf(node: ts.Node, count: number): string[] {
  if (!ts.isRegularExpressionLiteral(node)) return [];
  const { source, flags } = partsOfRegExp(node.text);
  return Array.from({ length: count }, (_, index) => sampleOf(new RegExp(source, flags), index + 1));
}
