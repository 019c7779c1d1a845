import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { majorVersionOf } from '../../../analysis/compiler/installed-packages';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import {
  dataOf,
  declarationAt,
  decorationOf,
  isMemberCall,
  propertyOf,
  sourceOf,
  textOf,
} from '../../../analysis/syntax/expressions';
import type { Reference } from '../../../model/test/reference';
import { escapeRegExp } from '../../../model/words/text-patterns';
import { ancestors, isInside } from '../../../project/files/paths';

/** TestBed has what these export. */
const BUILT_IN = /^(Common|Browser(Animations)?|Application)Module$/;

/** What a module gives the template of a component that it declares. */
export interface TemplateScope {
  /** The modules of packages, and what is standalone. */
  imports: Reference[];
  /** The project's pipes and form controls, which a template cannot do without. */
  declarations: Reference[];
  code: ts.Node[];
  /** The template has other components or directives of the project, which stay empty elements. */
  hasStrangers: boolean;
}

/** The file of the module that declares the file's component: in its folder or above, or in a folder beside those. */
export function moduleFileOf(root: string, file: string, text: string): string | undefined {
  const name = /@Component\b[^]*?\bclass (\w+)/.exec(text)?.[1];
  if (name === undefined || /\bstandalone\s*:\s*true\b/.test(text)) return undefined;
  const filesIn = (folder: string, depth: number): string[] =>
    fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const each = path.join(folder, entry.name);
      if (entry.isDirectory()) return depth > 0 && entry.name !== 'node_modules' ? filesIn(each, depth - 1) : [];
      return /[.-]module\.ts$/.test(entry.name) ? [each] : [];
    });
  const folders = ancestors(path.dirname(file)).filter((folder) => isInside(root, folder));
  const declares = (each: string): boolean => {
    const code = fs.readFileSync(each, 'utf8');
    return /\bdeclarations\b/.test(code) && new RegExp(`\\b${name}\\b`).test(code);
  };
  return [0, 1].flatMap((depth) => folders.flatMap((folder) => filesIn(folder, depth))).find(declares);
}

/** The classes in a list of a decorator, through spreads, constants and calls such as `forRoot()`. */
function classesIn(checker: ts.TypeChecker, list: ts.Node | undefined): ts.ClassDeclaration[] {
  const node = list && sourceOf(checker, ts.isSpreadElement(list) ? list.expression : list);
  if (!node) return [];
  if (isMemberCall(node)) return classesIn(checker, node.expression.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((each) => classesIn(checker, each));
  return ts.isClassDeclaration(node) ? [node] : [];
}

/** What Angular's compiler has noted in a package's declaration of a class. */
function compiledAs(declaration: ts.ClassDeclaration, field: RegExp): readonly ts.TypeNode[] | undefined {
  const { type } =
    declaration.members.filter(ts.isPropertyDeclaration).find(({ name }) => field.test(name.getText())) ?? {};
  return type && ts.isTypeReferenceNode(type) ? type.typeArguments : undefined;
}

function matches(selector: string, template: string): boolean {
  return selector.split(',').some((part) => {
    const plain = part.replace(/:not\([^)]*\)/g, '').trim();
    const tag = /^[\w-]+/.exec(plain)?.[0];
    const names = [...plain.matchAll(/[[.]([\w-]+)/g)].map(([, name]) => `[\\s[(*"]${name}(?![\\w-])`);
    return [...(tag ? [`<${tag}(?![\\w-])`] : []), ...names].every((pattern) => new RegExp(pattern).test(template));
  });
}

class ScopeReader {
  readonly scope: TemplateScope = { imports: [], declarations: [], code: [], hasStrangers: false };
  private readonly seen = new Set<ts.Node>();
  /** For each class of a package, the directives and pipes that the template has from it. */
  private readonly ofPackages = new Map<ts.ClassDeclaration, ts.Node[]>();

  constructor(
    private readonly builder: ShapeBuilder,
    private readonly template: string,
  ) {}

  add(declaration: ts.ClassDeclaration): void {
    if (this.seen.has(declaration)) return;
    this.seen.add(declaration);
    const { scope, builder } = this;
    const { checker } = builder;
    const { name: role, args: [metadata] = [] } =
      decorationOf(declaration, /^(NgModule|Pipe|Component|Directive)$/) ?? {};
    builder.references.lookFrom(declaration.getSourceFile());
    if (role === 'NgModule')
      return classesIn(checker, propertyOf(metadata, 'exports')).forEach((each) => this.add(each));
    if (!role) return void this.ofPackages.set(declaration, this.usedPartsOf(declaration));
    const known = propertyOf(metadata, role === 'Pipe' ? 'name' : 'selector');
    if (!this.isUsed(role === 'Pipe', known && textOf(checker, known))) return;
    if (role !== 'Pipe' && !/\bwriteValue\(/.test(declaration.getText())) return void (scope.hasStrangers = true);
    scope[isStandalone(builder, metadata) ? 'imports' : 'declarations'].push(...this.referenceTo(declaration));
    scope.code.push(declaration);
    scope.hasStrangers ||= role === 'Component';
  }

  /** Many modules of one library export the same shared directive, so each must bring something that no fuller one does. */
  neededOfPackages(): Reference[] {
    const brought = new Set<ts.Node>();
    const needed = [...this.ofPackages]
      .toSorted(([, a], [, b]) => b.length - a.length)
      .filter(([, parts]) => parts.filter((part) => !brought.has(part) && brought.add(part)).length > 0);
    return needed.flatMap(([declaration]) => this.referenceTo(declaration));
  }

  private isUsed(isPipe: boolean, name: string | undefined): boolean {
    if (name === undefined) return false;
    return isPipe ? new RegExp(`\\|\\s*${escapeRegExp(name)}\\b`).test(this.template) : matches(name, this.template);
  }

  private usedPartsOf(declaration: ts.ClassDeclaration): ts.Node[] {
    const { checker } = this.builder;
    if (BUILT_IN.test(declaration.name?.text ?? '')) return [];
    const [pipe, directive] = [/^ɵpipe$/, /^ɵ(dir|cmp)$/].map((field) => compiledAs(declaration, field)?.[1]);
    const name = pipe ?? directive;
    if (name) return this.isUsed(name === pipe, /^"(.*)"$/s.exec(name.getText())?.[1]) ? [declaration] : [];
    const exported = compiledAs(declaration, /^ɵmod$/)?.[3];
    return (exported && ts.isTupleTypeNode(exported) ? exported.elements : []).flatMap((each) => {
      const inner = ts.isTypeQueryNode(each) ? declarationAt(checker, each.exprName) : undefined;
      return inner && ts.isClassDeclaration(inner) ? this.usedPartsOf(inner) : [];
    });
  }

  private referenceTo({ name }: ts.ClassDeclaration): Reference[] {
    const symbol = name && this.builder.checker.getSymbolAtLocation(name);
    return [(symbol && this.builder.references.to(symbol)) ?? []].flat();
  }
}

/** Since Angular 19, a class is standalone unless it says otherwise. */
export function isStandalone({ root }: ShapeBuilder, metadata: ts.Node | undefined): boolean {
  return Boolean(dataOf(propertyOf(metadata, 'standalone')) ?? (majorVersionOf(root, '@angular/core') ?? 0) >= 19);
}

/** Of all that a module's components may use, what one template does. Importing the module would load the whole application. */
export function scopeOf(
  builder: ShapeBuilder,
  moduleFile: ts.SourceFile | undefined,
  component: ts.ClassDeclaration,
  template: string,
): TemplateScope {
  const reader = new ScopeReader(builder, template);
  const modules = [builder.file, ...(moduleFile ? [moduleFile] : [])]
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .flatMap((each) => decorationOf(each, /^NgModule$/)?.args ?? []);
  if (moduleFile) builder.references.lookFrom(moduleFile);
  for (const list of modules.flatMap((metadata) => ['imports', 'declarations'].map((key) => propertyOf(metadata, key))))
    for (const each of classesIn(builder.checker, list)) if (each !== component) reader.add(each);
  const { imports, hasStrangers } = reader.scope;
  return {
    ...reader.scope,
    imports: [...reader.neededOfPackages(), ...imports],
    hasStrangers: hasStrangers || modules.length === 0,
  };
}
