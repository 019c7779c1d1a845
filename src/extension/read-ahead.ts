import * as vscode from 'vscode';
import { messageOf } from '../assistant/errors';
import { fileOf, isSourceDocument, SCRIPTS } from './documents/files';
import { looksLikeTests } from './documents/written-tests';
import type { Engine } from './engine';

/** A file that is only passed on the way to another is not read. */
const DWELL_MS = 3000;

/** Has the engine read the types of the source that the user stays on, so that Generate Test need not. */
export class ReadAhead implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private readonly listener = vscode.window.onDidChangeActiveTextEditor(() => this.schedule());

  constructor(
    private readonly engine: Engine,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.schedule();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listener.dispose();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.read(), DWELL_MS);
  }

  private async read(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !vscode.workspace.getConfiguration('uta', document).get('readAhead')) return;
    const isSource = vscode.languages.match(SCRIPTS, document) > 0 && isSourceDocument(document);
    if (!isSource || !this.engine.isFree || looksLikeTests(document.getText())) return;
    const file = fileOf(document.uri);
    try {
      const { isRead } = await this.engine.ask(file, 'readAhead', { file });
      if (!isRead) this.log.info(`${file} is not read ahead, because the engine is at its memory limit.`);
    } catch (error) {
      // The command that meets the same trouble will say so.
      this.log.debug(`${file} is not read ahead: ${messageOf(error)}`);
    }
  }
}
