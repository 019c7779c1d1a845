import * as vscode from 'vscode';
import type { WrittenTest } from '../../assistant/outline/find-tests';
import type { TracedTest } from '../../assistant/run/run-types';
import { isSelected } from '../../assistant/run/test-selection';
import { fileOf, uriOf } from '../documents/files';
import { writtenTests } from '../documents/written-tests';
import type { TestSelection } from '../flow/runs';
import { textOf, type TestFiles } from './test-files';

/** A test also has its number among those of the same titles. */
type Way = TestSelection & { nth?: number };

export function childrenOf(items: vscode.TestItemCollection): vscode.TestItem[] {
  return [...items].map(([, item]) => item);
}

function idOf({ file, titles, nth }: Way): string {
  return JSON.stringify({ file, titles, nth });
}

/** Numbers each test among those of its file that have the same titles. */
function counter(): (test: TestSelection) => number {
  const counts = new Map<string, number>();
  return ({ file, titles }) => {
    const id = idOf({ file, titles });
    counts.set(id, (counts.get(id) ?? -1) + 1);
    return counts.get(id)!;
  };
}

function wayOf({ id }: vscode.TestItem): Way {
  return JSON.parse(id) as Way;
}

function itemsBelow(item: vscode.TestItem): vscode.TestItem[] {
  return childrenOf(item.children).flatMap((child) => [child, ...itemsBelow(child)]);
}

/** The items of the Test Explorer: files, suites and tests. An item's id holds its selection. */
export class TestTree {
  /** How an item's title is written. One that a helper declares is not here, and stays until a run misses it. */
  private readonly written = new WeakMap<vscode.TestItem, 'plain' | 'computed'>();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly testFiles: TestFiles,
  ) {}

  static selectionOf(item: vscode.TestItem): TestSelection {
    const { file, titles } = wayOf(item);
    return { file, titles };
  }

  async listFiles(): Promise<void> {
    const files = await this.testFiles.all();
    const present = new Set(files.map(({ uri }) => this.fileItem(fileOf(uri)).id));
    for (const { id } of childrenOf(this.controller.items)) if (!present.has(id)) this.controller.items.delete(id);
  }

  /** Rows of tables and other computed titles appear once they have run. */
  async listTests(uri: vscode.Uri): Promise<void> {
    const file = fileOf(uri);
    const text = await textOf(uri);
    const written = await writtenTests({ getText: () => text, fileName: file });
    const root = this.controller.items.get(idOf({ file, titles: [] }));
    if (!written || !root) return;
    const plain = new Set<vscode.TestItem>();
    const nthOf = counter();
    for (const { titles, isSuite, lines } of written.filter(({ exact }) => exact)) {
      const item = this.itemAt({ file, titles, nth: isSuite ? undefined : nthOf({ file, titles }) });
      item.range = new vscode.Range(lines[0] - 1, 0, lines[1] - 1, 0);
      plain.add(item);
    }
    const computed = written.filter(({ exact }) => !exact);
    for (const item of itemsBelow(root)) {
      const { titles } = wayOf(item);
      const fits = ({ pattern }: WrittenTest): boolean =>
        pattern.length === titles.length && isSelected(titles, pattern);
      if (plain.has(item)) this.written.set(item, 'plain');
      else if (computed.some(fits)) this.written.set(item, 'computed');
      else if (this.written.has(item)) item.parent?.children.delete(item.id);
    }
  }

  /** The item of each result. A line tells apart tests of one title, since a run may leave out some. */
  itemsFor(tests: readonly TracedTest[]): vscode.TestItem[] {
    const taken = new Set<vscode.TestItem>();
    return tests.map(({ file, titles, location }) => {
      const line = location?.file === file ? location.line - 1 : undefined;
      const siblings = childrenOf(this.itemAt({ file, titles: titles.slice(0, -1) }).children);
      const alike = siblings.filter((each) => each.label === titles.at(-1) && wayOf(each).nth !== undefined);
      const free = alike.filter((each) => !taken.has(each));
      const nth = Math.max(-1, ...alike.map((each) => wayOf(each).nth!)) + 1;
      const item =
        free.find(({ range }) => range?.start.line === line) ?? free[0] ?? this.itemAt({ file, titles, nth });
      if (line !== undefined && this.written.get(item) !== 'plain') item.range = new vscode.Range(line, 0, line, 0);
      taken.add(item);
      return item;
    });
  }

  /** The tests and suites that a run should have met, and did not. */
  missedBy({ file, titles }: TestSelection, met: readonly vscode.TestItem[]): vscode.TestItem[] {
    const isMet = (item: vscode.TestItem): boolean => met.includes(item) || childrenOf(item.children).some(isMet);
    return itemsBelow(this.fileItem(file)).filter((item) => isSelected(wayOf(item).titles, titles) && !isMet(item));
  }

  /** Leaves those that are written with a plain title, and returns them. */
  forget(items: readonly vscode.TestItem[]): vscode.TestItem[] {
    const plain = items.filter((item) => this.written.get(item) === 'plain');
    for (const item of items) if (!plain.includes(item)) item.parent?.children.delete(item.id);
    return plain;
  }

  /** The folder is in the label, since a screen reader would get a description in place of the label. */
  fileItem(file: string): vscode.TestItem {
    const label = vscode.workspace.asRelativePath(uriOf(file));
    const item = this.childOf(this.controller.items, { file, titles: [] }, label);
    item.canResolveChildren = true;
    return item;
  }

  private itemAt(way: Way): vscode.TestItem {
    const { file, titles } = way;
    if (titles.length === 0) return this.fileItem(file);
    return this.childOf(this.itemAt({ file, titles: titles.slice(0, -1) }).children, way, titles.at(-1)!);
  }

  private childOf(items: vscode.TestItemCollection, way: Way, label: string): vscode.TestItem {
    const id = idOf(way);
    if (!items.get(id)) items.add(this.controller.createTestItem(id, label, uriOf(way.file)));
    return items.get(id)!;
  }
}
