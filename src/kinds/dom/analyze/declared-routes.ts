import { ts } from 'ts-morph';
import { calledName, makingCallOf } from './syntax';

export const TANSTACK_ROUTER = '@tanstack/react-router';
const MAKES_ROUTE = /^create(Lazy)?(File|Root)?Route(WithContext)?$/;

/** Whether the code declares a route of TanStack Router. */
export function isRoute(code: ts.Node): boolean {
  const making = makingCallOf(code);
  return (
    making !== undefined && MAKES_ROUTE.test(calledName(making)) && code.getSourceFile().text.includes(TANSTACK_ROUTER)
  );
}

/** The name of an option in the call's first argument. */
export function optionOf({ arguments: [options] }: ts.CallExpression, name: string): ts.Node | undefined {
  return options && ts.isObjectLiteralExpression(options)
    ? options.properties.find((each) => each.name?.getText() === name)?.name
    : undefined;
}

/** The text that is written there, or that the option of this name has. */
export function textOf(node: ts.Node | undefined): string | undefined {
  const value = node && ts.isPropertyAssignment(node.parent) ? node.parent.initializer : node;
  return value && ts.isStringLiteralLike(value) ? value.text : undefined;
}

/** The id of a file's route, or the path of one that code declares. */
export function routeIdOf(code: ts.Node): string | undefined {
  const making = makingCallOf(code)!;
  return textOf(ts.isCallExpression(making.expression) ? making.expression.arguments[0] : optionOf(making, 'path'));
}
