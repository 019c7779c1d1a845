import path from 'node:path';
import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import type { Proposal, ProposedTest } from '../../assistant/preview/proposal';
import { describeChange, sharesRewrite, type ChangedResult, type Remark } from '../../assistant/update/update-types';
import { count, execute, setContext } from '../messages';
import { fileRow } from '../tree/common-rows';
import { icon, RowTree, type Row } from '../tree/row-tree';
import { DiffEditors } from './diff-editors';

/** What a command would do, and how it goes on once the user has chosen. */
export interface Previewed {
  proposal: Proposal;
  results?: ChangedResult[];
  repairs?: Remark[];
  apply(choice: Choice): Promise<void>;
}

export interface Choice {
  changes: FileChange[];
  kept: ProposedTest[];
  accepted: ChangedResult[];
}

interface Item {
  file: string;
  test?: ProposedTest;
  results?: ChangedResult[];
}

const { Checked, Unchecked } = vscode.TreeItemCheckboxState;

function showInDiff(file: string, text?: string): vscode.Command {
  return { title: 'Show', command: 'uta.showInPreview', arguments: [file, text] };
}

function testRow(test: ProposedTest): Row<Item> {
  const { file, label, anchor, path: titles } = test;
  const texts = { label, description: titles.at(-2), tooltip: titles.join(' › ') };
  return { ...texts, checkboxState: Checked, command: showInDiff(file, anchor), data: { file, test } };
}

/** A changed result may be a regression, so its box starts empty. Results with one rewrite share a row. */
function resultRows(all: ChangedResult[]): Row<Item>[] {
  const pending = all.filter(({ rewrite }) => rewrite);
  return pending
    .filter((result) => pending.find((other) => sharesRewrite(other, result)) === result)
    .map((first) => {
      const { file, titles } = first;
      const results = pending.filter((other) => sharesRewrite(other, first));
      return {
        label: describeChange(first),
        description: results.map((result) => result.titles.at(-1)).join(', '),
        tooltip: `${titles.join(' › ')}\n${describeChange(first)}\nTick it if the change is meant.`,
        iconPath: icon('warning', 'problemsWarningIcon.foreground'),
        checkboxState: Unchecked,
        command: showInDiff(file, titles.at(-1)),
        data: { file, results },
      };
    });
}

function repairRow({ file, message }: Remark): Row<Item> {
  return { label: message, iconPath: icon('wrench'), command: showInDiff(file), data: { file } };
}

function describeChoice(kept: number, proposed: number, accepted: number): string {
  const parts = [
    ...(proposed > 0 ? [`${kept} of ${count(proposed, 'new test')} kept`] : []),
    ...(accepted > 0 ? [`${count(accepted, 'changed result')} accepted`] : []),
  ];
  return parts.length > 0 ? `Nothing is written yet. ${parts.join(', ')}.` : 'Nothing is written yet.';
}

/** The Preview view: a box for each new test and changed result, beside a diff that follows the boxes. */
export class Preview implements vscode.Disposable {
  private readonly tree = new RowTree<Item>('uta.preview');
  private readonly diffs = new DiffEditors();
  private shown: { previewed: Previewed; rows: Row<Item>[] } | undefined;

  constructor() {
    this.tree.view.onDidChangeCheckboxState(({ items }) => {
      // Otherwise a row gets the box that it started with when the view is resized.
      this.tree.redraw(items.map(([row]) => row));
      void execute('uta.refreshPreview')();
    });
  }

  async show(previewed: Previewed): Promise<void> {
    await this.close();
    const { proposal, results = [], repairs = [] } = previewed;
    const rows = [...resultRows(results), ...proposal.tests.map(testRow), ...repairs.map(repairRow)];
    const rowsOf = (file: string): Row<Item>[] => rows.filter(({ data }) => data!.file === file);
    this.shown = { previewed, rows };
    this.tree.show(
      proposal.files.map(({ file }) => ({
        ...fileRow(vscode.Uri.file(file)),
        command: showInDiff(file),
        expanded: true,
        children: rowsOf(file).length > 0 ? () => rowsOf(file) : undefined,
      })),
    );
    this.refresh();
    await vscode.commands.executeCommand('setContext', 'uta.previewing', true);
    await this.tree.reveal();
    await this.reveal(rows[0]?.data!.file ?? proposal.files[0]!.file);
  }

  reveal(file: string, text?: string): Promise<void> {
    return this.diffs.open(file, `${path.basename(file)} (Preview)`, text);
  }

  refresh(): void {
    if (!this.shown) return;
    const { proposal } = this.shown.previewed;
    const { changes, kept, accepted } = this.choiceIn(this.shown);
    const unchanged = proposal.files.map((change) => ({ ...change, text: change.previousText ?? '' }));
    this.diffs.set([...unchanged, ...changes]);
    this.tree.view.message = describeChoice(kept.length, proposal.tests.length, accepted.length);
  }

  async apply(): Promise<void> {
    if (!this.shown) return;
    const { previewed } = this.shown;
    const choice = this.choiceIn(this.shown);
    await this.close();
    await previewed.apply(choice);
  }

  async close(): Promise<void> {
    this.shown = undefined;
    this.tree.show([]);
    setContext('uta.previewing', false);
    await this.diffs.close();
  }

  dispose(): void {
    this.tree.dispose();
    this.diffs.dispose();
  }

  /** VS Code writes a box's state into its row. */
  private choiceIn({ previewed, rows }: NonNullable<Preview['shown']>): Choice {
    const ticked = rows.filter(({ checkboxState }) => checkboxState === Checked).map(({ data }) => data!);
    const kept = ticked.flatMap(({ test }) => test ?? []);
    const accepted = ticked.flatMap(({ results = [] }) => results);
    return { changes: previewed.proposal.changesWith(kept, accepted), kept, accepted };
  }
}
