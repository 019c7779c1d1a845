import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { contains, findAll, gist, usesIn } from '../../fixes/editing/syntax';
import { findTest, testsIn, type Block } from '../../fixes/editing/tests';
import { isUnparsable } from '../../instrument/parse';
import { applyEdits } from '../../model/location';
import type { TestResult } from '../../runners/runner';
import { listTests, type ListedTest } from '../preview/added-tests';
import { assertionsIn, expectationsIn } from '../verify/assertions';
import type { Verdict } from '../verify/gate';

/** A test, or one row of a table. */
export interface Case extends ListedTest {
  /** Equal for the same test under the same titles, in any layout and any version of the file. */
  key: string;
  /** The code that sets up and acts, without its layout. */
  given: string;
  /** The code that says what is expected, likewise. */
  claims: string;
  lines: [number, number];
  /** The titles of its runs. */
  runs: string[][];
}

function sidesOf({ callback }: Block, expectations: ts.Node[]): Pick<Case, 'given' | 'claims'> {
  const assertions = assertionsIn(callback);
  const outermost = assertions.filter(
    ({ whole }) => !assertions.some((other) => other.whole !== whole && contains(other.whole, whole)),
  );
  const names = assertions.flatMap(({ expected }) => expected.flatMap(usesIn)).map(({ text }) => text);
  const declared = expectations.filter(
    (node) => !ts.isExpression(node) && names.includes((node as ts.NamedDeclaration).name?.getText() ?? ''),
  );
  const offset = callback.getStart();
  const replacing = (node: ts.Node, text: string): { start: number; end: number; text: string } => ({
    start: node.getStart() - offset,
    end: node.end - offset,
    text,
  });
  const given = applyEdits(callback.getText(), [
    ...outermost.map(({ whole, actual }) => replacing(whole, actual.getText())),
    ...declared.filter((node) => contains(callback, node)).map((node) => replacing(node, '')),
  ]);
  const matchers = outermost.map(({ whole, actual }) => whole.getText().replace(actual.getText(), ''));
  return { given: gist(given), claims: gist([...matchers, ...declared.map((node) => node.getText())].join()) };
}

/** A table has what it expects in its last column. */
function cellsOf({ call }: Block, row: ListedTest): Pick<Case, 'given' | 'claims'> {
  const written = findAll(call.expression, ts.isExpression).find(
    (node) => node.getStart() === row.start && node.end === row.end,
  );
  const node = written && withoutCasts(written);
  const cells = (
    node
      ?.getChildren()
      .find(({ kind }) => kind === ts.SyntaxKind.SyntaxList)
      ?.getChildren() ?? []
  )
    .map((cell) => gist(cell.getText()))
    .filter((cell) => cell !== ',');
  if (cells.length < 2) return { given: written?.getText() ?? '', claims: '' };
  return { given: cells.slice(0, -1).join(), claims: cells.at(-1)! };
}

/** One text of the test file, with what the gate found of it. */
export class Version {
  /** Empty for a text that does not parse. */
  readonly cases: Case[];

  constructor(
    readonly file: string,
    readonly text: string,
    readonly verdict: Verdict,
  ) {
    try {
      this.cases = this.read(listTests(text, file));
    } catch (error) {
      if (!isUnparsable(error)) throw error;
      this.cases = [];
    }
  }

  /** The cases that ran under these titles, or else those on this line. */
  casesAt({ test, line }: { test?: string[]; line: number }): Case[] {
    const named = this.cases.filter(({ runs }) =>
      runs.some((titles) => JSON.stringify(titles) === JSON.stringify(test)),
    );
    const onLine = (among: Case[]): Case[] => among.filter(({ lines }) => lines[0] <= line && line <= lines[1]);
    const inTable = this.cases.filter(
      ({ table }) => table && this.lineAt(table.start) <= line && line <= this.lineAt(table.end),
    );
    return [onLine(named), named, onLine(this.cases), inTable].find(({ length }) => length > 0) ?? [];
  }

  has({ key }: Case): boolean {
    return this.cases.some((each) => each.key === key);
  }

  private lineAt(offset: number): number {
    return this.text.slice(0, offset).split('\n').length;
  }

  private read(listed: ListedTest[]): Case[] {
    const syntax = ts.createSourceFile(this.file, this.text, ts.ScriptTarget.Latest, true);
    const [blocks, expectations] = [testsIn(syntax), expectationsIn(syntax)];
    const startOf = ({ titles, location }: TestResult): number | undefined =>
      findTest(syntax, { test: titles, testLine: location?.line })?.call.getStart();
    const ran = this.verdict.tests.map((result) => ({ titles: result.titles, start: startOf(result) }));
    return listed.map((test) => {
      const { start, end } = test.table ?? test;
      const block = blocks.find(({ call }) => call.getStart() === start);
      const sides = block ? sidesOf(block, expectations) : { given: gist(this.text.slice(start, end)), claims: '' };
      const cells = block && test.table ? cellsOf(block, test) : { given: '', claims: '' };
      const [given, claims] = [sides.given + cells.given, sides.claims + cells.claims];
      const rows = listed.filter(({ table }) => table?.start === start);
      const runs = ran.filter((each) => each.start === start).map(({ titles }) => titles);
      return {
        ...{ ...test, given, claims },
        key: JSON.stringify([test.path, given, claims]),
        lines: [this.lineAt(test.start), this.lineAt(test.end)],
        runs: rows.length === runs.length ? [runs[rows.indexOf(test)]!] : runs,
      };
    });
  }
}
