import { requireUsableNode } from '../assistant/doctor/node-version';
import { realPath, relativePath } from '../assistant/edits/files';
import { messageOf, UserError } from '../assistant/errors';
import type { Task } from '../assistant/task';
import { Workspace } from '../assistant/workspace';

export interface CommandOutcome {
  /** The fields of the object that `--json` prints. */
  json: Record<string, unknown>;
  text: string;
  /** True when a test failed, or a file in a bulk run did. */
  failed?: boolean;
}

const EXIT = { done: 0, failed: 1, couldNotStart: 2, interrupted: 130 };

/** With forward slashes, which every shell on Windows takes too. */
export function shown(file: string): string {
  return relativePath(realPath('.'), file) || '.';
}

function showProgress(message: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${message.slice(0, process.stderr.columns - 1)}`);
}

function print(text: string): void {
  if (text) process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** Runs one command: prints its outcome or its error, sets the exit status, and leaves no process behind. */
export async function perform(
  json: boolean | undefined,
  command: (workspace: Workspace, task: Task) => Promise<CommandOutcome>,
): Promise<void> {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.once(signal, () => interruption.abort());
  process.stdout.on('error', () => interruption.abort());
  const workspace = new Workspace();
  try {
    requireUsableNode();
    const outcome = await command(workspace, { signal: interruption.signal, progress: showProgress });
    showProgress('');
    print(json ? JSON.stringify({ version: 1, ...outcome.json }, null, 2) : outcome.text);
    process.exitCode = outcome.failed ? EXIT.failed : EXIT.done;
  } catch (error) {
    showProgress('');
    const interrupted = interruption.signal.aborted;
    const message = interrupted ? 'Interrupted.' : messageOf(error);
    const unexpected = !interrupted && error instanceof Error && !(error instanceof UserError);
    process.stderr.write(`uta: ${unexpected ? error.stack : message}\n`);
    if (json) print(JSON.stringify({ version: 1, error: message }, null, 2));
    process.exitCode = interrupted ? EXIT.interrupted : EXIT.couldNotStart;
  } finally {
    await workspace.close();
  }
}
