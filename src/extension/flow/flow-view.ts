import * as vscode from 'vscode';
import { isSelected } from '../../assistant/run/test-selection';
import { uriOf } from '../documents/files';
import { setContext } from '../messages';
import { fileRow } from '../tree/common-rows';
import { RowTree } from '../tree/row-tree';
import { joined, type FlowRow } from './call-row';
import { tally, type Runs } from './runs';
import { errorRow, testRow } from './test-rows';

/** Up to this many tests of one run all open by themselves. */
const FEW_TESTS = 3;

/** The flow tree: files, their tests, and the calls that each test made. */
export class FlowView implements vscode.Disposable {
  readonly tree = new RowTree<NonNullable<FlowRow['data']>>('uta.flow');
  private filter = '';

  constructor(private readonly runs: Runs) {
    runs.onDidChange(() => this.refresh());
  }

  async askForFilter(): Promise<void> {
    const filter = await vscode.window.showInputBox({
      title: 'Filter the flow tree',
      placeHolder: 'Part of a title, a name, an argument or a result',
      value: this.filter,
    });
    if (filter !== undefined) this.setFilter(filter.trim());
  }

  setFilter(filter: string): void {
    this.filter = filter;
    setContext('uta.filtered', filter !== '');
    this.refresh();
  }

  /** Shows the first failure among the chosen tests, or else the first of them. */
  async reveal(file: string, titles: string[]): Promise<void> {
    const parent = this.tree.rowsIn().find((row) => row.data?.file === file);
    const rows = parent ? this.tree.rowsIn(parent) : [];
    const chosen = rows.filter(({ data }) => data?.test && isSelected(data.test.titles, titles));
    await this.tree.reveal(chosen.find(({ data }) => data?.test?.status === 'failed') ?? chosen[0]);
  }

  dispose(): void {
    this.tree.dispose();
  }

  private refresh(): void {
    const { last, errors, files } = this.runs;
    const rows = files.flatMap((file) => this.fileRows(file));
    this.tree.show([...errors.map((error) => errorRow(error, last!.snapshot)), ...rows]);
    this.tree.view.description = joined(last?.mode.isolate && 'isolated', this.filter && `filter: ${this.filter}`);
    this.tree.view.message = this.filter && rows.length === 0 ? `Nothing matches “${this.filter}”.` : undefined;
    setContext('uta.hasRun', last !== undefined);
  }

  private fileRows(file: string): FlowRow[] {
    const tests = this.runs.testsIn(file);
    const latest = tests.filter(({ snapshot }) => snapshot === this.runs.last?.snapshot);
    const rows = tests.flatMap(
      (ran) => testRow(ran, { filter: this.filter, open: latest.length <= FEW_TESTS && latest.includes(ran) }) ?? [],
    );
    if (rows.length === 0) return [];
    const expanded = this.filter !== '' || latest.length > 0;
    const row = { ...fileRow(uriOf(file)), description: tally(tests), contextValue: 'test file' };
    return [{ ...row, data: { file }, expanded, children: () => rows }];
  }
}
