import { ts } from 'ts-morph';
import type { ErrorReading } from '../model/subject';
import { withoutCasts } from './casts';
import { visitAll } from './symbols';

const ERROR_NAME = /^(e|ex|err|error|exception|[a-z]\w*Err(or)?)$/;
const OF_EVERY_ERROR = /^(message|stack|constructor|toString)$/;

function isError(expression: ts.Expression): boolean {
  const node = withoutCasts(expression);
  return ts.isIdentifier(node) && ERROR_NAME.test(node.text);
}

function isCalled(node: ts.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

/** A type guard such as `isAxiosError(error)` looks for a flag of its own name, if the type that it proves has one. */
function markAskedBy(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node) || !node.arguments.some(isError)) return undefined;
  const name = node.expression.getText().split('.').at(-1)!;
  const signature = /^is[A-Z]/.test(name) ? checker.getResolvedSignature(node) : undefined;
  return signature && checker.getTypePredicateOfSignature(signature)?.type?.getProperty(name)?.name;
}

/** A caught error has no type, so only the code that reads it says what it may hold. */
export function errorReadingOf(checker: ts.TypeChecker, file: ts.SourceFile): ErrorReading {
  const fields = new Map<string, boolean>();
  const marks = new Set<string>();
  let doubtsClass = false;
  visitAll(file, (node) => {
    const mark = markAskedBy(checker, node);
    if (mark) marks.add(mark);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword)
      doubtsClass ||= isError(node.left) && node.right.getText() === 'Error';
    if (!ts.isPropertyAccessExpression(node) || !isError(node.expression) || OF_EVERY_ERROR.test(node.name.text))
      return;
    if (isCalled(node)) return;
    const isObject = ts.isPropertyAccessExpression(node.parent) && !isCalled(node.parent);
    fields.set(node.name.text, isObject || fields.get(node.name.text) === true);
  });
  return { fields: [...fields].map(([name, isObject]) => ({ name, isObject })), marks: [...marks], doubtsClass };
}
