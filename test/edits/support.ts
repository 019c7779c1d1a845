// First, since it mocks a module that the others import.
import { task, workspace } from '../trace/assistant';
import { scopesFor } from '../../src/assistant/changes/scope';
import { PendingFiles } from '../../src/assistant/edits/pending-files';
import { acceptChangedResults } from '../../src/assistant/update/changed-results';
import { Mending } from '../../src/assistant/update/mending';
import { repairSetUp } from '../../src/assistant/update/repair-set-up';
import type { TempProject } from '../support/project';

/** What `update --accept` does to one test file, without the new tests. Nothing is written. */
export async function mended(project: TempProject, file: string) {
  const [scope] = await scopesFor(workspace, { targets: [project.path('src')] });
  const mending = new Mending({ workspace, task, scope: scope! }, new PendingFiles(), project.path(file));
  const repairs = await repairSetUp(mending, false);
  const changes = await acceptChangedResults(mending);
  const { tests, errors } = await mending.run();
  const failing = [...tests.filter(({ status }) => status === 'failed').map(({ titles }) => titles.at(-1)), ...errors];
  return { text: mending.text, repairs: repairs.map(({ message }) => message), changes, failing };
}
