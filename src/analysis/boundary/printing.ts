import { ts } from 'ts-morph';
import { globalReference, type Reference } from '../../model/test/reference';
import { namesResponse, prints } from '../../model/words/vocabulary';
import type { Use } from './uses';

const WRITES_OUTPUT = /^(console\.(log|info|table|warn|error)|process\.std(out|err)\.write)$/;

/** What to spy on for a call that writes to the terminal in a function that is there to print. Elsewhere that is logging. */
export function outputOf({ node, traced, onLoad }: Use): Reference | undefined {
  const callee = ts.isCallExpression(node) && traced.from === 'global' && !onLoad ? node.expression.getText() : '';
  const isPrinter = (owner: ts.Node): boolean => {
    const named = ts.isVariableDeclaration(owner) || ts.isFunctionDeclaration(owner) || ts.isMethodDeclaration(owner);
    return named && prints(owner.name?.getText() ?? '');
  };
  // A handler named `show` shows through its response.
  const isLogged = (owner: ts.Node): boolean =>
    ts.isCatchClause(owner) ||
    (ts.isFunctionLike(owner) && owner.parameters.some(({ name }) => namesResponse(name.getText())));
  if (!WRITES_OUTPUT.test(callee) || !ts.findAncestor(node, isPrinter) || ts.findAncestor(node, isLogged))
    return undefined;
  const [name, ...path] = callee.split('.');
  return globalReference(name!, ...path);
}
