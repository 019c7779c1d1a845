import type { BlockStatement, Node } from '@babel/types';
import { sitesOf } from '../../instrument/instrument';
import { isUnparsable, parseProgram } from '../../instrument/parse';
import { isFunction } from '../../instrument/site-builder';
import { walk } from '../../instrument/walk';
import { isComponentFile } from '../../model/source-format';

const HEADER = /^(?:\s+|#!.*|\/\*[^]*?\*\/|\/\/.*)*/;
const GENERATED =
  /@generated\b|\bdo not (edit|modify)\b|\b(file|code) (is |was |has been )?(auto(matically)?[- ]?)?generated\b|^\W*auto[- ]?generated\b/im;
const BUILT = /^\/\/# sourceMappingURL=\S+\s*$(?![^])/m;

const MIGRATION = /(^|\/)migrations?\/|[.-]migration\.\w+$/;
const SEED = /(^|\/)(seeds?|seeders?)(\/|\.\w+$)|[.-]seed(er)?\.\w+$/;

function hasStatements(node: Node): boolean {
  return isFunction(node) && 'body' in node && (node.body as Partial<BlockStatement>).body?.length !== 0;
}

/** A function in a decorator is called by a framework, and never by a test. */
function hasFunction(text: string, file: string): boolean {
  let found = false;
  try {
    if (isComponentFile(file)) return sitesOf(text, file).goals.length > 0;
    walk(parseProgram(text, file), ({ node }) => node.type !== 'Decorator' && !(found ||= hasStatements(node)));
  } catch (error) {
    // Generation will say why it cannot be read.
    if (isUnparsable(error)) return true;
    throw error;
  }
  return found;
}

/** Whether a tool wrote this text. Such a file does not count in the coverage either. */
export function isGenerated(text: string): boolean {
  return GENERATED.test(HEADER.exec(text)![0]) || BUILT.test(text);
}

/** Why a text needs no tests, as far as that shows without the compiler. */
export function skipReason(text: string, file: string): string | undefined {
  if (isGenerated(text)) return 'It is generated code.';
  return hasFunction(text, file) ? undefined : 'It has no function or method with code in it.';
}

/** Why a folder run leaves a file out, by its path in the package. Such a script runs once, against a real database. */
export function skipReasonOfPlace(relative: string): string | undefined {
  const what = (MIGRATION.test(relative) && 'a migration') || (SEED.test(relative) && 'a seed script');
  return what ? `It is ${what}. Name the file to get tests for it.` : undefined;
}
