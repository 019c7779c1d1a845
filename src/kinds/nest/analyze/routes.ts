import { ts } from 'ts-morph';
import { majorVersionOf } from '../../../analysis/compiler/installed-packages';
import { declarationOf } from '../../../analysis/compiler/symbols';
import { decorationOf, propertyOf, sourceOf } from '../../../analysis/syntax/expressions';
import { EXPRESS_4, EXPRESS_5 } from '../../express/model/route-syntax';
import { pathsOf, under, type DeclaredRoute, type RoutePath } from '../../http/analyze/declared-route';
import type { RouteSyntax } from '../../http/model/route-pattern';

const METHOD = /^(Get|Post|Put|Patch|Delete|Head|Options|All)$/;

export interface NestRoute extends DeclaredRoute {
  node: ts.MethodDeclaration;
}

export function nestSyntaxIn(root: string): RouteSyntax {
  return (majorVersionOf(root, '@nestjs/common') ?? 11) < 11 ? EXPRESS_4 : EXPRESS_5;
}

/** The routes of a controller, with those that it inherits. */
export function nestRoutesOf(
  checker: ts.TypeChecker,
  controller: ts.ClassDeclaration,
  prefix: string | undefined,
  syntax: RouteSyntax,
): NestRoute[] {
  const pathsIn = (argument: ts.Node | undefined): RoutePath[] =>
    argument ? pathsOf(checker, argument) : [{ text: '/' }];
  // NestJS 11 still takes the wildcards of Express 4, and rewrites them so.
  const modern = (each: RoutePath): RoutePath =>
    syntax === EXPRESS_5 ? { ...each, text: each.text.replace(/\/(\*|\(\.\*\))$/, '/{*path}') } : each;
  const [argument] = decorationOf(controller, /^Controller$/)!.args;
  const options = argument && sourceOf(checker, argument);
  const own = options && ts.isObjectLiteralExpression(options) ? propertyOf(options, 'path') : argument;
  const prefixes = under([{ text: prefix ?? '/' }], pathsIn(own));
  return checker
    .getTypeAtLocation(controller)
    .getProperties()
    .flatMap((member) => {
      const node = declarationOf(member);
      const decoration = node && decorationOf(node, METHOD);
      if (!decoration || !ts.isMethodDeclaration(node)) return [];
      return [
        {
          method: decoration.name.toLowerCase(),
          paths: under(prefixes, pathsIn(decoration.args[0])).map(modern),
          node,
        },
      ];
    });
}
