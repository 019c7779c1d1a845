import { ts } from 'ts-morph';
import type { Instances } from '../../model/subject/subject';
import { declarationOf, visitAll } from '../compiler/symbols';

const READS =
  /^(get|has|at|join|map|flatMap|filter|find\w*|includes|indexOf|slice|some|every|reduce|keys|values|entries|concat|trim|split|to[A-Z]\w*|(starts|ends)With)$/;

function startsAtThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword || ('expression' in node && startsAtThis(node.expression as ts.Node));
}

function mayChangeSomething(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment && !ts.isIdentifier(node.left);
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return /\+\+|--/.test(node.getText()) && !ts.isIdentifier(node.operand);
  if (!ts.isCallExpression(node)) return ts.isDeleteExpression(node) || ts.isAwaitExpression(node);
  const callee = node.expression;
  if (!ts.isPropertyAccessExpression(callee) || callee.expression.kind === ts.SyntaxKind.ThisKeyword) return true;
  return (
    !READS.test(callee.name.text) && !/^(Math|Date|Object\.(keys|values|entries)|Array|JSON)\b/.test(callee.getText())
  );
}

/** Whether a method reads its instance and plainly changes nothing, whatever it is called. */
export function onlyReads(method: ts.Symbol): boolean {
  const declaration = declarationOf(method);
  if (!declaration || !ts.isMethodDeclaration(declaration) || !declaration.body) return false;
  let [reads, changes] = [false, false];
  visitAll(declaration.body, (node) => {
    reads ||= ts.isPropertyAccessExpression(node) && startsAtThis(node);
    changes ||= mayChangeSomething(node);
  });
  return reads && !changes;
}

/** The events that a class emits by name, if a test can listen to them with `on`. */
export function eventsOf(type: ts.Type): Instances['events'] {
  const declaration = declarationOf(type.getSymbol());
  const events: NonNullable<Instances['events']> = [];
  if (!declaration || !type.getProperty('on')) return events;
  visitAll(declaration, (node) => {
    const [name] = ts.isCallExpression(node) && node.expression.getText() === 'this.emit' ? node.arguments : [];
    if (name && ts.isStringLiteralLike(name)) events.push({ name: name.text, offset: node.getStart() });
  });
  return events;
}

/** Whether calls may leave something behind in an instance: its code assigns a field outside the constructor, or it holds data. */
export function keepsState(type: ts.Type): boolean {
  const declaration = declarationOf(type.getSymbol());
  if (
    !declaration ||
    !ts.isClassLike(declaration) ||
    declaration.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
  )
    return true;
  let found = false;
  visitAll(declaration, (node) => {
    const isData = ts.isPropertyDeclaration(node) && !/logger$/i.test(node.name.getText());
    const isWritten =
      ts.isPropertyAccessExpression(node) &&
      startsAtThis(node) &&
      !ts.isCallExpression(node.parent) &&
      mayChangeSomething(node.parent) &&
      !ts.isAwaitExpression(node.parent);
    const isFilled =
      ts.isCallExpression(node) &&
      /^this\.[\w#]+\.(push|unshift|splice|pop|shift|set|add|clear)$/.test(node.expression.getText());
    found ||= isData || isWritten || isFilled;
  });
  return found;
}
