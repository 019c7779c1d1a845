import * as vscode from 'vscode';
import type { FinishedRun, RunMode } from '../flow/runs';
import { execute } from '../messages';
import { RunReport } from './run-report';
import type { TestFiles } from './test-files';
import { TestTree } from './test-tree';

const { Run, Coverage } = vscode.TestRunProfileKind;

const PROFILES = [
  { label: 'Run with the assistant', kind: Run, mode: { isolate: false } },
  { label: 'Run isolated', kind: Run, mode: { isolate: true } },
  { label: 'Coverage with the assistant', kind: Coverage, mode: { isolate: false, coverage: true } },
];

/** The extensions that list the same tests, some only when a setting of theirs is on. */
const RUNNER_EXTENSIONS = [
  { id: 'vitest.explorer' },
  { id: 'orta.vscode-jest' },
  { id: 'firsttris.vscode-jest-runner', setting: 'jestrunner.enableTestExplorer' },
  { id: 'kavod-io.vscode-jest-test-adapter' },
  { id: 'hbenl.vscode-mocha-test-adapter' },
  { id: 'coderline.mocha-vscode' },
  { id: 'connor4312.nodejs-testing' },
];

function listsTests(): boolean {
  const settings = vscode.workspace.getConfiguration();
  const choice = settings.get('uta.testExplorer');
  if (choice !== 'auto') return choice === 'always';
  return !RUNNER_EXTENSIONS.some(
    ({ id, setting }) => vscode.extensions.getExtension(id) && (!setting || settings.get(setting)),
  );
}

/**
 * Our part of VS Code's own test interface: run profiles, results and coverage. Where a runner's extension lists the
 * tests, ours belong to their run alone, so that the Test Explorer has no second tree.
 */
export class TestingView implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('uta', 'Unit Test Assistant');
  private readonly reports = new WeakMap<vscode.TestRun, RunReport>();
  private readonly profiles = PROFILES.map((each) => this.createProfile(each));
  private readonly listeners: vscode.Disposable[];
  private tree: TestTree | undefined;

  constructor(private readonly testFiles: TestFiles) {
    this.listeners = [
      testFiles.onDidChange((uris) => this.list(uris)),
      vscode.extensions.onDidChange(() => this.arrange()),
      vscode.workspace.onDidChangeConfiguration(() => this.arrange()),
    ];
    this.arrange();
  }

  /** The files, when they are listed. */
  get items(): vscode.TestItemCollection {
    return this.controller.items;
  }

  start(request: vscode.TestRunRequest): RunReport {
    const testRun = this.controller.createTestRun(request, request.profile?.label, false);
    const report = new RunReport(testRun, this.controller, this.tree);
    this.reports.set(testRun, report);
    return report;
  }

  /** Shows a run that was started elsewhere, and leaves the focus where it is unless there is coverage to see. */
  async show(run: FinishedRun): Promise<void> {
    const { isolate, coverage } = run.mode;
    const profile =
      this.profiles[PROFILES.findIndex(({ mode }) => (coverage ? 'coverage' in mode : mode.isolate === isolate))];
    const include = this.tree?.itemsFor(run.tests);
    const report = this.start(new vscode.TestRunRequest(include, undefined, profile, false, true));
    await report.add(run).finally(() => report.end());
    if (coverage) void vscode.commands.executeCommand('testing.openCoverage');
  }

  dispose(): void {
    for (const listener of [this.controller, ...this.listeners]) listener.dispose();
  }

  private createProfile({ label, kind, mode }: (typeof PROFILES)[number]): vscode.TestRunProfile {
    const handler = async (request: vscode.TestRunRequest): Promise<void> =>
      void (await execute('uta.runProfile', request, mode satisfies RunMode)());
    const profile = this.controller.createRunProfile(label, kind, handler, !mode.isolate);
    profile.loadDetailedCoverage = async (run, coverage) => this.reports.get(run)!.detailsFor(coverage);
    profile.loadDetailedCoverageForTest = async (run, coverage, item) =>
      this.reports.get(run)!.detailsFor(coverage, item);
    return profile;
  }

  private arrange(): void {
    const { controller } = this;
    if (listsTests() === (this.tree !== undefined)) return;
    this.tree = listsTests() ? new TestTree(controller, this.testFiles) : undefined;
    const { tree } = this;
    controller.resolveHandler = tree && ((item) => (item ? tree.listTests(item.uri!) : this.list(this.openFiles)));
    if (!tree) controller.items.replace([]);
    else void this.list(this.openFiles);
  }

  private get openFiles(): vscode.Uri[] {
    return vscode.window.visibleTextEditors.map(({ document }) => document.uri);
  }

  private async list(uris: vscode.Uri[]): Promise<void> {
    await this.tree?.listFiles();
    for (const uri of uris) await this.tree?.listTests(uri);
  }
}
