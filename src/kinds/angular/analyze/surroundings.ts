import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declarationAt, decorationOf, packageOf, propertyOf } from '../../../analysis/syntax/expressions';
import { exportOf, type Reference } from '../../../model/test/reference';
import { ancestors, isInside } from '../../../project/files/paths';
import type { Footprint } from '../../dom/analyze/footprint';
import { call, list, type Code } from '../../dom/model/code';

/** Its service stays real, since a template's pipes need it. It gives each key back as it is. */
export const TRANSLATION = '@ngx-translate/core';

/** Packages whose directives and pipes need a provider that takes nothing from a test. */
const PROVIDERS: [module: string, provider: Code][] = [
  ['@angular/router', call(exportOf('@angular/router', 'provideRouter'), [list()])],
  ['@angular/animations', call(exportOf('@angular/platform-browser/animations', 'provideNoopAnimations'), [])],
  [TRANSLATION, call(exportOf(TRANSLATION, 'provideTranslateService'), [])],
];

export function providersFor(footprint: Footprint): Code[] {
  return PROVIDERS.flatMap(([module, provider]) =>
    footprint.packageUses.some((use) => use.module === module) ? [provider] : [],
  );
}

/** The module that declares a component, in its folder or one above. */
export function declaringModuleOf(root: string, file: string, name: string): Reference | undefined {
  const declares = new RegExp(`declarations\\s*:\\s*\\[[^\\]]*\\b${name}\\b[^]*?export class (\\w+)`);
  const files = ancestors(path.dirname(file))
    .filter((folder) => isInside(root, folder))
    .flatMap((folder) =>
      fs
        .readdirSync(folder)
        .filter((each) => /[.-]module\.ts$/.test(each))
        .map((each) => path.join(folder, each)),
    );
  for (const each of [file, ...files]) {
    const module = declares.exec(fs.readFileSync(each, 'utf8'))?.[1];
    if (module) return exportOf(each, module);
  }
  return undefined;
}

/** Sets of children to leave out, the smallest first. A template cannot do without its pipes, or Angular's own directives. */
export function removableChildren(builder: ShapeBuilder, metadata: ts.Node | undefined): Code[][] {
  const { checker, references } = builder;
  const imports = propertyOf(metadata, 'imports');
  const children = (imports && ts.isArrayLiteralExpression(imports) ? imports.elements : []).flatMap((node): Code[] => {
    const declaration = declarationAt(checker, node);
    const symbol = checker.getSymbolAtLocation(node);
    const reference = symbol && references.to(symbol);
    const isPipe = /Pipe$/.test(node.getText()) || (declaration && decorationOf(declaration, /^Pipe$/));
    const isAngulars = /^@angular\/(common|forms|router)$/.test(packageOf(checker, node) ?? '');
    return reference && !isPipe && !isAngulars ? [{ is: 'reference', reference }] : [];
  });
  const pairs =
    children.length > 2 ? children.flatMap((one, index) => children.slice(index + 1).map((other) => [one, other])) : [];
  return [...children.map((child) => [child]), ...pairs.slice(0, 10), ...(children.length > 1 ? [children] : [])];
}
