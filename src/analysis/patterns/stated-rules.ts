import { ts } from 'ts-morph';
import type { Clause, Contract, StatedRules } from '../../model/subject/stated-rules';
import type { SubjectFile } from '../../model/subject/subject';
import type { Finding } from '../../model/test/finding';
import type { Project } from '../../project/project';
import type { Program } from '../compiler/program';
import { References } from '../compiler/references';
import { clauseOf, type ClauseScope } from './clauses';
import { exampleOf } from './examples';
import { locationOf, Malformed, Names, tagsNamed, textOfTag } from './expressions';
import { lineageOf, symbolOfSubject } from './subject-types';

/** Tools that document HTTP routes have a `@post` tag too. */
const ROUTE = /^\s*(\/[\w:{][^\s]*(\s|$)|\{\w+\})/;

/** The function that a declaration is or holds, whose parameters its tags may name. */
function functionOf(declaration: ts.Node): ts.Node {
  const held = ts.isBinaryExpression(declaration.parent)
    ? declaration.parent.right
    : (declaration as { initializer?: ts.Node }).initializer;
  return held && ts.isFunctionLike(held) ? held : declaration;
}

/** Reads the contracts and examples in the documentation of a file's subjects, and of the types that they inherit from. */
class RuleReader {
  readonly malformed = new Map<ts.JSDocTag, Finding>();
  readonly names: Names;
  readonly found: Pick<StatedRules, 'contracts' | 'invariants' | 'examples' | 'iterables'> = {
    contracts: [],
    invariants: [],
    examples: [],
    iterables: [],
  };

  constructor(
    private readonly checker: ts.TypeChecker,
    root: string,
    private readonly source: ts.SourceFile,
    private readonly file: SubjectFile,
  ) {
    this.names = new Names(checker, new References(checker, root));
    this.names.references.lookFrom(source);
  }

  read(subject: number): void {
    const { checker } = this;
    const { callables, instances, name: own } = this.file.subjects[subject]!;
    const isUndeclared = instances?.type ?? callables[0]?.callee.boundAs;
    if (this.file.subjects[subject]!.kind?.isNoClass || isUndeclared) return;
    const symbol = symbolOfSubject(checker, this.names.references, this.source, this.file.subjects[subject]!);
    for (const { name } of callables) {
      const callable = name === own && !instances ? symbol : checker.getTypeOfSymbol(symbol).getProperty(name);
      this.member({ subject, kind: 'function', name }, callable?.declarations ?? []);
    }
    if (instances) this.readClass(subject, symbol);
  }

  private readClass(subject: number, symbol: ts.Symbol): void {
    const { checker, found } = this;
    const { instances, name: own } = this.file.subjects[subject]!;
    const instance = checker.getDeclaredTypeOfSymbol(symbol);
    const lineage = lineageOf(checker, symbol);
    const constructors = checker
      .getTypeOfSymbol(symbol)
      .getConstructSignatures()
      .flatMap(({ declaration }) => declaration ?? []);
    this.member({ subject, kind: 'constructor', name: 'constructor' }, constructors, instance);
    this.examples(subject, own, symbol.declarations?.filter(ts.isClassLike) ?? []);
    for (const { name, kind } of instances!.members) {
      const declarations = [
        ...new Set(
          lineage.flatMap((each) => checker.getDeclaredTypeOfSymbol(each).getProperty(name)?.declarations ?? []),
        ),
      ];
      if (kind === 'method') this.member({ subject, kind, name }, declarations, instance);
      this.member({ subject, kind: 'get', name }, declarations.filter(ts.isGetAccessor), instance);
      this.member({ subject, kind: 'set', name }, declarations.filter(ts.isSetAccessor), instance);
    }
    const owners = [...lineage, ...instance.getProperties()].flatMap(({ declarations }) => declarations ?? []);
    for (const clause of this.clauses(owners, 'invariant', { instance, looksBack: false }))
      found.invariants.push({ subject, clause });
    for (const { name, valueDeclaration: method } of instance.getProperties()) {
      const key = /^__@(iterator|asyncIterator)@/.exec(name)?.[1] as 'iterator' | 'asyncIterator' | undefined;
      // The language's own iterators keep the protocol by themselves.
      if (
        key &&
        method?.getSourceFile() === this.source &&
        /\bnext\b|\bnew \w+\(/.test(method.getText()) &&
        !(method as ts.MethodDeclaration).asteriskToken
      )
        found.iterables.push({ subject, symbol: key, offset: method.getStart() });
    }
  }

  /** An override's own preconditions replace those that it inherits; its postconditions add to them. */
  private member(
    member: Pick<Contract, 'subject' | 'kind' | 'name'>,
    declarations: readonly ts.Node[],
    instance?: ts.Type,
  ): void {
    const isConstructor = member.kind === 'constructor';
    const nearest = declarations.filter((each) => tagsNamed(each, 'pre').length > 0).slice(0, 1);
    const pre = this.clauses(nearest, 'pre', { instance: isConstructor ? undefined : instance, looksBack: false });
    const post = this.clauses(declarations, 'post', { instance, looksBack: !isConstructor });
    if (pre.length + post.length > 0) this.found.contracts.push({ ...member, pre, post });
    this.examples(member.subject, member.name, declarations);
  }

  private tags(declarations: readonly ts.Node[], name: string): [ts.JSDocTag, ts.Node][] {
    const own = declarations.filter((each) => !each.getSourceFile().fileName.includes('/node_modules/'));
    return [
      ...new Map(own.flatMap((declaration) => tagsNamed(declaration, name).map((tag) => [tag, declaration] as const))),
    ];
  }

  private examples(subject: number, member: string, declarations: readonly ts.Node[]): void {
    for (const [tag, declaration] of this.tags(
      declarations.filter((each) => each.getSourceFile() === this.source),
      'example',
    )) {
      const example = exampleOf(tag, { file: this.file, subject, member, names: this.names, declaration });
      if (example) this.found.examples.push(example);
    }
  }

  private clauses(
    declarations: readonly ts.Node[],
    name: string,
    scope: Pick<ClauseScope, 'instance' | 'looksBack'>,
  ): Clause[] {
    return this.tags(declarations, name).flatMap(([tag, declaration]) => {
      try {
        return ROUTE.test(textOfTag(tag))
          ? []
          : [clauseOf(tag, { ...scope, names: this.names, declaration: functionOf(declaration) })];
      } catch (error) {
        if (!(error instanceof Malformed)) throw error;
        const place = locationOf(tag.getSourceFile(), tag.getStart());
        const message = `This @${name} is ignored: ${error.message}.`;
        this.malformed.set(tag, { ...place, kind: 'malformed-contract', message, plausible: true });
        return [];
      }
    });
  }
}

/** The rules that are stated for a file's subjects, and a finding for each contract that cannot be read. */
export function statedRules(
  program: Program,
  project: Project,
  file: SubjectFile,
): { stated: StatedRules; malformed: Finding[] } {
  const { fileName } = program.open(file.file);
  const { compiler } = program;
  const reader = new RuleReader(compiler.getTypeChecker(), project.root, compiler.getSourceFile(fileName)!, file);
  for (const subject of file.subjects.keys()) reader.read(subject);
  return {
    stated: { ...reader.found, ...project.settings.patterns, references: reader.names.used },
    malformed: [...reader.malformed.values()],
  };
}
