import path from 'node:path';
import * as vscode from 'vscode';
import { REPORT_FOLDER, type BulkRequest, type FileOutcome } from '../../assistant/bulk/bulk-types';
import { isInside } from '../../assistant/edits/files';
import { fileOf, openDocuments, uriOf } from '../documents/files';
import { Snapshot } from '../documents/snapshot';
import { count, execute, notify } from '../messages';
import { adviceOfGeneration } from '../recommendations/advice';
import type { Commands, Services } from '../services';
import { describeBulkGeneration, describeCancelledGeneration } from './generation-message';
import { installButton } from './install-button';
import { chosenFolder, explorerFiles } from './targets';

/** In the editor, since a browser cannot reach the files of a remote host. The page has no scripts. */
async function showReport(page: string): Promise<void> {
  const html = new TextDecoder().decode(await vscode.workspace.fs.readFile(uriOf(page)));
  vscode.window.createWebviewPanel('uta.report', 'Unit Test Report', vscode.ViewColumn.Active).webview.html = html;
}

/** Many files are written straight to disk, so unsaved ones would be passed over, or collide. */
async function savedFirst(folder: string): Promise<boolean> {
  const unsaved = openDocuments().filter(({ uri, isDirty }) => isDirty && isInside(folder, fileOf(uri)));
  if (unsaved.length === 0) return true;
  const message = `Tests for many files are generated from what is on disk. Save ${count(unsaved.length, 'file')} first?`;
  if (!(await vscode.window.showWarningMessage(message, { modal: true }, 'Save and Generate'))) return false;
  return (await Promise.all(unsaved.map((document) => document.save()))).every(Boolean);
}

async function generateAll({ engine, advice, log, testFiles }: Services, request: BulkRequest): Promise<void> {
  const { cwd, targets } = request;
  if (!(await savedFirst(cwd))) return;
  const title = `Generating tests for ${targets.map((target) => path.basename(target)).join(', ')}`;
  const finished: FileOutcome[] = [];
  const job = { title, file: cwd, long: true, bulk: true, onFile: (outcome: FileOutcome) => finished.push(outcome) };
  const work = engine.work(job, async (perform) => {
    const snapshot = new Snapshot();
    const result = await perform('generateAll', request);
    testFiles.reread(result.files.flatMap(({ testFile }) => (testFile ? uriOf(testFile) : [])));
    const fresh = new Map(result.files.map((file) => [file.source, adviceOfGeneration(file, snapshot)]));
    const locations = [...fresh.values()].flat().map(({ location }) => location);
    await snapshot.include(locations);
    advice.replaceMany(fresh);
    for (const { source, status, notes } of result.files) log.info([`${source}: ${status}.`, ...notes].join(' '));

    const [page] = result.written;
    const hasTrouble = result.findings.length > 0 || result.files.some(({ status }) => status === 'failed');
    notify(hasTrouble ? 'warning' : 'info', describeBulkGeneration(result), {
      ...installButton(result.installCommand, result.files[0]?.source),
      ...(page && { 'Open Report': () => showReport(page) }),
      ...(locations.length > 0 && { 'Show Details': execute('uta.recommendations.focus') }),
      'Show Log': execute('uta.showLog'),
    });
  });
  await work.catch((error: unknown) => {
    if (error instanceof vscode.CancellationError) notify('info', describeCancelledGeneration(finished));
    throw error;
  });
}

export async function generateSelection(services: Services, files: string[], skeleton = false): Promise<void> {
  for (const folder of vscode.workspace.workspaceFolders ?? []) {
    const targets = files.filter((file) => vscode.workspace.getWorkspaceFolder(uriOf(file))?.index === folder.index);
    if (targets.length > 0) await generateAll(services, { targets, cwd: fileOf(folder.uri), skeleton });
  }
}

async function generateWorkspace(services: Services): Promise<void> {
  const folder = await chosenFolder();
  if (!folder) return;
  const cwd = fileOf(folder.uri);
  const report = path.join(cwd, REPORT_FOLDER);
  const scopes = [
    { label: 'All source files', description: 'Goes on where an earlier run stopped', options: {} },
    { label: 'Changed files', description: 'Those that differ from the last commit', options: { changed: 'HEAD' } },
    { label: 'All, with a report', description: `Coverage and findings in ${REPORT_FOLDER}`, options: { report } },
  ];
  const scope = await vscode.window.showQuickPick(scopes, { title: `Generate tests for ${folder.name}` });
  if (scope) await generateAll(services, { targets: [cwd], cwd, ...scope.options });
}

export function generateAllCommands(services: Services): Commands {
  return {
    generateFolder: (clicked: vscode.Uri, explorer: unknown) =>
      generateSelection(services, explorerFiles(explorer) ?? [fileOf(clicked)]),
    generateWorkspace: () => generateWorkspace(services),
  };
}
