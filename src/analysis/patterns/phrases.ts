import { ts } from 'ts-morph';
import type { Phrase } from '../../model/subject/diagram-test';
import { dataIn } from './example-results';

const { SyntaxKind } = ts;
const OPENERS = [SyntaxKind.OpenParenToken, SyntaxKind.OpenBraceToken, SyntaxKind.OpenBracketToken];
const CLOSERS = [SyntaxKind.CloseParenToken, SyntaxKind.CloseBraceToken, SyntaxKind.CloseBracketToken];

/** An argument may have its name before it, as in `amount = 5`. */
export function phrase(text: string): Phrase {
  const data = dataIn(text) ?? dataIn(text.replace(/^\s*\w+\s*[=:]/, ''));
  return data ? { text: data.getText(), isData: true } : { text: text.trim(), isData: false };
}

/** The arguments between a message's parentheses. */
export function list(text: string): Phrase[] {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  const parts: string[] = [];
  let [start, depth] = [0, 0];
  for (let token = scanner.scan(); token !== SyntaxKind.EndOfFileToken; token = scanner.scan()) {
    depth += Number(OPENERS.includes(token)) - Number(CLOSERS.includes(token));
    if (token !== SyntaxKind.CommaToken || depth > 0) continue;
    parts.push(text.slice(start, scanner.getTokenStart()));
    start = scanner.getTokenEnd();
  }
  return [...parts, text.slice(start)].filter((part) => !/^\s*(\.\.\.|…)?\s*$/.test(part)).map(phrase);
}
