import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

const SCHEME = 'uta-text';

/** Shows a text that is in no file, for as long as `meanwhile` takes. */
export async function whileShowing<Result>(
  name: string,
  text: string,
  meanwhile: () => Thenable<Result>,
): Promise<Result> {
  const uri = vscode.Uri.from({ scheme: SCHEME, authority: randomUUID(), path: `/${name}` });
  const isOurs = (other: vscode.Uri): boolean => other.toString() === uri.toString();
  const provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (asked) => (isOurs(asked) ? text : undefined),
  });
  try {
    await vscode.window.showTextDocument(uri, { preview: false });
    return await meanwhile();
  } finally {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await vscode.window.tabGroups.close(
      tabs.filter(({ input }) => input instanceof vscode.TabInputText && isOurs(input.uri)),
    );
    provider.dispose();
  }
}
