import type { ts } from 'ts-morph';
import { styleOf } from '../../project/conventions/code-style';
import { formatCode } from '../../project/conventions/format';
import type { Project } from '../../project/project';

/** Starts a line whose indentation is part of a template literal or a comment. */
const VERBATIM = '\0';

/** Reads and follows the layout of one file. */
export class Layout {
  readonly unit: string;
  private readonly text: string;

  constructor(
    private readonly project: Project,
    private readonly file: ts.SourceFile,
  ) {
    this.text = file.text;
    const { useTabs, tabWidth } = styleOf(this.text);
    this.unit = useTabs ? '\t' : ' '.repeat(tabWidth!);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), offset + 200))![0];
  }

  /** The ending of the line at an offset, so that a file with mixed endings stays as it is. */
  eolAt(offset: number): string {
    const next = this.text.indexOf('\n', offset);
    return this.text[(next < 0 ? this.text.lastIndexOf('\n') : next) - 1] === '\r' ? '\r\n' : '\n';
  }

  /** The end of the line, if only a comment follows the offset there. */
  lineEndAfter(offset: number): number | undefined {
    const rest = /^[ \t]*(\/\*.*?\*\/[ \t]*)?(\/\/.*)?(?=\r?\n|$)/.exec(this.text.slice(offset));
    return rest ? offset + rest[0].length : undefined;
  }

  startsLine(offset: number): boolean {
    return this.text.slice(this.lineStart(offset), offset).trim() === '';
  }

  /** Statements as the project's formatter lays them out at an indentation, without that indentation. */
  async statements(code: string, indent: string): Promise<string[]> {
    // Nested blocks make the formatter break lines where it would at this depth.
    const depth = Math.floor(indent.length / this.unit.length);
    const wrapped = `${'{\n'.repeat(depth)}${code}\n${'}\n'.repeat(depth)}`;
    const formatted = await formatCode(this.project, this.file.fileName, wrapped, { like: this.text });
    const all = formatted.trimEnd().split(/\r?\n/);
    const lines = all.slice(depth, all.length - depth);
    const margin = /^[ \t]*/.exec(lines[0]!)![0];
    return lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line && VERBATIM + line));
  }

  /** Lines for a place in the file, all but the first with their indentation. */
  joined(lines: string[], at: number, indent: string): string {
    const placed = (line: string): string => (line.startsWith(VERBATIM) ? line.slice(1) : line && indent + line);
    return lines.map((line, index) => (index === 0 ? line : placed(line))).join(this.eolAt(at));
  }

  /** A `key: value`, without a comma. */
  async property(code: string, indent: string): Promise<string[]> {
    // A line break after the brace keeps the formatter from putting the object on one line.
    const lines = (await this.statements(`placeholder = {\n${code}\n};`, indent.slice(this.unit.length))).slice(1, -1);
    const margin = /^[ \t]*/.exec(lines[0]!)![0];
    const own = lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
    return own.with(-1, own.at(-1)!.replace(/,$/, ''));
  }

  async expression(code: string, indent: string): Promise<string[]> {
    const text = (await this.statements(`placeholder(${code});`, indent)).join('\n');
    const inner = text.slice('placeholder('.length, text.lastIndexOf(')'));
    if (!inner.startsWith('\n')) return inner.split('\n');
    const lines = inner.slice(1).trimEnd().replace(/,$/, '').split('\n');
    return lines.map((line) => line.replace(/^[ \t]*/.exec(lines[0]!)![0], ''));
  }
}
