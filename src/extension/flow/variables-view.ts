import * as vscode from 'vscode';
import type { FixTarget } from '../../assistant/fix/fix-types';
import { partsOf, showValue, type Recorded, type TrackedObject } from '../../assistant/run/run-types';
import { count, setContext } from '../messages';
import { icon, RowTree, type Row } from '../tree/row-tree';
import type { RanCall } from './runs';

type ObjectChange = NonNullable<FixTarget['changes']>[number];

const TOOLTIP_WIDTH = 2000;

function valueRow(name: string, value: Recorded, iconName?: string): Row {
  const parts = partsOf(value);
  return {
    label: name,
    description: showValue(value),
    tooltip: showValue(value, TOOLTIP_WIDTH),
    iconPath: iconName && icon(iconName),
    children: parts.length > 0 ? () => parts.map(([key, part]) => valueRow(key, part)) : undefined,
  };
}

function callRows({ node: { args, outcome } }: RanCall): Row[] {
  const rows = args.map((value, index) => valueRow(`argument ${index + 1}`, value, 'arrow-right'));
  return 'value' in outcome ? [...rows, valueRow(outcome.kind, outcome.value, 'arrow-left')] : rows;
}

/** The values of the selected call and, when it was tracked, what it changed. */
export class VariablesView implements vscode.Disposable {
  readonly tree = new RowTree('uta.variables');
  call: RanCall | undefined;
  private changes = new Map<Row, ObjectChange>();

  /** The changes whose boxes are ticked. VS Code writes a box's state into its row. */
  get chosenChanges(): ObjectChange[] {
    const ticked = [...this.changes].filter(([row]) => row.checkboxState === vscode.TreeItemCheckboxState.Checked);
    return ticked.map(([, change]) => change);
  }

  show(call: RanCall | undefined): void {
    this.call = call;
    this.changes = new Map();
    const tracked = (call?.node.tracked ?? []).map((object) => this.trackedRow(object));
    const others = (call ? callRows(call) : []).filter((row) => !tracked.some(({ label }) => label === row.label));
    this.tree.show([...tracked, ...others]);
    this.tree.view.description = call?.node.label;
    const changedNothing = call?.node.tracked !== undefined && this.changes.size === 0;
    this.tree.view.message = changedNothing ? 'The call changed neither its object nor its arguments.' : undefined;
    setContext('uta.hasChanges', this.changes.size > 0);
  }

  dispose(): void {
    this.tree.dispose();
  }

  private trackedRow({ name, before, after, changes }: TrackedObject): Row {
    const rows = changes.map((change) => {
      const row: Row = {
        label: change.path.join('.') || name,
        description: `${showValue(change.before, 30)} → ${showValue(change.after, 60)}`,
        tooltip: `Before: ${showValue(change.before, TOOLTIP_WIDTH)}\nAfter: ${showValue(change.after, TOOLTIP_WIDTH)}`,
        checkboxState: vscode.TreeItemCheckboxState.Checked,
      };
      this.changes.set(row, { ...change, object: name });
      return row;
    });
    return {
      label: name,
      description: rows.length > 0 ? count(rows.length, 'change') : 'unchanged',
      iconPath: icon('symbol-variable'),
      contextValue: rows.length > 0 ? 'changes' : undefined,
      expanded: rows.length > 0,
      children: () => [...rows, valueRow('before', before, 'history'), valueRow('after', after, 'check')],
    };
  }
}
