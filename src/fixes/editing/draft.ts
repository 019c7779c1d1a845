import { ts } from 'ts-morph';
import { outlineOf } from '../../analysis/syntax/test-outline';
import type { TextEdit } from '../../model/location';
import { PLACEHOLDER } from '../../model/trace/offers';
import { dialectFor, type Dialect } from '../../render/dialects/dialect';
import { Scope } from '../../render/values/scope';
import type { FixContext } from '../context';
import { FileImports } from './file-imports';
import { headerEdits } from './header';
import { Layout } from './layout';
import { ListChange } from './list-change';
import { contains, findAll, isCallback, stepsOf, type Callback } from './syntax';

const MARKED = new RegExp(`^(.*?)([ \\t]*// ${PLACEHOLDER})`);

/** Whether an empty line sets new statements apart from the code around them. */
export interface Spacing {
  blankBefore?: boolean;
  blankAfter?: boolean;
}

/** Code that is formatted when the draft is finished. */
interface Piece {
  start: number;
  end: number;
  code: string;
  print(): Promise<string> | string;
}

/** One way to change a file. It touches only the lines that it must, and follows the file's layout. */
export class Draft {
  readonly imports: FileImports;
  readonly dialect: Dialect;
  private readonly layout: Layout;
  private readonly pieces: Piece[] = [];
  private readonly hoisted: string[] = [];
  private readonly expanded = new Map<Callback, { before: string[]; after: string[] }>();
  private readonly lists = new Map<ts.NodeArray<ts.Node>, ListChange>();
  private readonly madeAsync = new Set<Callback>();

  constructor(
    readonly context: FixContext,
    readonly file = context.file,
    compiler = context.compiler,
  ) {
    this.imports = new FileImports(
      context.project,
      file,
      outlineOf(compiler, file.fileName),
      compiler.getTypeChecker(),
    );
    this.dialect = dialectFor(this.imports);
    this.layout = new Layout(context.project, file);
  }

  /** Hands out names that neither hide nor are hidden by one that code at this place uses. */
  scopeAt(node: ts.Node): Scope {
    const owner = ts.findAncestor(node, ts.isFunctionLike) ?? this.file;
    const visible = findAll(
      this.file,
      (each) =>
        ts.isVariableDeclaration(each) ||
        ts.isParameter(each) ||
        ts.isBindingElement(each) ||
        ts.isFunctionDeclaration(each),
    )
      .filter(
        (each) => contains(owner, each) || contains(ts.findAncestor(each.parent, ts.isFunctionLike) ?? this.file, node),
      )
      .map((each) => each.name?.getText() ?? '');
    return new Scope([...visible, ...this.imports.names]);
  }

  /** After the step before it, so that the comments and empty lines above a step stay with it. */
  insertBefore(step: ts.Node, code: string, spacing: Spacing = {}): void {
    if (isCallback(step.parent)) return void this.expand(step.parent).before.push(code);
    const above = this.file.text.slice(step.pos, step.getStart());
    const given = /^[^]*\/\/\s*(Given|Arrange)\b.*/i.exec(above)?.[0].length;
    if (given !== undefined) return this.insertAt(step.pos + given, this.indentOf(step), code, {});
    const setsApart = /^.*\r?\n\s*\r?\n/.test(above);
    this.insertAt(step.pos, this.indentOf(step), code, { ...spacing, blankAfter: spacing.blankAfter && !setsApart });
  }

  insertAfter(step: ts.Node, code: string, spacing: Spacing = {}): void {
    if (isCallback(step.parent)) return void this.expand(step.parent).after.push(code);
    const then = /^.*\s*\/\/\s*(Then|Assert)\b.*/i.exec(this.file.text.slice(step.end))?.[0].length;
    if (then !== undefined) return this.insertAt(step.end + then, this.indentOf(step), code, {});
    this.insertAt(step.end, this.indentOf(step), code, spacing);
  }

  prepend(callback: Callback, code: string): void {
    const [first] = stepsOf(callback);
    if (first) this.insertBefore(first, code);
    else this.append(callback, code);
  }

  /** A final `return` becomes an `await`, so that the new code runs, and after the returned promise. */
  append(callback: Callback, code: string, spacing: Spacing = {}): void {
    const last = stepsOf(callback).at(-1);
    if (!last) return this.insertAt(callback.body.getStart() + 1, this.indentOf(callback) + this.layout.unit, code, {});
    if (ts.isReturnStatement(last) && last.expression) {
      this.replaceText(last.getStart(), last.getStart() + 'return'.length, 'await');
      this.makeAsync(callback);
    }
    this.insertAfter(last, code, spacing);
  }

  /** A statement for the top of the file, below the imports. */
  hoist(statement: string): void {
    this.hoisted.push(statement);
  }

  makeAsync(callback: Callback): void {
    if (this.madeAsync.has(callback) || ts.getCombinedModifierFlags(callback) & ts.ModifierFlags.Async) return;
    this.madeAsync.add(callback);
    this.replaceText(callback.getStart(), callback.getStart(), 'async ');
    if (callback.type) this.replaceText(callback.type.getStart(), callback.type.end, 'Promise<void>');
  }

  replaceText(start: number, end: number, text: string): void {
    this.pieces.push({ start, end, code: text, print: () => text });
  }

  /** `around` puts the formatted expression into the text that takes the range's place. */
  replaceRange(start: number, end: number, expression: string, around = (text: string): string => text): void {
    const indent = this.layout.indentAt(start);
    const print = async (): Promise<string> =>
      around(this.layout.joined(await this.layout.expression(expression, indent), start, indent));
    this.pieces.push({ start, end, code: expression, print });
  }

  replace(node: ts.Node, code: string): void {
    const start = node.getStart();
    if (!ts.isStatement(node)) return this.replaceRange(start, node.end, code);
    const indent = this.layout.indentAt(start);
    this.pieces.push({
      start,
      end: node.end,
      code,
      print: async () => this.layout.joined(await this.layout.statements(code, indent), start, indent),
    });
  }

  addProperty({ properties }: ts.ObjectLiteralExpression, key: string, value: string): void {
    const code = `${key}: ${value}`;
    const print = (indent: string): Promise<string[]> => this.layout.property(code, indent);
    this.changeOf(properties, ' ').added.push({ index: properties.length, code, print });
  }

  removeItems(list: ts.NodeArray<ts.Node>, items: readonly ts.Node[]): void {
    for (const item of items) this.changeOf(list).removed.add(item);
  }

  /** Puts an expression before the item at `index`, on a line of its own where the others have theirs. */
  insertItem(list: ts.NodeArray<ts.Node>, index: number, code: string): void {
    const print = (indent: string): Promise<string[]> => this.layout.expression(code, indent);
    this.changeOf(list).added.push({ index: Math.min(index, list.length), code, print });
  }

  /** Turns a stretch of code into comments, after which its imports count as unused. */
  commentOut(start: number, end: number, reason?: string): void {
    const indent = this.layout.indentAt(start);
    const [first, ...rest] = this.file.text.slice(start, end).split('\n');
    const lines = rest.map((line) => (line.trim() === '' ? line : `${indent}// ${line.replace(indent, '')}`));
    const tail = this.layout.lineEndAfter(end) === undefined ? this.layout.eolAt(end) : '';
    const lead = reason === undefined ? '' : `// ${reason}${this.layout.eolAt(start)}${indent}`;
    this.pieces.push({ start, end, code: '', print: () => [`${lead}// ${first}`, ...lines].join('\n') + tail });
  }

  /** Drops the mark that a skeleton puts after a placeholder. */
  unmark(step: ts.Node): void {
    const [, before = '', mark] = MARKED.exec(this.file.text.slice(step.end)) ?? [];
    if (mark) this.replaceText(step.end + before.length, step.end + before.length + mark.length, '');
  }

  /** Takes its whole line along, where it has one to itself, and an empty line that would be left first in its block. */
  remove(statement: ts.Node): void {
    const start = statement.getStart();
    const lineEnd = this.layout.startsLine(start) ? this.layout.lineEndAfter(statement.end) : undefined;
    if (lineEnd === undefined) return this.replaceText(start, statement.end, '');
    const from = this.layout.lineStart(start);
    const removedFrom = (offset: number): number => {
      const piece = this.pieces.find((each) => each.end === offset && each.start < offset && each.code === '');
      return piece ? removedFrom(piece.start) : offset;
    };
    const followsGap = /(\{|\n)[ \t]*\r?\n$/.test(this.file.text.slice(0, removedFrom(from)));
    const ending = (followsGap ? /^\r?\n([ \t]*\r?\n)?/ : /^\r?\n/).exec(this.file.text.slice(lineEnd))?.[0] ?? '';
    this.replaceText(from, lineEnd + ending.length, '');
  }

  async edits(): Promise<TextEdit[]> {
    const pieces = [
      ...this.pieces,
      ...[...this.expanded].flatMap(([callback, code]) => this.blockPieces(callback, code)),
    ];
    const edits = await Promise.all(pieces.map(async ({ start, end, print }) => ({ start, end, text: await print() })));
    const lists = [...this.lists.values()];
    for (const list of lists) edits.push(...(await list.edits()));
    const newCode = [...pieces, ...lists.flatMap(({ added }) => added)].map(({ code }) => code);
    const isStillUsed = (use: ts.Node): boolean =>
      !edits.some(({ start, end }) => start <= use.getStart() && use.end <= end);
    const changes = this.imports.changes(isStillUsed, [...newCode, ...this.hoisted].join('\n'));
    const all = [
      ...(await headerEdits(this.file, this.layout, this.imports, this.hoisted)),
      // An import that the fix edits itself, as in a rename, is not also removed for having lost its uses.
      ...changes.filter((change) => !edits.some(({ start, end }) => change.start < end && start < change.end)),
      ...edits.map((edit) => this.belowImports(edit)),
    ];
    return all.toSorted((a, b) => a.start - b.start || a.end - b.end);
  }

  /** Lines that are added to the end of the last import's line must come after the new imports. */
  private belowImports(edit: TextEdit): TextEdit {
    const { importsEnd } = this.imports.present;
    const eol = this.file.text.slice(edit.start, importsEnd);
    const follows = edit.start === edit.end && /^\r?\n$/.test(eol) && edit.text.startsWith(eol);
    return follows ? { start: importsEnd, end: importsEnd, text: edit.text.slice(eol.length) + eol } : edit;
  }

  private changeOf(list: ts.NodeArray<ts.Node>, padding?: string): ListChange {
    const change = this.lists.get(list) ?? new ListChange(this.file.text, this.layout, list, padding);
    this.lists.set(list, change);
    return change;
  }

  private indentOf(step: ts.Node): string {
    const start = step.getStart();
    const sharesLineWithBrace = ts.isBlock(step.parent) && this.layout.lineStart(start) <= step.parent.getStart();
    return this.layout.indentAt(start) + (sharesLineWithBrace ? this.layout.unit : '');
  }

  private insertAt(offset: number, indent: string, code: string, { blankBefore, blankAfter }: Spacing): void {
    const lineEnd = this.layout.lineEndAfter(offset);
    const start = lineEnd ?? offset;
    const rest = lineEnd === undefined ? /^[ \t]*(\}?)/.exec(this.file.text.slice(offset))! : undefined;
    const print = async (): Promise<string> => {
      const lines = [
        ...(start === 0 ? [] : ['']),
        ...(blankBefore ? [''] : []),
        ...(await this.layout.statements(code, indent)),
        ...(blankAfter ? [''] : []),
      ];
      // Code that shared the line moves to one of its own.
      const tail = rest ? this.layout.eolAt(start) + (rest[1] ? this.layout.indentAt(offset) : indent) : '';
      return this.layout.joined(lines, start, indent) + tail;
    };
    const isFirstHere = !this.pieces.some((piece) => piece.start === start);
    const spaces = rest && isFirstHere ? rest[0].length - rest[1]!.length : 0;
    this.pieces.push({ start, end: start + spaces, code, print });
  }

  private expand(callback: Callback): { before: string[]; after: string[] } {
    const code = this.expanded.get(callback) ?? { before: [], after: [] };
    this.expanded.set(callback, code);
    return code;
  }

  /** Turns `() => expression` into a block with statements around the expression. */
  private blockPieces(callback: Callback, { before, after }: { before: string[]; after: string[] }): Piece[] {
    const { checker } = this.context;
    const { body } = callback;
    const outer = this.layout.indentAt(callback.getStart());
    const indent = outer + this.layout.unit;
    const eol = this.layout.eolAt(body.end);
    const lines = async (code: string[]): Promise<string> =>
      code.length === 0
        ? ''
        : this.layout.joined(['', ...(await this.layout.statements(code.join('\n'), indent))], body.end, indent);
    const type = checker.getTypeAtLocation(body);
    const isPending =
      !ts.isAwaitExpression(body) && (type.getProperty('then') !== undefined || (type.flags & ts.TypeFlags.Any) !== 0);
    const awaits = isPending && after.length > 0;
    const isAsync = this.madeAsync.has(callback) || ts.getCombinedModifierFlags(callback) & ts.ModifierFlags.Async;
    const unawaited = isPending ? 'return ' : '';
    const keyword = awaits ? 'await ' : unawaited;
    const semicolon = async (): Promise<string> => (await this.layout.statements('a;', ''))[0]!.slice(1);
    const arrowEnd = (callback as ts.ArrowFunction).equalsGreaterThanToken.end;
    return [
      ...(awaits && !isAsync
        ? [{ start: callback.getStart(), end: callback.getStart(), code: '', print: () => 'async ' }]
        : []),
      {
        start: arrowEnd,
        end: body.getStart(),
        code: before.join('\n'),
        print: async () => ` {${await lines(before)}${eol}${indent}${keyword}`,
      },
      {
        start: body.end,
        end: body.end,
        code: after.join('\n'),
        print: async () => `${await semicolon()}${await lines(after)}${eol}${outer}}`,
      },
    ];
  }
}
