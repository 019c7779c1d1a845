import { stripVTControlCharacters } from 'node:util';
import { createCoverageMap } from 'istanbul-lib-coverage';
import * as vscode from 'vscode';
import type { FileCoverageData, TestError, TracedTest } from '../../assistant/run-types';
import { uriOf } from '../documents/files';
import type { Snapshot } from '../documents/snapshot';
import type { FinishedRun } from '../flow/runs';
import { detailsOf } from './coverage-details';

function messageOf({ message, expected, actual, location }: TestError, snapshot: Snapshot): vscode.TestMessage {
  const [expectedOutput, actualOutput] = [expected, actual].map((text) => text && stripVTControlCharacters(text));
  return Object.assign(new vscode.TestMessage(stripVTControlCharacters(message)), {
    expectedOutput,
    actualOutput,
    location: location && snapshot.place(location),
  });
}

const MARKS: Record<TracedTest['status'], string> = { passed: '✓', failed: '✗', skipped: '-' };

/** One run in VS Code's test interface, which may gather several of ours. */
export class RunReport {
  private readonly coverage = createCoverageMap();
  private readonly tests = new Map<vscode.TestItem, TracedTest>();
  private readonly sources = new Map<vscode.FileCoverage, string>();

  constructor(
    readonly testRun: vscode.TestRun,
    private readonly itemFor: (test: TracedTest) => vscode.TestItem,
  ) {}

  /** `asked` is the item that takes the errors outside any test. */
  add({ tests, errors, coverage, snapshot }: FinishedRun, asked?: vscode.TestItem): void {
    const { testRun } = this;
    const messagesOf = (all: TestError[]): vscode.TestMessage[] => all.map((error) => messageOf(error, snapshot));
    for (const test of tests) {
      const item = this.itemFor(test);
      this.tests.set(item, test);
      if (test.status === 'passed') testRun.passed(item, test.durationMs);
      else if (test.status === 'failed') testRun.failed(item, messagesOf(test.errors), test.durationMs);
      else testRun.skipped(item);
      this.print(
        [`${MARKS[test.status]} ${test.titles.join(' › ')}`, ...test.errors.map(({ message }) => message)],
        item,
      );
    }
    if (asked && errors.length > 0) testRun.errored(asked, messagesOf(errors));
    for (const { message } of errors) this.print([message]);
    if (coverage) this.coverage.merge(coverage);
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

  /** Writes to the Test Results panel, which is a terminal and so needs CRLF. */
  private print(lines: string[], item?: vscode.TestItem): void {
    this.testRun.appendOutput(`${lines.join('\n')}\n`.replace(/\r?\n/g, '\r\n'), undefined, item);
  }

  private dataOf(file: string): FileCoverageData {
    return this.coverage.fileCoverageFor(file).data;
  }
}
