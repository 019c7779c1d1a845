import { parse, type ParserPlugin } from '@babel/parser';
import type { File, Node, Program } from '@babel/types';
import { isNestedTooDeeply, isStackOverflow, NestedTooDeeply } from '../model/nesting';
import { forEachChild } from './walk';

function pluginsFor(file: string): ParserPlugin[] {
  const common: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors', 'explicitResourceManagement'];
  if (/\.[cm]?ts$/.test(file)) return [...common, 'typescript'];
  return file.endsWith('.tsx') ? [...common, 'typescript', 'jsx'] : [...common, 'jsx'];
}

/** Parentheses stay in the tree, so that a node's range is always safe to wrap. */
export function parseFile(text: string, file: string): File {
  try {
    const parsed = parse(text, {
      sourceType: 'unambiguous',
      plugins: pluginsFor(file),
      createParenthesizedExpressions: true,
      allowReturnOutsideFunction: true,
      attachComment: false,
      errorRecovery: true,
    });
    if (!isNestedTooDeeply<Node>(parsed.program, forEachChild)) return parsed;
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
  }
  throw new NestedTooDeeply(file);
}

/** Whether parsing failed because of the text. */
export function isUnparsable(error: unknown): boolean {
  return error instanceof SyntaxError || error instanceof NestedTooDeeply;
}

export function parseProgram(text: string, file: string): Program {
  return parseFile(text, file).program;
}
