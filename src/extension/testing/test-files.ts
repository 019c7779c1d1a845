import * as vscode from 'vscode';
import { looksLikeTests } from '../documents/written-tests';

const ENDINGS = 'ts,tsx,mts,cts,js,jsx,mjs,cjs';
const CODE_GLOB = `**/*.{${ENDINGS}}`;
export const SOURCE_GLOB = `**/*.{${ENDINGS},vue}`;
export const NOT_WRITTEN = '**/{node_modules,dist,build,out,coverage,fixtures,__fixtures__,.*}/**';

const TEST_PATH = /[._-](test|spec)\.[cm]?[jt]sx?$|(^|\/)(__tests__|tests?|spec)\/.*\.[cm]?[jt]sx?$/;
const NOT_WRITTEN_PATH = /(^|\/)(node_modules|dist|build|out|coverage|fixtures|__fixtures__|\.[^/]+)\/|\.d\.[cm]?ts$/;
/** Strings and line comments: a word in a title tests nothing. */
const PROSE = /(['"])(?:\\.|(?!\1)[^\\\n])*\1|\/\/.*/g;
const MOST_FILES = 5000;

/** What a file is, by its path in the workspace. */
export function roleOf(uri: vscode.Uri): 'test' | 'source' | undefined {
  if (uri.scheme !== 'file' || !vscode.workspace.getWorkspaceFolder(uri)) return undefined;
  const relative = vscode.workspace.asRelativePath(uri, false);
  if (NOT_WRITTEN_PATH.test(relative)) return undefined;
  return TEST_PATH.test(relative) ? 'test' : 'source';
}

/** As the editor shows it. A file that is gone is empty. */
export async function textOf(uri: vscode.Uri): Promise<string> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (open?.isDirty) return open.getText();
  return vscode.workspace.fs.readFile(uri).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => '',
  );
}

export interface TestFile {
  uri: vscode.Uri;
  words: Set<string>;
}

/** The workspace's test files. They are read when first asked for, and followed from then on. */
export class TestFiles implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri[]>();
  readonly onDidChange = this.changed.event;
  private readonly files = new Map<string, TestFile>();
  private loading: Promise<void> | undefined;
  private readonly listeners: vscode.Disposable[] = [this.changed];

  async all(): Promise<TestFile[]> {
    await (this.loading ??= this.load());
    return [...this.files.values()];
  }

  /** A folder stands for the known files in it. */
  reread(uris: readonly vscode.Uri[]): void {
    const inFolders = [...this.files.values()].filter(({ uri }) =>
      uris.some((each) => uri.path.startsWith(`${each.path}/`)),
    );
    const tests = [...uris, ...inFolders.map(({ uri }) => uri)].filter((uri) => roleOf(uri) === 'test');
    if (this.loading && tests.length > 0) void this.read(tests).then(() => this.changed.fire(tests));
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private async load(): Promise<void> {
    const { workspace } = vscode;
    const watcher = workspace.createFileSystemWatcher('**');
    const reread = (uri: vscode.Uri): void => this.reread([uri]);
    // A watcher is late, and on some file systems silent, so what the editor itself does counts too.
    this.listeners.push(
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((event) => event(reread)),
      ...[workspace.onDidOpenTextDocument, workspace.onDidSaveTextDocument].map((event) =>
        event(({ uri }) => reread(uri)),
      ),
      workspace.onDidCreateFiles(({ files }) => this.reread(files)),
      workspace.onDidDeleteFiles(({ files }) => this.reread(files)),
      workspace.onDidRenameFiles(({ files }) => this.reread(files.flatMap(({ oldUri, newUri }) => [oldUri, newUri]))),
      workspace.onDidChangeWorkspaceFolders(async () => this.reread(await this.find())),
    );
    await this.read(await this.find());
  }

  private async find(): Promise<vscode.Uri[]> {
    const globs = [`**/*[._-]{test,spec}.{${ENDINGS}}`, `**/{__tests__,test,tests,spec}/${CODE_GLOB}`];
    const found = await Promise.all(globs.map((glob) => vscode.workspace.findFiles(glob, NOT_WRITTEN, MOST_FILES)));
    return [...new Map(found.flat().map((uri) => [uri.toString(), uri])).values()];
  }

  private async read(uris: readonly vscode.Uri[]): Promise<void> {
    for (const uri of uris) {
      const text = await textOf(uri);
      if (looksLikeTests(text))
        this.files.set(uri.toString(), { uri, words: new Set(text.replace(PROSE, '').match(/[\w$]+/g)) });
      else this.files.delete(uri.toString());
    }
  }
}
