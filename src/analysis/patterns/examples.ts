import { ts } from 'ts-morph';
import { COMMON, optionOfKind, parameterAt, type Signature } from '../../model/subject/shape';
import type { Example } from '../../model/subject/stated-rules';
import type { SubjectFile } from '../../model/subject/subject';
import { dottedName } from '../../model/test/reference';
import type { Code, Note } from '../../model/test/rule';
import type { Step } from '../../model/test/scenario';
import { literal, type Value } from '../../model/test/value';
import { literalOf } from '../syntax/literals';
import { statedResult, type StatedResult } from './example-results';
import {
  isFreeName,
  locationOf,
  Malformed,
  parseCode,
  rewritten,
  textOfTag,
  unparenthesized,
  type Names,
} from './expressions';

const UNKNOWN_SIGNATURE: Signature = { parameters: [], returns: COMMON.unknown };
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
]);

/** Where an example stands. */
export interface ExampleSite {
  file: SubjectFile;
  subject: number;
  member: string;
  names: Names;
  declaration: ts.Node;
}

function same(of: number, slot: number = COMMON.unknown): Value {
  return { kind: 'same', of, slot };
}

function primitiveIn(node: ts.Node, slot?: number): Value | undefined {
  const found = KEYWORDS.has(node.getText()) ? { value: KEYWORDS.get(node.getText()) } : literalOf(node);
  return found && literal(found.value, slot);
}

function oneLine(node: ts.Node): string {
  return node.getText().replace(/\s+/g, ' ');
}

/** Turns the statements of one example into steps. Its ids are negative, so that none clashes with the search's. */
class ExampleReader {
  readonly example: Example;
  private readonly variables = new Map<string, number>();
  private readonly waiting: Omit<Note, 'before'>[] = [];
  private lastId = 0;

  constructor(
    private readonly site: ExampleSite,
    private readonly tag: ts.JSDocTag,
  ) {
    this.example = { subject: site.subject, member: site.member, steps: [], notes: [], claims: [], names: {} };
  }

  read(statement: ts.Statement): void {
    if (ts.isImportDeclaration(statement) || ts.isEmptyStatement(statement) || /\brequire\(/.test(statement.getText()))
      return;
    const [declaration, more] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    const expression = ts.isExpressionStatement(statement) ? statement.expression : declaration?.initializer;
    if (!expression || more || (declaration && !ts.isIdentifier(declaration.name))) throw new Malformed();
    const result = statedResult(statement, expression);
    if (!result && /^console\./.test(expression.getText())) return;
    const { steps } = this.example;
    const before = steps.length;
    const actual = result?.actual ?? expression;
    let id = this.stepFor(actual);
    if (declaration && id !== undefined) this.example.names[id] ??= declaration.name.getText();
    if (declaration)
      this.variables.set(declaration.name.getText(), (id ??= this.note(actual, declaration.name.getText())));
    else if (!result && steps.length === before) throw new Malformed();
    if (result && steps.length > 0 && this.waiting.length === 0) this.claim(statement, result, id);
  }

  private claim(statement: ts.Statement, { actual, expected }: StatedResult, id: number | undefined): void {
    const source = this.tag.getSourceFile();
    const at = source.text.indexOf(statement.getText().split('\n')[0]!.replace(/;$/, ''), this.tag.pos);
    const place = locationOf(source, at >= 0 && at < this.tag.end ? at : this.tag.getStart());
    const after = this.example.steps.at(-1)!.id;
    if (expected === 'throws') {
      if (id === after) this.example.claims.push({ is: 'thrown', after, place, text: `${oneLine(actual)} throws` });
      return;
    }
    const primitive = primitiveIn(expected);
    this.example.claims.push({
      ...{ is: primitive ? 'identical' : 'equal', after, place, text: `${oneLine(actual)} gives ${oneLine(expected)}` },
      actual: id === undefined ? this.code(actual) : [same(id)],
      expected: primitive ? [primitive] : this.code(expected),
    });
  }

  private code(node: ts.Node): Code {
    return rewritten<Value>(node, (each) => {
      if (ts.isAwaitExpression(each) && !ts.findAncestor(each, ts.isFunctionLike)) throw new Malformed();
      if (!isFreeName(each)) return undefined;
      const variable = this.variables.get(each.text);
      return [variable === undefined ? this.site.names.resolve(each.text, this.site.declaration) : same(variable)];
    });
  }

  private note(node: ts.Node, name?: string): number {
    const code = this.code(node);
    this.waiting.push({ id: --this.lastId, code, name });
    return this.lastId;
  }

  private add(make: (id: number) => Step): number {
    const step = make(--this.lastId);
    this.example.steps.push(step);
    this.example.notes.push(...this.waiting.splice(0).map((note) => ({ ...note, before: step.id })));
    return step.id;
  }

  private arguments(call: ts.CallExpression | ts.NewExpression, signature: Signature): Value[] {
    return [...(call.arguments ?? [])].map((node, index) => {
      if (ts.isSpreadElement(node)) throw new Malformed();
      const slot = parameterAt(signature, index)?.shape;
      return primitiveIn(node, slot) ?? same(this.stepFor(node) ?? this.note(node), slot);
    });
  }

  /** The id of an expression that is a variable, a call of the file's code, or a member of such a thing. */
  private stepFor(wrapped: ts.Expression): number | undefined {
    const node = unparenthesized(wrapped);
    if (ts.isAwaitExpression(node)) return this.stepFor(node.expression);
    if (ts.isIdentifier(node)) return this.variables.get(node.text);
    if (ts.isPropertyAccessExpression(node)) {
      const on = this.receiver(node);
      return on && this.add((id) => ({ kind: 'get', id, on, member: node.name.text, shape: COMMON.unknown, args: [] }));
    }
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return undefined;
    const called = this.call(node);
    if (called !== undefined || ts.isNewExpression(node)) return called;
    const access = ts.isPropertyAccessExpression(node.expression) ? node.expression : undefined;
    const on = access ? this.receiver(access) : this.stepFor(node.expression);
    if (on === undefined) return undefined;
    const { file, subject } = this.site;
    const member = file.subjects[subject]!.instances?.members.find(({ name }) => name === access?.name.text);
    const signature =
      (member && optionOfKind(file.shapes, member.shape, 'function')?.signatures[0]) ?? UNKNOWN_SIGNATURE;
    const args = this.arguments(node, signature);
    return this.add((id) => ({ kind: 'method', id, on, member: access?.name.text, signature, args }));
  }

  private isUndeclared(node: ts.Expression): boolean {
    const { names, declaration } = this.site;
    return (
      ts.isIdentifier(node) &&
      !this.variables.has(node.text) &&
      !names.checker.resolveName(node.text, declaration, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false)
    );
  }

  /** An example of a method often takes its instance for granted. */
  private receiver({ expression, name }: ts.PropertyAccessExpression): number | undefined {
    const { instances } = this.site.file.subjects[this.site.subject]!;
    if (
      this.example.receiver === undefined &&
      this.isUndeclared(expression) &&
      instances?.members.some((member) => member.name === name.text)
    )
      this.variables.set(expression.getText(), (this.example.receiver = --this.lastId));
    return this.stepFor(expression);
  }

  /** A function may be written as a member of its library, as in `_.chunk`. */
  private call(node: ts.CallExpression | ts.NewExpression): number | undefined {
    const { file, member } = this.site;
    const { expression } = node;
    const isOfLibrary =
      ts.isPropertyAccessExpression(expression) &&
      expression.name.text === member &&
      this.isUndeclared(expression.expression);
    const constructs = ts.isNewExpression(node);
    const found = file.subjects
      .flatMap(({ callables, instances }) =>
        constructs
          ? (instances?.subclass ? [] : (instances?.creators ?? [])).filter((creator) => creator.constructs)
          : callables.map(({ callee, signatures }) => ({ callee, signature: signatures[0]! })),
      )
      .find(
        ({ callee }) =>
          dottedName(callee) === expression.getText() ||
          (isOfLibrary && dottedName(callee).split('.').at(-1) === member),
      );
    if (!found) return undefined;
    const args = this.arguments(node, found.signature);
    const isFirst = this.example.steps.length + this.waiting.length === 0 && this.example.receiver === undefined;
    const { reference, instances } = file.subjects[this.site.subject]!;
    // The suite's own instance has type arguments that need not suit the example.
    const createsSubject =
      constructs && isFirst && found.callee.name === reference.name && instances!.typeArguments.length === 0;
    return this.add((id) => ({ kind: 'call', id, ...found, constructs, createsSubject, args }));
  }
}

/** The example in a tag, as far as it can be followed; undefined when that part states no result. */
export function exampleOf(tag: ts.JSDocTag, site: ExampleSite): Example | undefined {
  const text = textOfTag(tag).replace(/<caption>.*?<\/caption>/s, '');
  const written = /```\w*\n([^]*?)```/.exec(text)?.[1] ?? text;
  if (!/\/\/|expect\(|assert\./.test(written)) return undefined;
  // The first line may be a title.
  const code = [written, written.replace(/^.*/, '')].find((each) => !parseCode(each).problem);
  if (code === undefined) return undefined;
  const hasTypes = /\.[cm]?tsx?$/.test(site.file.file) && /\w<|[\w)]: [A-Za-z]/.test(code);
  const { source } = parseCode(
    hasTypes
      ? ts.transpile(code, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, alwaysStrict: false })
      : code,
  );
  const reader = new ExampleReader(site, tag);
  try {
    for (const statement of source.statements) if (!/^["']use strict/.test(statement.getText())) reader.read(statement);
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
  }
  const { example } = reader;
  const last = example.steps.findIndex(({ id }) => id === example.claims.at(-1)?.after);
  return last < 0 ? undefined : { ...example, steps: example.steps.slice(0, last + 1) };
}
