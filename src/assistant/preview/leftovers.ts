import type { ImportDeclaration, Node } from '@babel/types';
import { parseProgram } from '../../instrument/parse';
import { hunksBetween, linesOf } from '../edits/line-diff';
import { findTests, type WrittenTest } from '../outline/find-tests';
import type { Cut } from './cuts';
import { mentionsOf } from './mentions';
import { calledName, givesAnswer, isWithin, mockOf, nodesIn, scopeOf, spanOf, type Placed, type Span } from './syntax';

export interface Texts {
  file: string;
  /** The text without any of the new tests. Nothing of it is removed. */
  base: string;
  /** The text with all of them. */
  text: string;
}

const HOOK = /^(before|after)(Each|All)?$/;
const MAKES_MOCK = /^(fn|stub|spy|fake|createStubInstance)$/;

/** The methods of the mock libraries that tidy up, and the calls that they tidy up after. */
const TIDIES_AFTER = new Map([
  ['restoreAllMocks', /\.(spyOn|mock|replaceProperty)\(/],
  ['restoreAll', /\bmock\.(method|getter|setter)\(/],
  ['restore', /\.(stub|spy|replace\w*|useFakeTimers)\(/],
  ['useRealTimers', /\.(useFakeTimers|setSystemTime)\(/],
  ['unstubAllEnvs', /\.stubEnv\(/],
  ['unstubAllGlobals', /\.stubGlobal\(/],
]);

function declaredName(node: Node): Node | undefined {
  if (node.type === 'ImportSpecifier' || node.type === 'ImportDefaultSpecifier') return node.local;
  if (node.type === 'ImportNamespaceSpecifier') return node.local;
  if (node.type === 'VariableDeclaration') return node.declarations.length === 1 ? node.declarations[0]!.id : undefined;
  return node.type.endsWith('Declaration') && 'id' in node ? (node.id ?? undefined) : undefined;
}

function isEmptyHook(call: Node): boolean {
  if (call.type !== 'CallExpression' || !HOOK.test(calledName(call) ?? '')) return false;
  const [callback] = call.arguments;
  const body = callback && 'body' in callback ? callback.body : undefined;
  return Object(body).type === 'BlockStatement' && Object(body).body.length === 0;
}

/** Finds what was added and no longer serves any test, in a text that has lost some. */
export class Leftovers {
  private readonly nodes: Placed[];
  private readonly written: WrittenTest[];
  private readonly addedLines: Set<number>;

  constructor(
    private readonly texts: Texts,
    private readonly left: string,
  ) {
    this.nodes = nodesIn(parseProgram(left, texts.file));
    this.written = findTests(left, texts.file);
    const hunks = hunksBetween(linesOf(left), linesOf(texts.base));
    this.addedLines = new Set(
      hunks.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, i) => start + i + 1)),
    );
  }

  /** Removing these can leave more such. */
  next(): Cut[] {
    const idle = this.nodes.filter((placed) => this.isIdle(placed) && this.isAdded(placed));
    if (idle.length > 0) return idle.map(spanOf);
    for (const placed of this.nodes) {
      const unused = this.ifUnused(placed);
      if (unused) return unused;
    }
    return [];
  }

  readonly isAdded = (placed: Placed): boolean =>
    this.addedLines.has(placed.node.loc!.start.line) && !this.texts.base.includes(this.codeOf(placed));

  private codeOf({ start, end }: Span): string {
    return this.left.slice(start, end);
  }

  private testsIn(span: Span): WrittenTest[] {
    return this.written.filter((test) => !test.isSuite && isWithin(test, span));
  }

  private isInTest(span: Span): boolean {
    return this.written.some((test) => !test.isSuite && isWithin(span, test));
  }

  /** An empty suite or hook, or a statement that tidies up after what is gone. */
  private isIdle(placed: Placed): boolean {
    const { node } = placed;
    if (node.type !== 'ExpressionStatement') return false;
    const call = node.expression;
    if (this.written.some(({ start }) => start === call.start)) return this.testsIn(placed).length === 0;
    const mess = TIDIES_AFTER.get(calledName(call) ?? '');
    return mess ? mess.test(this.texts.text) && !mess.test(this.left) : isEmptyHook(call);
  }

  /** A declaration that nothing reads, with the statements that give it a value or answers. */
  private ifUnused(placed: Placed): Cut[] | undefined {
    const { node, parent } = placed;
    const id = declaredName(node);
    if (id?.type !== 'Identifier' || this.isInTest(placed)) return undefined;
    const scope = scopeOf(placed);
    const imports = parent?.node.type === 'ImportDeclaration' ? parent.node : undefined;
    const isNew = imports
      ? !this.texts.base.split(/[^\w$]+/).includes(id.name)
      : parent === scope && this.isAdded(placed);
    if (!isNew) return undefined;
    const uses = mentionsOf(id.name, scope, this.nodes).filter((use) => !isWithin(use, placed));
    if (imports) return uses.length === 0 ? [this.importCut(node, imports)] : undefined;
    const writes = uses.map((use) => this.ifWrite(use, scope));
    return writes.every((write) => write !== undefined) ? [spanOf(placed), ...writes] : undefined;
  }

  /** What can go of a statement that starts with a variable, and only gives it a value or an answer. */
  private ifWrite(use: Placed, scope: Span): Span | undefined {
    const statement = this.nodes.find(({ start, node }) => start === use.start && node.type === 'ExpressionStatement');
    if (statement?.node.type !== 'ExpressionStatement' || this.isInTest(use)) return undefined;
    const { expression } = statement.node;
    if (givesAnswer(expression)) return spanOf(statement);
    if (expression.type !== 'AssignmentExpression' || expression.left !== use.node) return undefined;
    const { right } = expression;
    return this.mayMatter(right, scope) ? { start: statement.start, end: right.start! } : spanOf(statement);
  }

  /** A call, such as one that puts up a spy, may matter to tests that never read its result. */
  private mayMatter(value: Node, scope: Span): boolean {
    if (value.type === 'NewExpression') {
      const name = this.codeOf(spanOf(value.callee));
      return this.testsIn(scope).some((test) => !this.codeOf(test).includes(name));
    }
    const made = mockOf(value);
    if (made.type !== 'CallExpression') return made.type === 'AwaitExpression';
    const name = calledName(made) ?? '';
    const isBuilder = this.nodes.some(({ node }) => node.type === 'FunctionDeclaration' && node.id?.name === name);
    const replacesMember = made.arguments[1]?.type === 'StringLiteral';
    return !isBuilder && (!MAKES_MOCK.test(name) || replacesMember);
  }

  private importCut(specifier: Node, statement: ImportDeclaration): Cut {
    const { specifiers: all } = statement;
    if (all.length === 1) return spanOf(statement);
    const isOnlyNamed = specifier.type === 'ImportSpecifier' && all.length === 2 && all[0]!.type !== specifier.type;
    if (isOnlyNamed) return { start: all[0]!.end!, end: this.left.indexOf('}', specifier.end!) + 1 };
    return { ...spanOf(specifier), isElement: true };
  }
}
