import * as vscode from 'vscode';
import type { TracedTest } from '../../assistant/run-types';
import { fileOf, uriOf } from '../documents/files';
import { writtenTests } from '../documents/written-tests';
import type { TestSelection } from '../flow/runs';
import { textOf, type TestFiles } from './test-files';

export function childrenOf(items: vscode.TestItemCollection): vscode.TestItem[] {
  return [...items].map(([, item]) => item);
}

/** The items of the Test Explorer: files, suites and tests. An item's id is its selection. */
export class TestTree {
  constructor(
    private readonly controller: vscode.TestController,
    private readonly testFiles: TestFiles,
  ) {}

  static selectionOf({ id }: vscode.TestItem): TestSelection {
    const [file = '', ...titles] = JSON.parse(id) as string[];
    return { file, titles };
  }

  async listFiles(): Promise<void> {
    const files = await this.testFiles.all();
    const present = new Set(files.map(({ uri }) => this.fileItem(uri).id));
    for (const { id } of childrenOf(this.controller.items)) if (!present.has(id)) this.controller.items.delete(id);
  }

  /** Rows of tables and other computed titles appear once they have run. */
  async listTests(uri: vscode.Uri): Promise<void> {
    const file = fileOf(uri);
    const text = await textOf(uri);
    const written = await writtenTests({ getText: () => text, fileName: file });
    const root = this.controller.items.get(JSON.stringify([file]));
    if (!written || !root) return;
    const lineOf = (offset: number): number => text.slice(0, offset).split('\n').length - 1;
    const present = new Set<vscode.TestItem>();
    for (const { titles, start, end } of written.filter(({ exact }) => exact)) {
      const item = this.itemAt(root, titles);
      item.range = new vscode.Range(lineOf(start), 0, lineOf(end), 0);
      present.add(item);
    }
    const isComputedIn = ({ id }: vscode.TestItem): boolean =>
      written.some(({ exact, titles }) => !exact && JSON.stringify([file, ...titles]) === id);
    const prune = (parent: vscode.TestItem): void => {
      for (const child of childrenOf(parent.children)) {
        if (present.has(child)) prune(child);
        else if (!isComputedIn(parent)) parent.children.delete(child.id);
      }
    };
    prune(root);
  }

  itemFor({ file, titles, location }: TracedTest): vscode.TestItem {
    const item = this.itemAt(this.fileItem(uriOf(file)), titles);
    if (location?.file === file) item.range ??= new vscode.Range(location.line - 1, 0, location.line - 1, 0);
    return item;
  }

  /** The folder is in the label, since a screen reader would get a description in place of the label. */
  private fileItem(uri: vscode.Uri): vscode.TestItem {
    const item = this.childOf(this.controller.items, [fileOf(uri)], vscode.workspace.asRelativePath(uri), uri);
    item.canResolveChildren = true;
    return item;
  }

  private itemAt(root: vscode.TestItem, titles: string[]): vscode.TestItem {
    const { file } = TestTree.selectionOf(root);
    return titles.reduce(
      (parent, title, depth) => this.childOf(parent.children, [file, ...titles.slice(0, depth + 1)], title, root.uri!),
      root,
    );
  }

  private childOf(items: vscode.TestItemCollection, way: string[], label: string, uri: vscode.Uri): vscode.TestItem {
    const id = JSON.stringify(way);
    if (!items.get(id)) items.add(this.controller.createTestItem(id, label, uri));
    return items.get(id)!;
  }
}
