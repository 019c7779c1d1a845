import { randomUUID } from 'node:crypto';
import { stripVTControlCharacters } from 'node:util';
import { createCoverageMap } from 'istanbul-lib-coverage';
import * as vscode from 'vscode';
import type { FileCoverageData, TestError, TracedTest } from '../../assistant/run/run-types';
import { uriOf } from '../documents/files';
import type { Snapshot } from '../documents/snapshot';
import { reportedFiles, type FinishedRun } from '../flow/runs';
import { detailsOf } from './coverage-details';
import type { TestTree } from './test-tree';

function messageOf({ message, expected, actual, location }: TestError, snapshot: Snapshot): vscode.TestMessage {
  const [expectedOutput, actualOutput] = [expected, actual].map((text) => text && stripVTControlCharacters(text));
  return Object.assign(new vscode.TestMessage(stripVTControlCharacters(message)), {
    expectedOutput,
    actualOutput,
    location: location && snapshot.place(location),
  });
}

function labelOf(file: string): string {
  return vscode.workspace.asRelativePath(uriOf(file));
}

const MARKS: Record<TracedTest['status'], string> = { passed: '✓', failed: '✗', skipped: '-' };

/** One run in VS Code's test interface, which may gather several of ours. */
export class RunReport {
  private readonly coverage = createCoverageMap();
  private readonly tests = new Map<vscode.TestItem, TracedTest>();
  private readonly sources = new Map<vscode.FileCoverage, string>();

  /** Without a tree, the items belong to this run alone. */
  constructor(
    readonly testRun: vscode.TestRun,
    private readonly controller: vscode.TestController,
    private readonly tree: TestTree | undefined,
  ) {}

  /** `asked` is the item that takes the errors outside any test, in place of their files. */
  async add(run: FinishedRun, asked?: vscode.TestItem): Promise<void> {
    const { testRun, tree } = this;
    const { tests, errors, coverage, snapshot } = run;
    const messagesOf = (all: TestError[]): vscode.TestMessage[] => all.map((error) => messageOf(error, snapshot));
    const items = tree?.itemsFor(tests) ?? tests.map(({ titles, file }) => this.ownItem(titles.join(' › '), file));
    for (const [at, test] of tests.entries()) {
      const item = items[at]!;
      this.tests.set(item, test);
      if (test.status === 'passed') testRun.passed(item, test.durationMs);
      else if (test.status === 'failed') testRun.failed(item, messagesOf(test.errors), test.durationMs);
      else testRun.skipped(item);
      this.print(
        [`${MARKS[test.status]} ${test.titles.join(' › ')}`, ...test.errors.map(({ message }) => message)],
        item,
      );
    }
    for (const file of new Set(errors.map((error) => error.file))) {
      testRun.errored(asked ?? this.itemOfErrors(file), messagesOf(errors.filter((error) => error.file === file)));
    }
    for (const { message, file } of errors)
      this.print(file ? [`${MARKS.failed} ${labelOf(file)}`, message] : [message]);
    if (coverage) this.coverage.merge(coverage);
    if (tree) await this.settleMissed(tree, run, items, asked);
  }

  end(): void {
    for (const file of this.coverage.files()) {
      const coverage = vscode.FileCoverage.fromDetails(uriOf(file), detailsOf(this.dataOf(file)));
      coverage.includesTests = [...this.tests].filter(([, test]) => test.coverage?.[file]).map(([item]) => item);
      this.sources.set(coverage, file);
      this.testRun.addCoverage(coverage);
    }
    this.testRun.end();
  }

  detailsFor(coverage: vscode.FileCoverage, item?: vscode.TestItem): vscode.FileCoverageDetail[] {
    const file = this.sources.get(coverage)!;
    const data = item ? this.tests.get(item)?.coverage?.[file] : this.dataOf(file);
    return data ? detailsOf(data) : [];
  }

  /** A test that did not run this time must not keep its earlier result. */
  private async settleMissed(
    tree: TestTree,
    run: FinishedRun,
    met: vscode.TestItem[],
    asked?: vscode.TestItem,
  ): Promise<void> {
    for (const file of reportedFiles(run)) {
      await tree.listTests(uriOf(file));
      const kept = tree.forget(tree.missedBy({ file, titles: run.titles }, met));
      for (const item of kept) if (item.children.size === 0 && item !== asked) this.testRun.skipped(item);
    }
  }

  private itemOfErrors(file: string | undefined): vscode.TestItem {
    if (file === undefined) return this.ownItem('Outside any test');
    return this.tree?.fileItem(file) ?? this.ownItem(labelOf(file), file);
  }

  private ownItem(label: string, file?: string): vscode.TestItem {
    return this.controller.createTestItem(randomUUID(), label, file === undefined ? undefined : uriOf(file));
  }

  /** Writes to the Test Results panel, which is a terminal and so needs CRLF. */
  private print(lines: string[], item?: vscode.TestItem): void {
    this.testRun.appendOutput(`${lines.join('\n')}\n`.replace(/\r?\n/g, '\r\n'), undefined, item);
  }

  private dataOf(file: string): FileCoverageData {
    return this.coverage.fileCoverageFor(file).data;
  }
}
