import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { declarationOf, visitAll } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { contentOf, decorationOf, functionOf, propertyOf, sourceOf } from '../../../analysis/syntax/expressions';
import type { ContainerLibrary } from '../../../libraries/containers';
import { ancestors, CODE_EXTENSION, isInside } from '../../../project/files/paths';
import { tokenKey, type CompositionRoot, type Token } from '../model/container';
import { classAt } from './dependencies';
import { tokenOf, withoutDelay } from './tokens';

const BINDINGS_FOLDER = /^(config|di|ioc|containers?|inversify)$/;
const DECLARES_BINDINGS = /@Module\(|\bbind(<.*>)?\(.*\)\s*\.to|\.register(Singleton|Instance)?(<.*>)?\(/;

/** What the application gives for a token: an instance of a class, or with none, a value or what a factory makes. */
export interface Binding {
  token: Token;
  target?: ts.ClassDeclaration;
  isValue?: boolean;
}

export interface Bindings extends Omit<CompositionRoot, 'outside'> {
  byToken: Map<string, Binding>;
}

/** The files in and above a source's folder that may bind its classes, the nearest first. */
export function bindingFilesNear(root: string, file: string): string[] {
  const entriesOf = (folder: string): fs.Dirent[] =>
    fs.readdirSync(folder, { withFileTypes: true }).toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  return ancestors(path.dirname(file))
    .filter((folder) => isInside(root, folder))
    .flatMap((folder) => [
      folder,
      ...entriesOf(folder).flatMap((entry) =>
        entry.isDirectory() && BINDINGS_FOLDER.test(entry.name) ? [path.join(folder, entry.name)] : [],
      ),
    ])
    .flatMap((folder) => entriesOf(folder).flatMap((entry) => (entry.isFile() ? [path.join(folder, entry.name)] : [])))
    .filter((each) => CODE_EXTENSION.test(each) && !/[.-](test|spec|fixture|d)\./.test(path.basename(each)))
    .filter((each) => DECLARES_BINDINGS.test(fs.readFileSync(each, 'utf8')));
}

function bindingOf(
  builder: ShapeBuilder,
  token: ts.Node | undefined,
  target: ts.Node | undefined,
  isValue = false,
): Binding[] {
  const written = token && tokenOf(builder, token);
  return written ? [{ token: written, target: classAt(builder.checker, target), isValue }] : [];
}

/** The providers and controllers of a module, and of the project's modules that it imports. */
function nestBindings(builder: ShapeBuilder, module: ts.ClassDeclaration, seen = new Set<ts.Node>()): Binding[] {
  const { checker } = builder;
  const metadata = decorationOf(module, /^Module$/)?.args[0];
  if (!metadata || seen.has(module)) return [];
  seen.add(module);
  const itemsOf = (list: ts.Node | undefined): ts.Node[] => {
    const node = list && sourceOf(checker, list);
    if (!node || !ts.isArrayLiteralExpression(node)) return [];
    return node.elements.flatMap((item) => (ts.isSpreadElement(item) ? itemsOf(item.expression) : [item]));
  };
  const own = ['controllers', 'providers'].flatMap((key) => itemsOf(propertyOf(metadata, key)));
  const imported = itemsOf(propertyOf(metadata, 'imports')).flatMap(
    (item) => classAt(checker, withoutDelay(item)) ?? [],
  );
  return [
    ...imported.flatMap((each) => nestBindings(builder, each, seen)),
    ...own.flatMap((item) => {
      const node = sourceOf(checker, item);
      if (!ts.isObjectLiteralExpression(node)) return bindingOf(builder, item, item);
      const target = propertyOf(node, 'useClass') ?? propertyOf(node, 'useExisting');
      return bindingOf(builder, propertyOf(node, 'provide'), target, propertyOf(node, 'useValue') !== undefined);
    }),
  ];
}

/** Inversify's `bind(token).to(Class)` and tsyringe's `register(token, { useClass })`, with their relatives. */
function calledBindings(builder: ShapeBuilder, file: ts.SourceFile): Binding[] {
  const bindings: Binding[] = [];
  visitAll(file, (node) => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    const { name, expression: owner } = node.expression;
    const [first, second] = node.arguments;
    if (/^to/.test(name.text) && ts.isCallExpression(owner) && /\bbind$/.test(owner.expression.getText())) {
      const [token] = owner.arguments;
      const targets: Record<string, ts.Node | undefined> = { toSelf: token, to: first };
      const target = Object.hasOwn(targets, name.text) ? targets[name.text] : undefined;
      bindings.push(...bindingOf(builder, token, target, name.text === 'toConstantValue'));
    } else if (/^register(Singleton|Instance)?$/.test(name.text)) {
      const isValue = name.text === 'registerInstance' || propertyOf(second, 'useValue') !== undefined;
      bindings.push(
        ...bindingOf(
          builder,
          first,
          isValue ? undefined : (propertyOf(second, 'useClass') ?? second ?? first),
          isValue,
        ),
      );
    }
  });
  return bindings;
}

function kindOf(
  builder: ShapeBuilder,
  declaration: ts.Node,
  library: ContainerLibrary,
): CompositionRoot['kind'] | undefined {
  if (library === 'nest') return decorationOf(declaration, /^Module$/) && 'module';
  const filler = functionOf(sourceOf(builder.checker, contentOf(declaration) ?? declaration));
  // The symbol of a default export is named "default", so its declaration is asked.
  const nameOf = (node: ts.Node): string | undefined =>
    ts.getNameOfDeclaration(declarationOf(builder.checker.getTypeAtLocation(node).getSymbol()))?.getText();
  const container = library === 'inversify' ? 'Container' : 'DependencyContainer';
  if (filler)
    return filler.parameters.length === 1 && nameOf(filler.parameters[0]!) === container ? 'function' : undefined;
  if (library === 'inversify' && nameOf(declaration) === 'ContainerModule') return 'module';
  return nameOf(declaration) === container ? 'container' : undefined;
}

/** The first export of these files that binds the subject, or failing that the first that binds anything. */
export function findBindings(
  builder: ShapeBuilder,
  files: readonly ts.SourceFile[],
  library: ContainerLibrary,
  subject: ts.ClassDeclaration,
): Bindings | undefined {
  const all = files.flatMap((file) =>
    [...builder.references.exportsOfFile(file)].flatMap(([symbol, reference]): Bindings[] => {
      const declaration = declarationOf(symbol);
      const kind = declaration && kindOf(builder, declaration, library);
      if (!kind) return [];
      const bindings =
        library === 'nest' ? nestBindings(builder, declaration as ts.ClassDeclaration) : calledBindings(builder, file);
      return [{ reference, kind, byToken: new Map(bindings.map((binding) => [tokenKey(binding.token), binding])) }];
    }),
  );
  const providing = all.filter(({ byToken }) => [...byToken.values()].some(({ target }) => target === subject));
  // A module is made afresh for each test, which a finished container is not. tsyringe needs no binding for a class.
  const usable = providing.length > 0 || library !== 'tsyringe' ? providing : all;
  return usable.find(({ kind }) => kind !== 'container') ?? usable[0];
}
