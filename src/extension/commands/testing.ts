import * as vscode from 'vscode';
import { messageOf } from '../../assistant/errors';
import { fileOf } from '../documents/files';
import type { RunMode, TestSelection } from '../flow/runs';
import type { Commands, Services } from '../services';
import { childrenOf, TestTree } from '../testing/test-tree';
import { recordRun } from './run';

type Part = TestSelection & { item?: vscode.TestItem };

/** What to run of an item: itself, or where it holds a hidden test, its other children. */
function partsOf(item: vscode.TestItem, exclude: readonly vscode.TestItem[]): Part[] {
  const holds = (inner: vscode.TestItem | undefined): boolean => !!inner && (inner === item || holds(inner.parent));
  if (exclude.includes(item)) return [];
  if (!exclude.some(holds)) return [{ ...TestTree.selectionOf(item), item }];
  return childrenOf(item.children).flatMap((child) => partsOf(child, exclude));
}

function partsFor({ testing }: Services, { include, exclude = [] }: vscode.TestRunRequest): Part[] {
  if (include || exclude.length > 0)
    return (include ?? childrenOf(testing.items)).flatMap((item) => partsOf(item, exclude));
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => ({ file: fileOf(uri), titles: [] }));
}

async function runProfile(
  services: Services,
  request: vscode.TestRunRequest,
  mode: RunMode,
  token: vscode.CancellationToken,
): Promise<void> {
  const report = services.testing.start(request);
  try {
    for (const { item, ...selection } of partsFor(services, request)) {
      if (token.isCancellationRequested) return;
      const job = { title: `Running ${item?.label ?? 'all tests'}`, file: selection.file, bulk: !item, token };
      if (item) report.testRun.started(item);
      try {
        report.add(await services.engine.work(job, (perform) => recordRun(services, perform, selection, mode)), item);
      } catch (error) {
        if (!item || error instanceof vscode.CancellationError || !vscode.workspace.isTrusted) throw error;
        report.testRun.errored(item, new vscode.TestMessage(messageOf(error)));
      }
    }
  } finally {
    report.end();
  }
}

export function testingCommands(services: Services): Commands {
  return {
    runProfile: (request: vscode.TestRunRequest, mode: RunMode, token: vscode.CancellationToken) =>
      runProfile(services, request, mode, token),
  };
}
