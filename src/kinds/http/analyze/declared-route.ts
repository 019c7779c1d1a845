import { ts } from 'ts-morph';
import { sampleOf } from '../../../analysis/samples/pattern-sample';
import { sourceOf, textOf } from '../../../analysis/syntax/expressions';
import { partsOfRegExp } from '../../../model/words/text-patterns';
import { BRACKETS, hasBrackets, joinPaths, parseRoute, type RouteNode, type RouteSyntax } from '../model/route-pattern';
import { variantsOf, type Variant } from '../model/route-variants';

/** A path as written. With `expression`, `text` is only the prefix before it. */
export interface RoutePath {
  text: string;
  expression?: RegExp;
  /** It is in the bracket form, which a helper of the project turns into the framework's. */
  brackets?: boolean;
}

/** A route as the source declares it, with the prefixes of all that it is mounted under. */
export interface DeclaredRoute {
  /** In lower case; may be `all`. */
  method: string;
  /** Empty when the path is known only at run time. */
  paths: RoutePath[];
  node: ts.Node;
}

export function pathsOf(checker: ts.TypeChecker, expression: ts.Node): RoutePath[] {
  const node = sourceOf(checker, expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((element) => pathsOf(checker, element));
  if (ts.isRegularExpressionLiteral(node)) {
    const { source, flags } = partsOfRegExp(node.text);
    return [{ text: '', expression: new RegExp(source, flags) }];
  }
  const helped =
    ts.isCallExpression(node) && node.arguments.length === 1 ? textOf(checker, node.arguments[0]!) : undefined;
  if (helped !== undefined) return hasBrackets(helped) ? [{ text: helped, brackets: true }] : [];
  const text = textOf(checker, node);
  return text === undefined ? [] : [{ text, brackets: hasBrackets(text) }];
}

export function under(prefixes: readonly RoutePath[], paths: readonly RoutePath[]): RoutePath[] {
  return prefixes
    .filter(({ expression }) => !expression)
    .flatMap((prefix) =>
      paths.map((path) => ({
        ...path,
        text: joinPaths(prefix.text, path.text),
        brackets: prefix.brackets || path.brackets,
      })),
    );
}

export function shownPath({ text, expression }: RoutePath): string {
  if (!expression) return text;
  return text === '/' ? String(expression) : `${text} ${String(expression)}`;
}

export function nodesOf({ text, brackets }: RoutePath, syntax: RouteSyntax): RouteNode[] {
  return parseRoute(text === '/' ? '' : text, brackets ? BRACKETS : syntax);
}

export function variantsOfPath(path: RoutePath, syntax: RouteSyntax): Variant[] {
  const variants = variantsOf(nodesOf(path, syntax));
  if (!path.expression) return variants;
  const sample = sampleOf(path.expression);
  return variants.map(({ pattern, parts, segments }) => ({
    pattern: joinPaths(pattern, sample),
    parts: [...parts, sample],
    segments,
  }));
}

export function labelOf({ method, paths }: DeclaredRoute): string {
  return `${method.toUpperCase()} ${paths.map(shownPath).join(', ')}`;
}
