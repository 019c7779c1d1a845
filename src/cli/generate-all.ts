import path from 'node:path';
import { REPORT_FOLDER, type BulkRequest, type FileOutcome } from '../assistant/bulk/bulk-types';
import { generateAll } from '../assistant/bulk/generate-all';
import type { Task } from '../assistant/task';
import type { Workspace } from '../assistant/workspace';
import { fileLine, generationJson, installLines } from './generate-text';
import type { CommandOutcome } from './perform';
import { reportJson, reportText } from './report-text';

export async function generateFolders(
  workspace: Workspace,
  task: Task,
  targets: readonly string[],
  options: Omit<BulkRequest, 'targets' | 'cwd'>,
): Promise<CommandOutcome> {
  const request = {
    ...options,
    targets: targets.map((target) => path.resolve(target)),
    cwd: process.cwd(),
    report: options.report ?? (options.shard && REPORT_FOLDER),
  };
  // These lines are the progress that a CI log shows.
  const log = (outcome: FileOutcome, standing: string): void => {
    task.progress('');
    process.stderr.write(`[${standing}] ${fileLine(outcome)}\n`);
  };
  task.signal.addEventListener('abort', () => {
    task.progress('');
    process.stderr.write('Finished files are kept, and the same command resumes.\n');
  });
  const { files, findings, report, written, installCommand } = await generateAll(workspace, request, task, log);
  const nothing = files.length > 0 ? [] : [options.shard ? 'This shard has no sources.' : 'No source has changed.'];
  return {
    json: { ...reportJson(report, written), ...generationJson(files, findings), installCommand },
    text: [...nothing, reportText(report, written), ...installLines(installCommand)].join('\n'),
    failed: files.some(({ status }) => status === 'failed'),
  };
}
