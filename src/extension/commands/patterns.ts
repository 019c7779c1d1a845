import path from 'node:path';
import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import { fileOf, uriOf } from '../documents/files';
import { Snapshot } from '../documents/snapshot';
import type { FlowRow } from '../flow/call-row';
import { execute, notify } from '../messages';
import { adviceOfGeneration } from '../recommendations/advice';
import type { Commands, Services } from '../services';
import { generate, writeTests } from './generate';
import { describeBulkGeneration } from './generation-message';
import { activeFileOrFolder } from './targets';

/** The save dialog asks before it replaces a file. */
async function saveFlow({ engine }: Services, row: FlowRow): Promise<void> {
  const { file, titles, flow } = row.data!.test!;
  const draw = (out?: string): Promise<FileChange> =>
    engine.work({ title: 'Drawing the flow', file }, (perform) =>
      perform('saveFlow', { test: { file, titles, flow }, out, write: false }),
    );
  const diagram = await draw();
  const uri = await vscode.window.showSaveDialog({ title: 'Save Flow as Use Case', defaultUri: uriOf(diagram.file) });
  if (!uri) return;
  // The name decides the form: a diagram in Markdown is fenced.
  const { text } = await draw(fileOf(uri));
  await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  await vscode.window.showTextDocument(uri);
}

function applyContracts({ engine, advice }: Services, target: string): Promise<void> {
  const title = `Applying the contracts of ${path.basename(target)}`;
  return engine.work({ title, file: target, long: true }, async (perform) => {
    const snapshot = new Snapshot();
    const { files, malformed } = await perform('applyContracts', { target, write: false });
    const findings = [...malformed, ...files.flatMap((result) => result.findings)];
    await snapshot.include(findings);
    advice.replace('contracts', adviceOfGeneration({ findings }, snapshot));
    for (const result of files.filter(({ status }) => status !== 'unchanged')) {
      await writeTests({ ...result, file: result.testFile });
    }
    const message = describeBulkGeneration({ files, findings });
    if (findings.length === 0) notify('info', message);
    else notify('warning', message, { 'Show Details': execute('uta.recommendations.focus') });
  });
}

export function patternCommands(services: Services): Commands {
  const chosen = (clicked?: vscode.Uri): string => (clicked ? fileOf(clicked) : activeFileOrFolder());
  return {
    generateFromUseCase: (clicked?: vscode.Uri) => generate(services, { file: chosen(clicked) }),
    applyContracts: (clicked?: vscode.Uri) => applyContracts(services, chosen(clicked)),
    saveFlow: (row: FlowRow) => saveFlow(services, row),
  };
}
