import * as vscode from 'vscode';
import { messageOf } from '../../assistant/errors';
import type { ExplainedCollaborator } from '../../assistant/explain/explain-types';
import { fileOf, isSourceDocument } from '../documents/files';
import { looksLikeTests } from '../documents/written-tests';
import type { Engine } from '../engine';
import { collaboratorsAt, hoverText } from './hover-text';

type Mode = 'whileRunning' | 'always' | 'off';

interface Explanation {
  version: number;
  collaborators: Promise<ExplainedCollaborator[]>;
}

/** Says over a collaborator what generated tests do about it. */
export class CollaboratorHover implements vscode.HoverProvider {
  private explanations = new WeakMap<vscode.TextDocument, Explanation>();
  private isAsking = false;

  constructor(
    private readonly engine: Engine,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Decisions also depend on the settings, the imports and the test file. */
  forget(): void {
    this.explanations = new WeakMap();
  }

  async provideHover(document: vscode.TextDocument, position: vscode.Position): Promise<vscode.Hover | undefined> {
    const mode = vscode.workspace.getConfiguration('uta', document).get<Mode>('hover');
    const word = document.getWordRangeAtPosition(position);
    if (mode === 'off' || !word) return undefined;
    const { version } = document;
    const known = this.explanations.get(document);
    const collaborators = await (known?.version === version ? known.collaborators : this.ask(document, mode));
    if (document.version !== version) return undefined;
    const found = collaboratorsAt(collaborators, document.offsetAt(word.start));
    const contents = found.map((each) => new vscode.MarkdownString(hoverText(each)));
    return contents.length > 0 ? new vscode.Hover(contents, word) : undefined;
  }

  /** Nothing, at once, unless the engine is free: a hover neither waits for a command nor piles up before one. */
  private async ask(document: vscode.TextDocument, mode: Mode | undefined): Promise<ExplainedCollaborator[]> {
    if (!isSourceDocument(document) || this.isAsking || !this.engine.isFree) return [];
    const file = fileOf(document.uri);
    if ((mode !== 'always' && !this.engine.isRunningFor(file)) || looksLikeTests(document.getText())) return [];

    this.isAsking = true;
    const collaborators = this.engine
      .ask(file, 'explain', { file })
      .then((result) => result.collaborators)
      .catch((error: unknown) => {
        // A half-typed file, or one with nothing to test, is no reason for a message.
        this.log.debug(`No hover for ${file}: ${messageOf(error)}`);
        return [];
      })
      .finally(() => (this.isAsking = false));
    this.explanations.set(document, { version: document.version, collaborators });
    return collaborators;
  }
}
