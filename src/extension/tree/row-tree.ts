import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

/** A row of a view. Its children are made when it is first opened. */
export interface Row<Data = unknown> extends vscode.TreeItem {
  children?: () => Row<Data>[];
  expanded?: boolean;
  /** What the commands on its menu work on. */
  data?: Data;
}

const DRAWING_MS = 3000;
const QUIET_MS = 400;
const BATCH_MS = 150;

export function icon(name: string, color?: string): vscode.ThemeIcon {
  return new vscode.ThemeIcon(name, color === undefined ? undefined : new vscode.ThemeColor(color));
}

/** Shows rows in a view. Rows without an id open as they ask to each time, whatever the user did with the last ones. */
export class RowTree<Data> implements vscode.TreeDataProvider<Row<Data>>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<Row<Data>[] | void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<Row<Data>>;
  private roots: Row<Data>[] = [];
  private readonly children = new WeakMap<Row<Data>, Row<Data>[]>();
  private readonly parents = new WeakMap<Row<Data>, Row<Data>>();
  private lastId = 0;

  private readonly drawing = new EventEmitter();
  private isDrawn = false;
  private quiet: NodeJS.Timeout | undefined;

  constructor(private readonly viewId: string) {
    this.view = vscode.window.createTreeView(viewId, { treeDataProvider: this, showCollapseAll: true });
  }

  show(roots: Row<Data>[]): void {
    this.roots = roots;
    this.isDrawn = false;
    clearTimeout(this.quiet);
    this.changed.fire();
  }

  redraw(rows: Row<Data>[]): void {
    this.changed.fire(rows);
  }

  /** Brings the view and one of its rows into sight, and leaves the keyboard where it is. */
  async reveal(row?: Row<Data>): Promise<void> {
    if (!this.view.visible) await vscode.commands.executeCommand(`${this.viewId}.focus`, { preserveFocus: true });
    if (!row) return;
    try {
      // In a view that has no rows yet, revealing starts a second refresh, which leaves open rows without children.
      if (!this.isDrawn) await once(this.drawing, 'drawn', { signal: AbortSignal.timeout(DRAWING_MS) });
      await this.view.reveal(row, { select: false, focus: false });
    } catch {
      // The user has closed the view, or newer rows have replaced this one.
    }
  }

  getTreeItem(row: Row<Data>): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    row.id ??= String(++this.lastId);
    // Otherwise a screen reader gets the tooltip alone.
    row.accessibilityInformation ??= { label: [row.label, row.description].filter(Boolean).join(' ') };
    const asParent = row.expanded ? Expanded : Collapsed;
    row.collapsibleState = row.children ? asParent : None;
    return row;
  }

  /** Only VS Code calls this. It has taken the rows in once it has asked for them and then stays quiet. */
  async getChildren(parent?: Row<Data>): Promise<Row<Data>[]> {
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => {
      this.isDrawn = true;
      this.drawing.emit('drawn');
    }, QUIET_MS);
    // VS Code asks for open siblings in one batch, with a timer each. An answer before the last timer leaves rows empty.
    if (parent && this.isLastOfSeveralOpen(parent)) await sleep(BATCH_MS);
    return this.rowsIn(parent);
  }

  rowsIn(parent?: Row<Data>): Row<Data>[] {
    if (!parent) return this.roots;
    const rows = this.children.get(parent) ?? parent.children?.() ?? [];
    this.children.set(parent, rows);
    for (const row of rows) this.parents.set(row, parent);
    return rows;
  }

  getParent(row: Row<Data>): Row<Data> | undefined {
    return this.parents.get(row);
  }

  dispose(): void {
    clearTimeout(this.quiet);
    this.view.dispose();
    this.changed.dispose();
  }

  private isLastOfSeveralOpen(row: Row<Data>): boolean {
    const open = this.rowsIn(this.parents.get(row)).filter(({ expanded, children }) => expanded && children);
    return open.length > 1 && open.at(-1) === row;
  }
}
