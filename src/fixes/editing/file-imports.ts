import path from 'node:path';
import { ts } from 'ts-morph';
import { declarationOf, resolveAlias } from '../../analysis/compiler/symbols';
import type { TextEdit } from '../../model/location';
import type { Reference, TypeText } from '../../model/test/reference';
import type { TestFileOutline } from '../../model/test/test-file';
import type { Project } from '../../project/project';
import { Imports } from '../../render/file/imports';
import { findAll, usesIn } from './syntax';

const remove = (start: number, end: number): TextEdit => ({ start, end, text: '' });

/** Imports for a file that exists: new names keep its order, and what falls unused goes. */
export class FileImports extends Imports {
  constructor(
    project: Project,
    private readonly source: ts.SourceFile,
    readonly present: TestFileOutline,
    private readonly checker: ts.TypeChecker,
  ) {
    super(project, source.fileName, present);
  }

  override type(type: TypeText): string {
    return super.type(type.map((part) => (typeof part === 'string' ? part : this.asImported(part))));
  }

  /** Keeps a list of names in its order and layout. */
  protected override extensions(): TextEdit[] {
    const lists = findAll(this.source, ts.isNamedImports);
    const rank = (text: string): string => (text.startsWith('type ') ? `1${text.slice(5)}` : `0${text}`);
    return super.extensions().flatMap(({ start, text }) => {
      const { elements } = lists.find((list) => list.elements.at(-1)?.end === start)!;
      const separator =
        /\r?\n[ \t]*$/.exec(this.source.text.slice(elements[0]!.pos, elements[0]!.getStart()))?.[0] ?? ' ';
      const byRank = (a: string, b: string): number => rank(a).localeCompare(rank(b), 'en');
      return text
        .split(', ')
        .slice(1)
        .sort(byRank)
        .map((name) => {
          const next = elements.find((each) => byRank(each.getText(), name) > 0)?.getStart();
          return next === undefined
            ? { start, end: start, text: `,${separator}${name}` }
            : { start: next, end: next, text: `${name},${separator}` };
        });
    });
  }

  override value(wanted: Reference): string {
    return super.value(this.asImported(wanted));
  }

  /** `isStillUsed` judges one use of a name; `newCode` is all the code that is added. */
  changes(isStillUsed: (use: ts.Node) => boolean, newCode: string): TextEdit[] {
    const uses = usesIn(this.source).filter((use) => !ts.findAncestor(use, ts.isImportDeclaration));
    const words = new Set(newCode.split(/[^\w$]+/));
    const fellUnused = ({ text }: ts.Identifier): boolean => {
      const own = uses.filter((use) => use.text === text);
      return own.length > 0 && !own.some(isStillUsed) && !words.has(text);
    };
    const added = this.edits();
    const edits = this.source.statements.filter(ts.isImportDeclaration).flatMap((statement) => {
      const isEdited = added.some(({ start }) => statement.pos < start && start < statement.end);
      return isEdited ? [] : this.without(statement, fellUnused);
    });
    return [...added, ...edits];
  }

  /** What the file already imports through a barrel is not imported again from its home. */
  private asImported(reference: Reference): Reference {
    const same = findAll(this.source, ts.isImportSpecifier).find(({ name }) => {
      const local = this.checker.getSymbolAtLocation(name);
      const symbol = local && resolveAlias(this.checker, local);
      const declaredIn = declarationOf(symbol)?.getSourceFile().fileName;
      return (
        symbol?.name === reference.exported && declaredIn !== undefined && path.resolve(declaredIn) === reference.module
      );
    });
    if (!same) return reference;
    const module = (same.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text;
    return { ...reference, module, exported: (same.propertyName ?? same.name).text };
  }

  private without(statement: ts.ImportDeclaration, fellUnused: (name: ts.Identifier) => boolean): TextEdit[] {
    const clause = statement.importClause;
    const bindings = clause?.namedBindings;
    const specifiers = bindings && ts.isNamedImports(bindings) ? [...bindings.elements] : [];
    const names = [clause, bindings, ...specifiers].flatMap((each) => (each && 'name' in each && each.name) || []);
    if (!names.some(fellUnused)) return [];
    if (names.every(fellUnused))
      return [remove(statement.getStart(), this.source.text.indexOf('\n', statement.end) + 1 || statement.end)];
    const lastKept = specifiers.findLastIndex(({ name }) => !fellUnused(name));
    return specifiers.flatMap((each, index) => {
      if (!fellUnused(each.name) || lastKept < 0) return [];
      return index < lastKept
        ? remove(each.getStart(), specifiers[index + 1]!.getStart())
        : remove(specifiers[index - 1]!.end, each.end);
    });
  }
}
