import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { functionOf, returnedBy, sourceOf } from '../../../analysis/syntax/expressions';
import type { Subject } from '../../../model/subject/subject';

const DEEPEST = 3;

/** The function in a handler's place, also inside a wrapper such as `asyncHandler(…)`, `bind` or a middleware factory. */
export function handlerFunction(
  checker: ts.TypeChecker,
  expression: ts.Node,
  depth = 0,
): ts.FunctionLikeDeclaration | undefined {
  const node = sourceOf(checker, expression);
  if (!ts.isCallExpression(node) || depth > DEEPEST) return functionOf(node);
  const callee = node.expression;
  const factory = functionOf(sourceOf(checker, callee));
  const returned = factory && returnedBy(factory);
  const isBound = ts.isPropertyAccessExpression(callee) && callee.name.text === 'bind';
  const candidates = isBound ? [callee.expression] : [...node.arguments, ...(returned ? [returned] : [])];
  return candidates.map((each) => handlerFunction(checker, each, depth + 1)).find(Boolean);
}

/** The functions behind a route's middleware and handler. Tells the builder how those of other files use their values. */
export function handlerFunctions(builder: ShapeBuilder, handlers: readonly ts.Node[]): ts.FunctionLikeDeclaration[] {
  const functions = handlers
    .flatMap((each) => handlerFunction(builder.checker, each) ?? [])
    // One with a fourth parameter handles errors, and takes no request first.
    .filter(({ parameters }) => parameters.length > 0 && parameters.length <= 3);
  for (const each of functions) if (each.getSourceFile() !== builder.file) builder.usage.collect(each);
  return functions;
}

/** Leaves out the exported functions that serve as handlers or middleware, which are then tested through their routes. */
export function withoutHandlers(
  subjects: readonly Subject[],
  file: ts.SourceFile,
  handlers: readonly ts.Node[],
): Subject[] {
  const starts = handlers.filter((each) => each.getSourceFile() === file).map((each) => each.getStart());
  const isHandler = ({ kind, instances, callables, range: [from, to] }: Subject): boolean =>
    !kind && !instances && callables.length === 1 && starts.some((start) => from <= start && start < to);
  return subjects.filter((subject) => !isHandler(subject));
}
