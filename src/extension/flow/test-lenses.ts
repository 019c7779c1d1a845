import * as vscode from 'vscode';
import type { WrittenTest } from '../../assistant/outline/find-tests';
import { fileOf } from '../documents/files';
import { writtenTests } from '../documents/written-tests';
import { tally, type RanTest, type Runs } from './runs';

function testsInside(suite: WrittenTest, all: WrittenTest[]): number {
  return all.filter(({ isSuite, start }) => !isSuite && suite.start < start && start < suite.end).length;
}

/** Of several tests with one title, the one that is written here. */
function ownResults(results: RanTest[], { lines, isSuite }: WrittenTest): RanTest[] {
  const isHere = ({ test, snapshot }: RanTest): boolean =>
    !!test.location && snapshot.place(test.location)?.range.start.line === lines[0] - 1;
  return !isSuite && results.some(isHere) ? results.filter(isHere) : results;
}

/** Run with the assistant, above each test and each suite of several, with the last result. */
export class TestLenses implements vscode.CodeLensProvider {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changed.event;
  /** Kept while a half-typed line does not parse, so that the text does not jump. */
  private readonly lastLenses = new WeakMap<vscode.TextDocument, vscode.CodeLens[]>();

  constructor(private readonly runs: Runs) {
    runs.onDidChange(() => this.refresh());
  }

  refresh(): void {
    this.changed.fire();
  }

  async provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[] | undefined> {
    if (!vscode.workspace.getConfiguration('uta', document).get('codeLens')) return [];
    const tests = await writtenTests(document);
    const file = fileOf(document.uri);
    const lenses = tests?.flatMap((test) => {
      if (test.isSuite && testsInside(test, tests) < 2) return [];
      const { range } = document.lineAt(document.positionAt(test.start));
      return this.commandsFor(file, test).map((command) => new vscode.CodeLens(range, command));
    });
    if (lenses) this.lastLenses.set(document, lenses);
    return this.lastLenses.get(document);
  }

  private commandsFor(file: string, written: WrittenTest): vscode.Command[] {
    const { titles, exact, isSuite } = written;
    const scope = { arguments: [{ file, titles }] };
    const wider = exact ? '' : ` Its title is computed, so all of ${titles.at(-1) ?? 'the file'} runs.`;
    const commands = [
      { ...scope, command: 'uta.run', title: 'Run with the assistant', tooltip: `Shows every call.${wider}` },
      { ...scope, command: 'uta.runIsolated', title: 'Run isolated', tooltip: `Blocks the outside world.${wider}` },
    ];
    const results = exact ? ownResults(this.runs.testsIn(file, titles), written) : [];
    if (results.length === 0) return commands;
    const mark = results.some(({ test }) => test.status === 'failed') ? '$(error)' : '$(pass)';
    const title = `${mark}\u00A0${isSuite ? tally(results) : results[0]!.test.status}`;
    return [...commands, { ...scope, command: 'uta.showFlow', title, tooltip: 'Shows it in the flow tree.' }];
  }
}
