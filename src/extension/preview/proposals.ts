import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import type * as Proposals from '../../assistant/preview/proposal';
import type { ChangedResult } from '../../assistant/update/update-types';
import { uriOf } from '../documents/files';
import type { Perform } from '../engine';

/** It needs the parser, which the extension loads only on demand. */
export function loadProposals(): Promise<typeof Proposals> {
  return import(/* webpackChunkName: "find-tests" */ '../../assistant/preview/proposal');
}

/** `mended` has the files as they are without any of the new tests, where that is not their previous text. */
export async function propose(
  perform: Perform,
  files: FileChange[],
  mended?: FileChange[],
): Promise<Proposals.Proposal> {
  const { Proposal } = await loadProposals();
  const { tests } = new Proposal(files, mended);
  const withChoice = files.filter(({ file }) => tests.filter((test) => test.file === file).length > 1);
  const proposed = Object.fromEntries(files.map(({ file, text }) => [file, text]));
  const uses = await perform('answerUses', { files: withChoice.map(({ file }) => file), proposed });
  return new Proposal(files, mended, uses);
}

export function previewsAlways(file: string): boolean {
  return vscode.workspace.getConfiguration('uta', uriOf(file)).get('preview') === true;
}

/** `changes`, and an empty change for each other file that accepting the results would touch. */
export async function withFilesOf(results: ChangedResult[], changes: FileChange[] = []): Promise<FileChange[]> {
  const touched = new Set(results.flatMap(({ rewrite = [] }) => rewrite).map(({ file }) => file));
  const others = [...touched].filter((file) => !changes.some((change) => change.file === file));
  const unchanged = others.map(async (file) => {
    const text = (await vscode.workspace.openTextDocument(uriOf(file))).getText();
    return { file, previousText: text, text };
  });
  return [...changes, ...(await Promise.all(unchanged))];
}
