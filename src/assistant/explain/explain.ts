import { testFileFor } from '../../project/conventions/test-location';
import { realPath } from '../../project/files/paths';
import { loadProject } from '../../project/load-project';
import { currentText } from '../edits/files';
import { readSource } from '../generation/job';
import type { Workspace } from '../workspace';
import type { ExplainRequest, ExplainResult } from './explain-types';

/** What generation would let run and what it would replace. It reads the source, and runs none of the user's code. */
export async function explain(workspace: Workspace, request: ExplainRequest): Promise<ExplainResult> {
  const file = realPath(request.file);
  const { overlays = {} } = request;
  readSource(file, overlays);
  const project = loadProject(file, { standIn: true });
  const testFile = testFileFor(project, file);
  const program = await workspace.programFor(project, overlays);
  const { explainSource } = await import(/* webpackChunkName: "compiler" */ './explain-source');
  return explainSource(program, project, file, { file: testFile, text: currentText(testFile, overlays) });
}
