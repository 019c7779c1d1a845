import * as vscode from 'vscode';
import { messageOf } from '../../assistant/errors';
import { fileOf } from '../documents/files';
import type { Perform } from '../engine';
import type { FinishedRun, RunMode, TestSelection } from '../flow/runs';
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

/** A run of everything also counts the sources that no test loads. */
async function runPart(services: Services, perform: Perform, part: Part, mode: RunMode): Promise<FinishedRun> {
  const run = await recordRun(services, perform, part, mode);
  if (part.item || !run.coverage) return run;
  const unloaded = await perform('findUnloaded', { folder: part.file, loaded: Object.keys(run.coverage) });
  return { ...run, coverage: { ...run.coverage, ...unloaded } };
}

async function runProfile(services: Services, request: vscode.TestRunRequest, mode: RunMode): Promise<void> {
  const report = services.testing.start(request);
  // It follows the stop button of this run, and that of all runs.
  const { token } = report.testRun;
  try {
    for (const part of partsFor(services, request)) {
      if (token.isCancellationRequested) return;
      const { item, file } = part;
      const job = { title: `Running ${item?.label ?? 'all tests'}`, file, bulk: !item, token };
      if (item) report.testRun.started(item);
      try {
        await report.add(await services.engine.work(job, (perform) => runPart(services, perform, part, mode)), item);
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
  return { runProfile: (request: vscode.TestRunRequest, mode: RunMode) => runProfile(services, request, mode) };
}
