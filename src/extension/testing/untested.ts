import path from 'node:path';
import * as vscode from 'vscode';
import type { WrittenSubject } from '../../assistant/outline/find-subjects';
import { fileOf } from '../documents/files';
import { LARGEST_PARSED_FILE } from '../documents/written-tests';
import { roleOf, type TestFile, type TestFiles } from './test-files';

/** The exported classes and functions that no test names. Undefined while the text does not parse. */
export async function untestedIn(
  uri: vscode.Uri,
  text: string,
  tests: TestFile[],
): Promise<WrittenSubject[] | undefined> {
  if (text.length > LARGEST_PARSED_FILE || /\.(config|stories|contracts?|stubs?)\.\w+$/.test(uri.path)) return [];
  const { findSubjects } = await import(/* webpackChunkName: "find-tests" */ '../../assistant/outline/find-subjects');
  const stemOf = (file: vscode.Uri): string => path.posix.basename(file.path).replace(/([._-](test|spec))?\.\w+$/, '');
  // A test may call a default export what it likes.
  const isTested = ({ name, isDefault }: WrittenSubject): boolean =>
    tests.some((test) => test.words.has(name) || (isDefault && stemOf(test.uri) === stemOf(uri)));
  try {
    return findSubjects(text, uri.fsPath).filter((subject) => !isTested(subject));
  } catch {
    return undefined;
  }
}

/** Generate test, above each class and function that has none. */
export class GenerateLenses implements vscode.CodeLensProvider {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changed.event;
  /** Kept while a half-typed line does not parse, so that the text does not jump. */
  private readonly lastLenses = new WeakMap<vscode.TextDocument, vscode.CodeLens[]>();

  constructor(private readonly testFiles: TestFiles) {
    testFiles.onDidChange(() => this.refresh());
  }

  refresh(): void {
    this.changed.fire();
  }

  async provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[] | undefined> {
    const { uri } = document;
    if (roleOf(uri) !== 'source' || !vscode.workspace.getConfiguration('uta', document).get('generateLens')) return [];
    const tests = await this.testFiles.all();
    const lenses = (await untestedIn(uri, document.getText(), tests))?.map(
      ({ name, start, offset }) =>
        new vscode.CodeLens(document.lineAt(document.positionAt(start)).range, {
          title: 'Generate test',
          tooltip: `No test names ${name}.`,
          command: 'uta.generateAt',
          arguments: [fileOf(uri), offset],
        }),
    );
    if (lenses) this.lastLenses.set(document, lenses);
    return this.lastLenses.get(document);
  }
}
