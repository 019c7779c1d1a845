import { once } from 'node:events';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import type { RequestHandlerExtra } from '@modelcontextprotocol/sdk/shared/protocol.js';
import type { CallToolResult, ServerNotification, ServerRequest } from '@modelcontextprotocol/sdk/types.js';
import manifest from '../../package.json';
import { messageOf } from '../assistant/errors';
import type { Task } from '../assistant/task';
import type { Workspace } from '../assistant/workspace';
import { Folder } from './folder';
import { applyFix } from './tools/apply-fix';
import { checkTests } from './tools/check-tests';
import { explainSource } from './tools/explain';
import { generateTests } from './tools/generate-tests';
import { runTests } from './tools/run-tests';
import { updateTests } from './tools/update-tests';

const TOOLS = [generateTests, updateTests, checkTests, runTests, applyFix, explainSource];

const INSTRUCTIONS = `Writes and maintains unit tests for TypeScript and JavaScript by running the code in the project's own \
Vitest, Jest, Mocha or node:test. After you change a source, call update_tests. For a source without tests, call generate_tests. \
Before you finish, call check_tests. Paths are relative to the workspace, and files are read from disk.`;

function taskOf(
  { signal, _meta, sendNotification }: RequestHandlerExtra<ServerRequest, ServerNotification>,
  closing: AbortSignal,
): Task {
  const progressToken = _meta?.progressToken;
  let step = 0;
  return {
    signal: AbortSignal.any([signal, closing]),
    progress: (message) => {
      if (progressToken === undefined) return;
      // A client that has gone needs no progress.
      sendNotification({
        method: 'notifications/progress',
        params: { progressToken, progress: ++step, message },
      }).catch(() => {});
    },
  };
}

/** Serves the tools until the client goes or `interrupted` fires. They take turns, in one warm workspace. */
export async function serve(workspace: Workspace, root: string, interrupted: AbortSignal): Promise<void> {
  const folder = new Folder(root);
  const server = new McpServer(
    { name: 'uta', title: manifest.displayName, version: manifest.version },
    { instructions: INSTRUCTIONS },
  );
  const hungUp = new AbortController();
  const closing = AbortSignal.any([interrupted, hungUp.signal]);
  let queue: Promise<unknown> = Promise.resolve();

  for (const { name, title, description, input, writes, perform } of TOOLS) {
    const annotations = { readOnlyHint: !writes, destructiveHint: false };
    server.registerTool(name, { title, description, inputSchema: input, annotations }, (given, extra) => {
      const task = taskOf(extra, closing);
      const turn = queue.then(async (): Promise<CallToolResult> => {
        try {
          task.signal.throwIfAborted();
          const result = await perform(given, { workspace, task, folder });
          return { content: [{ type: 'text', text: JSON.stringify(result) }], structuredContent: result };
        } catch (error) {
          return { content: [{ type: 'text', text: messageOf(error) }], isError: true };
        }
      });
      queue = turn;
      return turn;
    });
  }
  process.stdin.once('end', () => hungUp.abort());
  await server.connect(new StdioServerTransport());
  if (!closing.aborted) await once(closing, 'abort');
  await queue;
  await server.close();
}
