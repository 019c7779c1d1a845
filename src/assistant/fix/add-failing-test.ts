import { UserError } from '../../model/errors';
import type { Finding } from '../../model/test/finding';
import { loadProject } from '../../project/load-project';
import { currentText, type FileChange } from '../edits/files';
import type { Workspace } from '../workspace';

export interface AddFailingTestRequest {
  finding: Finding;
  overlays?: Record<string, string>;
}

/** The test file with a finding's reproduction added. Adding it twice changes nothing. */
export async function addFailingTest(
  workspace: Workspace,
  { finding, overlays }: AddFailingTestRequest,
): Promise<FileChange> {
  if (!finding.reproduction)
    throw new UserError('This finding has no reproduction.', 'Write the test from the input that it shows.');
  const { testFile: file, text } = finding.reproduction;
  const previousText = currentText(file, overlays);
  if (!previousText) return { file, previousText, text };
  const project = loadProject(finding.file);
  const program = await workspace.programFor(project, overlays);
  const { mergeTestFiles } = await import(/* webpackChunkName: "compiler" */ '../generation/merge-files');
  return { file, previousText, text: await mergeTestFiles(project, program, file, previousText, text) };
}
