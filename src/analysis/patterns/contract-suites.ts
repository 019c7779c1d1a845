import { ts } from 'ts-morph';
import type { SubjectFile } from '../../model/subject/subject';
import type { Finding } from '../../model/test/finding';
import type { Reference } from '../../model/test/reference';
import type { Program } from '../compiler/program';
import { References } from '../compiler/references';
import { declarationOf, hasModifier, resolveAlias } from '../compiler/symbols';
import { locationOf } from './expressions';
import { lineageOf, symbolOfSubject } from './subject-types';

const TAG = /@uta\.contract\b[ \t]*([\w$]*)/;

/** A user's function that declares tests for any implementation of a type, given a way to make one. */
export interface ContractSuite {
  suite: Reference;
  typeName: string;
  /** The index of a subject that is, extends or implements the type. */
  subject: number;
}

interface Tagged {
  suite: Reference;
  type: ts.Symbol;
}

function taggedIn(
  checker: ts.TypeChecker,
  references: References,
  source: ts.SourceFile,
  malformed: Finding[],
): Tagged[] {
  return [...references.exportsOfFile(source)].flatMap(([symbol, suite]) => {
    const declaration = declarationOf(symbol);
    const statement =
      declaration?.getSourceFile() === source && ts.findAncestor(declaration, (node) => node.parent === source);
    const tag = statement ? TAG.exec(source.text.slice(statement.pos, statement.getStart())) : null;
    if (!statement || !tag) return [];
    const type = tag[1]
      ? checker.resolveName(tag[1], statement, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false)
      : undefined;
    if (type) return [{ suite, type: resolveAlias(checker, type) }];
    const message = `This @uta.contract is ignored: ${tag[1] ? `its file does not import or declare ${tag[1]}` : 'it names no interface or class'}.`;
    malformed.push({
      ...locationOf(source, statement.pos + tag.index),
      kind: 'malformed-contract',
      message,
      plausible: true,
    });
    return [];
  });
}

/** Looks at the suites in these files with the compiler, which must not be changed while this is in use. */
export class ContractSuites {
  readonly malformed: Finding[] = [];
  private readonly compiler: ts.Program;
  private readonly references: References;
  private readonly tagged: Tagged[];

  /** `sources` are the files whose classes will be asked about. */
  constructor(program: Program, root: string, suiteFiles: readonly string[], sources: readonly string[]) {
    for (const file of [...suiteFiles, ...sources]) program.open(file);
    const { compiler } = program;
    this.compiler = compiler;
    this.references = new References(compiler.getTypeChecker(), root);
    this.tagged = suiteFiles.flatMap((file) =>
      taggedIn(compiler.getTypeChecker(), this.references, compiler.getSourceFile(file)!, this.malformed),
    );
  }

  get isEmpty(): boolean {
    return this.tagged.length === 0;
  }

  /** Whether some suite is for a class that the file exports. */
  concern(file: string): boolean {
    const source = this.compiler.getSourceFile(file)!;
    const isOwnClass = (symbol: ts.Symbol): boolean =>
      (symbol.flags & ts.SymbolFlags.Class) !== 0 &&
      declarationOf(symbol)?.getSourceFile() === source &&
      !hasModifier(declarationOf(symbol), ts.ModifierFlags.Abstract);
    return [...this.references.exportsOfFile(source).keys()].some(
      (symbol) => isOwnClass(symbol) && this.forClass(symbol).length > 0,
    );
  }

  /** An abstract class is left to its subclasses. */
  forSubjects(file: SubjectFile, wanted: readonly number[]): ContractSuite[] {
    const source = this.compiler.getSourceFile(file.file)!;
    return wanted.flatMap((index) => {
      const subject = file.subjects[index]!;
      if (
        !subject.instances?.creators.length ||
        subject.instances.subclass ||
        subject.instances.type ||
        subject.kind?.isNoClass
      )
        return [];
      const symbol = symbolOfSubject(this.compiler.getTypeChecker(), this.references, source, subject);
      return this.forClass(symbol).map(({ suite, type }) => ({ suite, typeName: type.name, subject: index }));
    });
  }

  private forClass(symbol: ts.Symbol): Tagged[] {
    const lineage = lineageOf(this.compiler.getTypeChecker(), symbol);
    return this.tagged.filter(({ type }) => lineage.includes(type));
  }
}
