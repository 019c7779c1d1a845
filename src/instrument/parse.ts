import { parse, type ParserPlugin } from '@babel/parser';
import type { File, Node, Program } from '@babel/types';
import { isNestedTooDeeply, isStackOverflow, NestedTooDeeply } from '../model/nesting';
import { scriptOf } from '../model/source-format';
import { forEachChild } from './walk';

function pluginsFor(ending: string): ParserPlugin[] {
  const common: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors', 'explicitResourceManagement'];
  if (/\.[cm]?ts$/.test(ending)) return [...common, 'typescript'];
  return ending === '.tsx' ? [...common, 'typescript', 'jsx'] : [...common, 'jsx'];
}

/** Parentheses stay in the tree, so that a node's range is always safe to wrap. */
export function parseFile(source: string, file: string): File {
  const { text, ending } = scriptOf(source, file);
  try {
    const parsed = parse(text, {
      sourceType: 'unambiguous',
      plugins: pluginsFor(ending),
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
