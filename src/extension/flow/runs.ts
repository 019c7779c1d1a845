import * as vscode from 'vscode';
import type { FlowNode, RunResult, TestError, TracedTest } from '../../assistant/run/run-types';
import { isSelected } from '../../assistant/run/test-selection';
import type { Snapshot } from '../documents/snapshot';

export interface TestSelection {
  file: string;
  /** One test or suite, suites first; empty for all. */
  titles: string[];
}

/** How a test ran, so that it can run the same way again. */
export interface RunMode {
  isolate: boolean;
  coverage?: boolean;
}

export interface RanTest {
  test: TracedTest;
  mode: RunMode;
  snapshot: Snapshot;
}

export interface RanCall extends RanTest {
  node: FlowNode;
  /** The calls that led to it, nearest first. */
  stack: FlowNode[];
}

export interface FinishedRun extends RunResult {
  /** The file or folder that was asked for. */
  file: string;
  /** The test or suite that was asked for; empty for all. */
  titles: string[];
  mode: RunMode;
  snapshot: Snapshot;
}

export function isWithin(titles: string[], selection: string[]): boolean {
  return selection.every((title, index) => titles[index] === title);
}

/** The files that ran, or failed to. */
export function reportedFiles({ tests, errors }: RunResult): string[] {
  return [...new Set([...errors, ...tests].flatMap(({ file }) => file ?? []))];
}

/** The files whose earlier results a run replaces, in whole or in part. */
export function filesOf(run: FinishedRun): string[] {
  return [...new Set([run.file, ...reportedFiles(run)])];
}

/** The latest result of each test. Running one test keeps the results of the others. */
export class Runs {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  /** The file that ran last comes first. */
  private tests = new Map<string, RanTest[]>();
  last: FinishedRun | undefined;

  get files(): string[] {
    return [...this.tests.keys()];
  }

  get errors(): TestError[] {
    return this.last?.errors ?? [];
  }

  testsIn(file: string, selection: string[] = []): RanTest[] {
    return (this.tests.get(file) ?? []).filter(({ test }) => isWithin(test.titles, selection));
  }

  record(run: FinishedRun): void {
    const { mode, snapshot, titles } = run;
    const updated = filesOf(run).map((file): [string, RanTest[]] => {
      const old = this.testsIn(file);
      const isReplaced = ({ test }: RanTest): boolean => isSelected(test.titles, titles);
      const fresh = run.tests.map((test) => ({ test, mode, snapshot })).filter((ran) => ran.test.file === file);
      const at = old.some(isReplaced) ? old.findIndex(isReplaced) : old.length;
      return [file, old.filter((ran) => !isReplaced(ran)).toSpliced(at, 0, ...fresh.filter(isReplaced))];
    });
    const others = [...this.tests].filter(([file]) => !updated.some(([ran]) => ran === file));
    this.tests = new Map([...updated, ...others].filter(([, tests]) => tests.length > 0));
    this.last = run;
    this.changed.fire();
  }

  /** Returns what brings back the results that a file has now. */
  save(file: string): () => void {
    const [tests, last] = [this.testsIn(file), this.last];
    return () => {
      if (tests.length > 0) this.tests.set(file, tests);
      else this.tests.delete(file);
      if (this.last?.file === file) this.last = last;
      this.changed.fire();
    };
  }

  clear(): void {
    this.tests.clear();
    this.last = undefined;
    this.changed.fire();
  }
}

/** Such as `3 passed, 1 failed`. */
export function tally(tests: RanTest[]): string {
  return (['passed', 'failed', 'skipped'] as const)
    .map((status) => ({ status, amount: tests.filter(({ test }) => test.status === status).length }))
    .filter(({ amount }) => amount > 0)
    .map(({ status, amount }) => `${amount} ${status}`)
    .join(', ');
}
