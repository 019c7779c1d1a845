import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { packageNameOf } from '../../../model/boundary/library';
import { memberOf, type Reference } from '../../../model/test/reference';
import { escapeRegExp } from '../../../model/words/text-patterns';
import type { Footprint } from '../../dom/analyze/footprint';
import { nodesIn } from '../../dom/analyze/syntax';
import { constant, element, type Code } from '../../dom/model/code';
import { NOTIFYING_NAME, type Store } from '../../dom/model/view';
import { markupFiles } from './project-files';

/** Their providers are supplied without looking at the project. */
const SUPPLIED = /^(react(-dom|-redux|-router(-dom)?|-hook-form)?|@tanstack\/react-(query|router))$/;
/** What a part needs to know of its parent. The rest of a parent's props are about looks, or the application's state. */
const TELLING = /^(value|defaultValue|type)$/;
const OPENING = /^(open|defaultOpen|onOpenChange|isOpen|opened)$/;
const MOST = { levels: 2, parents: 4, providers: 4 };

/** An element of the project's JSX, as a test could write it. */
interface Parent {
  reference: Reference;
  code: Code;
}

/** Finds what the project puts around a component. It reads syntax alone, as the types of all callers would take long. */
export class Usages {
  private texts: Map<string, string> | undefined;

  constructor(
    private readonly root: string,
    private readonly subjectFile: string,
    private readonly options: ts.CompilerOptions,
  ) {}

  /**
   * What a subject may have to stand in, the likeliest first: the elements around it where it is used, and the
   * application's providers. Only those count that come from a library which the subject's own code uses.
   */
  parentsFor(name: string, footprint: Footprint, isElement: boolean): Code[][] {
    const packages = new Set(footprint.packageUses.map(({ module }) => packageNameOf(module)));
    const libraries = [...packages].filter((each) => !SUPPLIED.test(each));
    if (libraries.length === 0) return [];
    const isRelated = ({ reference: { module } }: Parent): boolean =>
      (path.isAbsolute(module!) ? this.importsOf(module!) : [module!]).some((each) =>
        libraries.includes(packageNameOf(each)),
      );
    const around = (isElement ? this.ancestorsOf(name, MOST.levels) : []).filter(isRelated).slice(-MOST.parents);
    const providers = this.providers()
      .filter((each) => each.reference.name !== name && isRelated(each))
      .slice(0, MOST.providers);
    const chains = around.map((_, index) => around.slice(-1 - index));
    return [
      ...chains,
      ...providers.map((provider) => [provider]),
      ...(providers.length > 1 ? [providers] : []),
      ...(providers.length > 0 ? chains.map((chain) => [...providers, ...chain]) : []),
    ].map((parents) => parents.map(({ code }) => code));
  }

  /** For each store of notifications, the component without props that shows them, unless the subject renders that itself. */
  outletsOf(stores: readonly Store[], { mentions }: Footprint): Reference[] {
    return stores
      .filter(({ reference }) => NOTIFYING_NAME.test(reference.name))
      .flatMap(({ reference: { name: store } }) =>
        this.filesWith(new RegExp(`\\b${escapeRegExp(store)}\\(`))
          .flatMap(({ fileName, text }) =>
            [...text.matchAll(/^export (default )?(?:function ([A-Z]\w*)|const ([A-Z]\w*) = )\(\)/gm)].map(
              ([, isDefault, declared, assigned]): Reference => {
                const name = (declared ?? assigned)!;
                return { module: fileName, exported: isDefault ? 'default' : name, name, path: [] };
              },
            ),
          )
          .filter(({ name }) => NOTIFYING_NAME.test(name))
          .slice(0, 1),
      )
      .filter(
        ({ name, module }) => module !== this.subjectFile && !mentions.some(({ symbol }) => symbol.name === name),
      );
  }

  private importsOf(file: string): string[] {
    return ts.preProcessFile(fs.readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
  }

  private filesWith(pattern: RegExp): ts.SourceFile[] {
    this.texts ??= new Map(markupFiles(this.root).map((file) => [file, fs.readFileSync(file, 'utf8')]));
    return [...this.texts]
      .filter(([, text]) => pattern.test(text))
      .map(([file, text]) => ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  }

  /** Of the first use that has any, the outermost first, and then of the component that this use is in. */
  private ancestorsOf(name: string, levels: number): Parent[] {
    const uses = this.filesWith(new RegExp(`<${escapeRegExp(name)}[\\s/>]`)).flatMap((file) =>
      nodesIn(file, ts.isJsxOpeningLikeElement).filter(({ tagName }) => tagName.getText() === name),
    );
    for (const use of uses) {
      const found: Parent[] = [];
      let owner = '';
      for (let node = (ts.isJsxOpeningElement(use) ? use.parent : use).parent; node.parent; node = node.parent) {
        if (ts.isJsxElement(node)) found.unshift(...this.parentOf(node));
        if (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) owner = node.name?.getText() ?? '';
      }
      const all = [...(levels > 1 && owner && owner !== name ? this.ancestorsOf(owner, levels - 1) : []), ...found];
      if (all.length > 0) return all;
    }
    return [];
  }

  private providers(): Parent[] {
    const all = this.filesWith(/<[\w.]*Provider\b/)
      .flatMap((file) => nodesIn(file, ts.isJsxElement))
      .filter(({ openingElement }) => openingElement.tagName.getText().endsWith('Provider'))
      .flatMap((node) => this.parentOf(node));
    const keys = all.map(({ reference }) => JSON.stringify(reference));
    const isOfProject = ({ reference }: Parent): number => Number(path.isAbsolute(reference.module!));
    // The project's own provider brings its theme, which the library's would lack.
    return all.filter((_, at) => keys.indexOf(keys[at]!) === at).toSorted((a, b) => isOfProject(b) - isOfProject(a));
  }

  private parentOf({ openingElement: { tagName, attributes }, children }: ts.JsxElement): Parent[] {
    const reference = this.importAt(tagName);
    if (!reference) return [];
    const written = attributes.properties.filter(ts.isJsxAttribute);
    const props = written.flatMap(({ name, initializer }): [string, Code][] => {
      const isWanted = TELLING.test(name.getText()) || tagName.getText().endsWith('Provider');
      const value = isWanted && initializer && this.valueOf(initializer);
      return value ? [[name.getText(), value]] : [];
    });
    const flag = written.map(({ name }) => name.getText()).find((name) => OPENING.test(name));
    const isTriggered = children.some(
      (child) => ts.isJsxElement(child) && child.openingElement.tagName.getText().endsWith('Trigger'),
    );
    // A list of tabs has triggers too, but nothing to open.
    if (flag || (isTriggered && !tagName.getText().endsWith('List')))
      props.push([flag === 'isOpen' || flag === 'opened' ? flag : 'open', constant(true)]);
    return [{ reference, code: element(reference, Object.fromEntries(props)) }];
  }

  private valueOf(node: ts.Node): Code | undefined {
    if (ts.isJsxExpression(node)) return node.expression && this.valueOf(node.expression);
    if (ts.isStringLiteralLike(node)) return constant(node.text);
    if (ts.isNumericLiteral(node)) return constant(Number(node.text));
    const reference = this.importAt(node);
    return reference && { is: 'reference', reference };
  }

  /** What a name, or a member of one, is imported as. */
  private importAt(node: ts.Node): Reference | undefined {
    if (ts.isPropertyAccessExpression(node)) {
      const owner = this.importAt(node.expression);
      return owner && memberOf(owner, node.name.text);
    }
    if (!ts.isIdentifier(node)) return undefined;
    const file = node.getSourceFile();
    for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
      const names = importClause ? nodesIn(importClause, ts.isIdentifier) : [];
      const binding = names.findLast(({ text }) => text === node.text)?.parent;
      if (!binding) continue;
      const specifier = moduleSpecifier.getText().slice(1, -1);
      const { resolvedModule } = ts.resolveModuleName(specifier, file.fileName, this.options, ts.sys);
      if (!resolvedModule) return undefined;
      const module = resolvedModule.isExternalLibraryImport ? specifier : path.resolve(resolvedModule.resolvedFileName);
      const whole = ts.isNamespaceImport(binding) ? '*' : 'default';
      const exported = ts.isImportSpecifier(binding) ? (binding.propertyName ?? binding.name).text : whole;
      return { module, exported, name: node.text, path: [] };
    }
    return undefined;
  }
}
