import path from 'node:path';
import * as vscode from 'vscode';
import { gistOf, messageOf, UserError, type Trouble } from '../../assistant/errors';
import type { Location } from '../../assistant/run/run-types';
import { fileOf, showAt, uriOf } from '../documents/files';
import { execute, notify, type Buttons } from '../messages';
import { shortPlace } from '../tree/common-rows';
import { errorText } from './error-text';

function placeButton(place: Location): Buttons {
  const { file, line, column } = place;
  const label = line > 1 ? `Go to ${shortPlace(place)}` : `Open ${path.basename(file)}`;
  const position = new vscode.Position(line - 1, Math.max(column - 1, 0));
  return { [label]: async () => showAt(await vscode.workspace.openTextDocument(uriOf(file)), position) };
}

/** The command is typed and not entered, since the user knows best in which package it belongs. */
function terminalButton(command: string): Buttons {
  return {
    'Type It in a Terminal': () => {
      const terminal = vscode.window.createTerminal('Unit Test Assistant');
      terminal.show();
      terminal.sendText(command, false);
    },
  };
}

function remedyButtons(remedy: string): Buttons {
  if (!vscode.workspace.isTrusted) return { 'Manage Workspace Trust': execute('workbench.trust.manage') };
  if (/uta\.nodePath|path to Node/.test(remedy))
    return { 'Open Setting': execute('workbench.action.openSettings', 'uta.nodePath') };
  if (remedy.includes('uta doctor')) return { 'Check the Project': execute('uta.doctor') };
  const command = /^Run: (.+)$/.exec(remedy)?.[1];
  return command === undefined ? {} : terminalButton(command);
}

/** Leads with the cause, and has a button to its place or its remedy. The log has the whole text. */
export function showTrouble(trouble: Trouble, knownPlace?: Location): void {
  const roots = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => fileOf(uri));
  const { message, place = knownPlace } = errorText(trouble, roots);
  notify('error', message, {
    ...remedyButtons(trouble.remedy),
    ...(place && placeButton(knownPlace ?? place)),
    'Show Log': execute('uta.showLog'),
  });
}

export function showError(error: unknown, log: vscode.LogOutputChannel): void {
  if (error instanceof vscode.CancellationError) return log.info('Cancelled.');
  if (error instanceof UserError) {
    log.error(error.message);
    return showTrouble(error.trouble);
  }
  log.error((error instanceof Error && error.stack) || messageOf(error));
  showTrouble({ cause: `${gistOf(messageOf(error))}.`, remedy: 'Unit Test Assistant failed; the log says where.' });
}
