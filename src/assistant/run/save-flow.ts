import path from 'node:path';
import { UserError } from '../../model/errors';
import { visitFlow } from '../../model/trace/trace';
import { wordsOf } from '../../model/words/names';
import { diagramOfFlow } from '../../patterns/diagrams/flow-diagram';
import { declaringFiles } from '../../project/files/declaring-files';
import { readTextFileIfExists, writeTextFile } from '../../project/files/text-file';
import { packageOf } from '../../project/load-project';
import type { FileChange } from '../edits/files';
import type { Workspace } from '../workspace';
import type { TracedTest } from './run-types';

export interface SaveFlowRequest {
  test: Pick<TracedTest, 'file' | 'titles' | 'flow'>;
  /** The diagram's file; by default one beside the test that is named after it. */
  out?: string;
  /** False returns the text and leaves the disk alone. */
  write: boolean;
}

const MOST_WORDS = 8;

/** A test's flow as a Mermaid sequence diagram, from which a test can be generated again. It replaces no file. */
export async function saveFlow(_workspace: Workspace, { test, out, write }: SaveFlowRequest): Promise<FileChange> {
  const title = test.titles.join(' ');
  const names: string[] = [];
  visitFlow(test.flow, ({ callee }) => callee.className && names.push(callee.className));
  const declared = declaringFiles(packageOf(test.file).folder, names, test.file);
  const diagram = diagramOfFlow(title, test.flow, (name) => declared.has(name));
  if (diagram === undefined)
    throw new UserError(
      `"${title}" calls no class of the project, so its flow has no participants.`,
      'Choose another test.',
    );
  const file =
    out ?? path.join(path.dirname(test.file), `${wordsOf(title).slice(0, MOST_WORDS).join('-') || 'flow'}.mmd`);
  const text = /\.(md|mdx|markdown)$/i.test(file) ? `\`\`\`mermaid\n${diagram}\`\`\`\n` : diagram;
  if (write && readTextFileIfExists(file))
    throw new UserError(`${file} already exists.`, 'Delete it, or name another file.');
  if (write) writeTextFile(file, text, { expected: undefined });
  return { file, text };
}
