import { ts } from 'ts-morph';
import { visitAll } from './symbols';

/** The text that names what a node stores a value in, and that value. */
function storageOf(node: ts.Node): [holder: string, value: ts.Node | undefined] | undefined {
  if (ts.isVariableDeclaration(node)) return [node.name.getText(), node.initializer];
  if (ts.isPropertyDeclaration(node)) return [`this.${node.name.getText()}`, node.initializer];
  return ts.isBinaryExpression(node) ? [node.left.getText(), node.right] : undefined;
}

/** The variables and fields in which a file keeps an instance that it makes, with the name of its class. */
export function instanceHolders(file: ts.SourceFile): Map<string, ts.Expression> {
  const holders = new Map<string, ts.Expression>();
  visitAll(file, (node) => {
    if (!ts.isNewExpression(node)) return;
    const [holder, value] = storageOf(node.parent) ?? [];
    if (value === node) holders.set(holder!, node.expression);
  });
  return holders;
}
