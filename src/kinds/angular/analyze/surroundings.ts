import { ts } from 'ts-morph';
import { majorVersionOf } from '../../../analysis/compiler/installed-packages';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declarationAt, decorationOf, propertyOf } from '../../../analysis/syntax/expressions';
import { exportOf, memberOf, type Reference } from '../../../model/test/reference';
import { call, list, referenceTo, type Code } from '../../dom/model/code';
import type { Component } from '../model/component';

/** Its service stays real, since a template's pipes need it. It gives each key back as it is. */
export const TRANSLATION = '@ngx-translate/core';
const FIRST_WITH_PROVIDER = 16;

/** What the directives and pipes of these packages need, and which takes nothing from a test. */
export function providersFor(
  root: string,
  modules: readonly (string | undefined)[],
): Pick<Component, 'roots' | 'providers'> {
  const uses = (name: RegExp): boolean => modules.some((module) => name.test(module ?? ''));
  const isAnimated =
    uses(/^(@angular\/(animations|material)|primeng)\b/) && majorVersionOf(root, '@angular/animations');
  const translation = modules.includes(TRANSLATION) ? majorVersionOf(root, TRANSLATION) : undefined;
  const isOld = translation !== undefined && translation < FIRST_WITH_PROVIDER;
  return {
    roots: isOld ? [call(memberOf(exportOf(TRANSLATION, 'TranslateModule'), 'forRoot'), [])] : [],
    providers: [
      ...(uses(/^@angular\/router$/) ? [call(exportOf('@angular/router', 'provideRouter'), [list()])] : []),
      ...(isAnimated ? [call(exportOf('@angular/platform-browser/animations', 'provideNoopAnimations'), [])] : []),
      ...(translation && !isOld ? [call(exportOf(TRANSLATION, 'provideTranslateService'), [])] : []),
    ],
  };
}

/** The children of a standalone component. A template cannot do without its pipes. */
export function childrenOf({ checker, references }: ShapeBuilder, metadata: ts.Node | undefined): Reference[] {
  const imports = propertyOf(metadata, 'imports');
  return (imports && ts.isArrayLiteralExpression(imports) ? imports.elements : []).flatMap((node) => {
    const declaration = declarationAt(checker, node);
    const symbol = checker.getSymbolAtLocation(node);
    const isPipe = declaration && decorationOf(declaration, /^Pipe$/);
    return (!isPipe && symbol && references.to(symbol)) || [];
  });
}

/** Sets of children to leave out, the smallest first. Pipes and Angular's own directives stay. */
export function removable(all: readonly Reference[]): Code[][] {
  const children = all
    .filter(
      ({ name, module }) =>
        !/Pipe$/.test(name) && !/^@angular\/(common|forms|router)$/.test(module ?? '') && module !== TRANSLATION,
    )
    .map(referenceTo);
  const pairs =
    children.length > 2 ? children.flatMap((one, index) => children.slice(index + 1).map((other) => [one, other])) : [];
  return [...children.map((child) => [child]), ...pairs.slice(0, 10), ...(children.length > 1 ? [children] : [])];
}
