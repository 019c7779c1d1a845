import path from 'node:path';
import * as vscode from 'vscode';
import { UserError } from '../../assistant/errors';
import { fileOf } from '../documents/files';
import type { Commands, Services } from '../services';
import { NOT_WRITTEN, roleOf, SOURCE_GLOB, textOf } from '../testing/test-files';
import { untestedIn } from '../testing/untested';
import { generate } from './generate';

const MOST = { searched: 2000, listed: 50 };

type Candidate = vscode.QuickPickItem & { uri: vscode.Uri };

async function untestedSources({ testFiles }: Services): Promise<Candidate[]> {
  const tests = await testFiles.all();
  const found = await vscode.workspace.findFiles(SOURCE_GLOB, NOT_WRITTEN, MOST.searched);
  const candidates: Candidate[] = [];
  for (const uri of found.filter((each) => roleOf(each) === 'source').sort((a, b) => a.path.localeCompare(b.path))) {
    const names = (await untestedIn(uri, await textOf(uri), tests))?.map(({ name }) => name) ?? [];
    const description = path.dirname(vscode.workspace.asRelativePath(uri));
    if (names.length > 0)
      candidates.push({ uri, label: path.basename(uri.fsPath), description, detail: names.join(', ') });
    if (candidates.length === MOST.listed) break;
  }
  if (candidates.length > 0) return candidates;
  throw new UserError('No untested class or function was found.', 'Open a source file, and choose Generate Test.');
}

export function untestedCommands(services: Services): Commands {
  return {
    generateForUntested: async () => {
      const options = { title: 'Generate Test', placeHolder: 'Choose a file with untested code', matchOnDetail: true };
      const chosen = await vscode.window.showQuickPick(untestedSources(services), options);
      if (chosen) await generate(services, { file: fileOf(chosen.uri) });
    },
  };
}
