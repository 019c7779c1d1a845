import path from 'node:path';
import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { UserError } from '../../model/errors';
import type { FileEdits } from '../../model/trace/fix-offer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { namesDeclaredBy } from '../editing/locals';
import { calledName, contains, findAll, gist, rootOf, stepsOf, usesIn } from '../editing/syntax';
import { blockAt, hookAround, hooksOf, scopesOf, testAround } from '../editing/tests';
import { firstSound } from '../editing/verify';
import { Wording, type Helper, type Phrase } from './own-helpers';
import { Rewrite } from './rewrite';
import { DataReader } from './written-data';

const OF_TESTS = /(^|[/._-])(tests?|spec|testing|fixtures?|factory|factories|builders?|mocks?|stubs?)([/._-]|$)/;
const LASTING_STUB = /^[\w$.]*?([\w$]+)(\.(?:mock(?:Resolved|Return)Value|resolves|returns)\(.*\))$/;
const MAKES_MOCK = /\b(vi|jest|sinon|mock)\.(fn|stub|spyOn|method)\b/;

/** The statements of a file that an earlier text of it lacks, without the suites around them. */
function newStatements(statements: readonly ts.Statement[], previous: ts.SourceFile): ts.Statement[] {
  const known = new Set(findAll(previous, ts.isStatement).map((each) => gist(each.getText())));
  const hooks = new Set(findAll(previous, ts.isCallExpression).map((call) => calledName(call)));
  const within = (all: readonly ts.Node[], isOurs: boolean): ts.Statement[] =>
    (all as ts.Statement[]).flatMap((statement) => {
      if (!isOurs && known.has(gist(statement.getText()))) return [];
      const block = blockAt(statement);
      const isKnown = (each: ts.Node): boolean => blockAt(each) !== undefined && known.has(gist(each.getText()));
      if (block?.isSuite)
        return within(stepsOf(block.callback), isOurs || !findAll(block.callback, ts.isStatement).some(isKnown));
      // A hook of the user's may have gained a mock.
      const hook = ts.isExpressionStatement(statement) && hookAround(statement.expression);
      const isTheirs = hook ? hooks.has(calledName(hook.call)) : !block && !ts.isVariableStatement(statement);
      return !isOurs && isTheirs ? [] : statement;
    });
  const declared = findAll(previous, ts.isVariableStatement).map((each) => gist(each.getText().split('=')[0]!));
  return within(statements, false).filter(
    (each) =>
      !(
        ts.isVariableStatement(each) &&
        MAKES_MOCK.test(each.getText()) &&
        declared.includes(gist(each.getText().split('=')[0]!))
      ),
  );
}

/** One way to put new tests in the words of the file that they joined. */
class Rewording {
  private readonly rewrite = new Rewrite();
  private readonly reader: DataReader;
  /** Our constants whose uses each get the value itself. */
  private readonly dissolved = new Set<ts.Node>();
  private readonly wordings = new Map<ts.Node, Wording>();

  constructor(
    private readonly context: FixContext,
    private readonly added: readonly ts.Statement[],
    private readonly isBold: boolean,
  ) {
    const mayOpen = (declaration: ts.Node, isCopied: boolean): boolean =>
      this.isOurs(declaration) ? isCopied || this.dissolved.has(declaration) : this.isOfTests(declaration);
    this.reader = new DataReader(context.checker, mayOpen);
  }

  draft(): Draft {
    const { added, rewrite } = this;
    const draft = new Draft(this.context);
    const constants = added
      .flatMap((each) => findAll(each, ts.isVariableStatement))
      .flatMap(({ declarationList: { declarations } }) => (declarations.length === 1 ? declarations[0]! : []));
    for (const constant of constants) if (this.mayDissolve(constant)) this.dissolved.add(constant);
    for (const statement of added) this.reword(statement);
    for (const statement of added) this.dropRepeatedStubs(statement);
    const spare: ts.Node[] = [];
    const isGone = (use: ts.Identifier): boolean => spare.some((each) => contains(each, use)) || rewrite.loses(use);
    for (const constant of constants.toReversed()) {
      const uses = this.usesOf(constant);
      if (constant.initializer && uses.length > 0 && uses.every(isGone)) spare.push(constant.parent.parent);
    }
    for (const statement of spare) rewrite.remove(statement);
    for (const statement of added) {
      if (spare.includes(statement)) draft.remove(statement);
      else if (rewrite.textOf(statement) !== statement.getText())
        draft.replace(
          statement,
          rewrite
            .textOf(statement)
            .replace(/\{\s*\n\s*\n/g, '{\n')
            .replace(/\n\s*\n\s*\n/g, '\n\n'),
        );
    }
    return draft;
  }

  private isOurs(node: ts.Node): boolean {
    return this.added.some((each) => contains(each, node));
  }

  /** The source's own constants and functions are what is tested, and word nothing. */
  private isOfTests(declaration: ts.Node): boolean {
    const source = declaration.getSourceFile();
    const place = path.relative(this.context.project.root, source.fileName).replaceAll(path.sep, '/');
    return source === this.context.file || (!source.isDeclarationFile && OF_TESTS.test(place));
  }

  private usesOf(declaration: ts.VariableDeclaration): ts.Identifier[] {
    const name = declaration.name.getText();
    return usesIn(declaration.parent.parent.parent).filter(
      (use) => use.text === name && this.reader.declarationOf(use) === declaration,
    );
  }

  /** A builder's call makes another object each time, so it can stand only for a name that no test uses twice. */
  private mayDissolve(constant: ts.VariableDeclaration): boolean {
    const uses = this.usesOf(constant).filter(({ parent }) => !ts.isSpreadAssignment(parent));
    const value = this.reader.valueOf(constant);
    if (!value || !constant.initializer || MAKES_MOCK.test(value.getText())) return false;
    const phrases = uses.map((use) => this.wordingAt(use).phraseFor(this.reader.read(value)));
    if (phrases.every((phrase) => phrase && /^[\w$]+$/.test(phrase.text))) return true;
    const tests = uses.map((use) => testAround(use)?.call);
    const isOnce = uses.length === 1 || (!tests.includes(undefined) && new Set(tests).size === uses.length);
    const isWhole = uses.every(
      ({ parent }) => !ts.isPropertyAccessExpression(parent) && !ts.isElementAccessExpression(parent),
    );
    return isOnce && isWhole && phrases.every((phrase) => phrase && (phrase.changes <= 1 || uses.length === 1));
  }

  private wordingAt(node: ts.Node): Wording {
    const { checker, file } = this.context;
    const owner = (testAround(node) ?? hookAround(node))?.callback;
    const runsLater = owner !== undefined && contains(owner, node);
    const place = runsLater ? owner.body : ts.findAncestor(node, ts.isStatement)!;
    const imported = file.statements
      .filter(ts.isImportDeclaration)
      .flatMap((each) => findAll(each, ts.isImportSpecifier));
    const helperNamed = (name: string): Helper | undefined => {
      const symbol = checker.resolveName(name, place, ts.SymbolFlags.Value, true);
      const named = (symbol?.declarations?.[0] as ts.NamedDeclaration | undefined)?.name;
      const declaration = named && ts.isIdentifier(named) ? this.reader.declarationOf(named) : undefined;
      if (!declaration || this.isOurs(declaration) || !this.isOfTests(declaration)) return undefined;
      const [builder, value] = [this.reader.builderOf(declaration), this.reader.valueOf(declaration)];
      const isSet =
        runsLater ||
        declaration.getSourceFile() !== file ||
        ts.isFunctionDeclaration(declaration) ||
        (value && value.end < node.pos && !hookAround(value));
      if (!isSet) return undefined;
      return builder ? { name, builder } : value && { name, data: this.reader.read(value) };
    };
    if (!this.wordings.has(place)) {
      const declared = scopesOf(node).flatMap(({ statements }) => statements.flatMap(namesDeclaredBy));
      const names = new Set([...declared, ...imported.map(({ name }) => name.text)]);
      const helpers = [...names].flatMap((name) => helperNamed(name) ?? []);
      // A member of a constant words a value only where the user's own tests use it so.
      const members = findAll(file, ts.isPropertyAccessExpression)
        .filter(
          (access) =>
            helpers.some((each) => 'data' in each && each.name === access.expression.getText()) && !this.isOurs(access),
        )
        .map((access): Helper => ({ name: access.getText(), data: this.reader.read(access) }));
      this.wordings.set(place, new Wording(this.reader, [...helpers, ...members], this.isBold));
    }
    return this.wordings.get(place)!;
  }

  private phraseAt(node: ts.Expression): Phrase | undefined {
    const [inner, { parent }] = [withoutCasts(node), node];
    const isValue =
      ts.isObjectLiteralExpression(inner) ||
      ts.isArrayLiteralExpression(inner) ||
      ts.isStringLiteral(inner) ||
      ts.isNewExpression(inner) ||
      ts.isCallExpression(inner);
    const isDissolved =
      ts.isIdentifier(inner) && usesIn(parent).includes(inner) && this.dissolved.has(this.reader.declarationOf(inner)!);
    const isTitle = ts.isCallExpression(parent) && blockAt(parent.parent)?.call === parent;
    const isKey = (parent as ts.NamedDeclaration).name === node && !isDissolved;
    if (
      !(isValue || isDissolved) ||
      isTitle ||
      isKey ||
      ts.isLiteralTypeNode(parent) ||
      ts.isExpressionStatement(parent) ||
      MAKES_MOCK.test(node.getText())
    )
      return undefined;
    const phrase = this.wordingAt(node).phraseFor(this.reader.read(node));
    // A copy of a constant of ours that stays may be the shorter.
    const keepsCopy =
      ts.isObjectLiteralExpression(inner) &&
      inner.properties.some(ts.isSpreadAssignment) &&
      inner.properties.length <= (phrase?.changes ?? 0);
    return keepsCopy && !usesIn(inner).some((use) => this.dissolved.has(this.reader.declarationOf(use)!))
      ? undefined
      : phrase;
  }

  private reword(node: ts.Node): void {
    const phrase = ts.isExpression(node) ? this.phraseAt(node) : undefined;
    if (!phrase) return ts.forEachChild(node, (child) => this.reword(child));
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && phrase.text !== node.getText();
    this.rewrite.replace(node, isShorthand ? `${node.getText()}: ${phrase.text}` : phrase.text);
  }

  /** Drops the answers that the file's own hooks, or the function that sets the test up, give already. */
  private dropRepeatedStubs(statement: ts.Statement): void {
    const { rewrite, reader } = this;
    const [test, hooks] = [blockAt(statement), hooksOf(statement, /^beforeEach$/)];
    if (!test || hooks.some(({ call }) => this.isOurs(call))) return;
    const taken = findAll(test.callback, ts.isVariableDeclaration).find(({ name }) => ts.isObjectBindingPattern(name));
    const maker = taken?.initializer && rootOf(taken.initializer);
    const setUp = gist(
      [...hooks.map(({ callback }) => callback), maker && reader.declarationOf(maker)]
        .map((each) => each?.getText())
        .join(),
    );
    for (const step of stepsOf(test.callback)) {
      const [whole, member, stub] = LASTING_STUB.exec(gist(rewrite.textOf(step))) ?? [];
      if (
        whole &&
        [whole, ...['vi.fn', 'jest.fn', 'sinon.stub'].map((mock) => `${member}:${mock}()${stub}`)].some((each) =>
          setUp.includes(each),
        )
      )
        rewrite.remove(step);
    }
    const used = stepsOf(test.callback)
      .flatMap((step) => (rewrite.removes(step) ? [] : usesIn(step)))
      .map(({ text }) => text);
    const names =
      taken && ts.isObjectBindingPattern(taken.name) ? taken.name.elements.map((each) => each.getText()) : [];
    if (names.some((name) => /^[\w$]+$/.test(name) && !used.includes(name)))
      rewrite.replace(taken!.name, `{ ${names.filter((name) => used.includes(name)).join(', ')} }`);
  }
}

/** Has the tests that were added to a file use its own constants and builders, if all tests then fare as they do now. */
export async function useOwnValues(context: FixContext, previousText: string): Promise<FileEdits[]> {
  const { file } = context;
  const added = newStatements(
    file.statements,
    ts.createSourceFile(file.fileName, previousText, ts.ScriptTarget.Latest, true),
  );
  try {
    return await firstSound(
      context,
      [true, false].map((isBold) => new Rewording(context, added, isBold).draft()),
    );
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
