import { once } from 'node:events';
import { McpServer, type CallToolResult, type ServerContext, type ToolAnnotations } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import manifest from '../../package.json';
import { messageOf } from '../assistant/errors';
import type { Task } from '../assistant/task';
import type { Workspace } from '../assistant/workspace';
import { Folder } from './folder';
import { registerPrompts } from './prompts';
import type { Tool } from './tool';
import { applyFix } from './tools/apply-fix';
import { checkTests } from './tools/check-tests';
import { explainSource } from './tools/explain';
import { generateTests } from './tools/generate-tests';
import { runTests } from './tools/run-tests';
import { testFacts } from './tools/test-facts';
import { updateTests } from './tools/update-tests';
import { verifyTests } from './tools/verify-tests';

const TOOLS = [generateTests, updateTests, checkTests, runTests, applyFix, explainSource, testFacts, verifyTests];

const INSTRUCTIONS = `Writes and maintains unit tests for TypeScript and JavaScript by running the code in the project's own \
Vitest, Jest, Mocha or node:test. After you change a source, call update_tests. For a source without tests, call generate_tests. \
To make generated tests read as a person's, call test_facts and rewrite them. Whenever you have written or changed a test \
file yourself, call verify_tests. Before you finish, call check_tests. Paths are relative to the workspace, and files are read from disk.`;

const ANNOTATIONS: Record<Tool['effect'], ToolAnnotations> = {
  reads: { readOnlyHint: true, destructiveHint: false, openWorldHint: false },
  adds: { readOnlyHint: false, destructiveHint: false, openWorldHint: false },
  rewrites: { readOnlyHint: false, destructiveHint: true, openWorldHint: false },
  unguarded: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
};

function taskOf({ mcpReq: { signal, _meta, notify } }: ServerContext, closing: AbortSignal): Task {
  const progressToken = _meta?.progressToken;
  let step = 0;
  return {
    signal: AbortSignal.any([signal, closing]),
    progress: (message) => {
      if (progressToken === undefined) return;
      // A client that has gone needs no progress.
      notify({
        method: 'notifications/progress',
        params: { progressToken, progress: ++step, message },
      }).catch(() => {});
    },
  };
}

/** Serves the tools until the client goes or `interrupted` fires. They take turns, in one warm workspace. */
export async function serve(workspace: Workspace, root: string, interrupted: AbortSignal): Promise<void> {
  const folder = new Folder(root);
  const hungUp = new AbortController();
  const closing = AbortSignal.any([interrupted, hungUp.signal]);
  let queue: Promise<unknown> = Promise.resolve();

  const inTurn = ({ perform }: Tool, given: Record<string, unknown>, task: Task): Promise<CallToolResult> => {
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
  };

  process.stdin.once('end', () => hungUp.abort());
  // The client's first message decides which revision of the protocol is spoken.
  const connection = serveStdio(() => {
    const server = new McpServer(
      { name: 'uta', title: manifest.displayName, version: manifest.version },
      { instructions: INSTRUCTIONS },
    );
    for (const tool of TOOLS) {
      const { name, title, description, input, effect } = tool;
      // VS Code leaves out a tool whose schema names a draft that it would have to download.
      const inputSchema = input.meta({ $schema: undefined });
      const config = { title, description, inputSchema, annotations: ANNOTATIONS[effect] };
      server.registerTool(name, config, (given, context) => inTurn(tool, given, taskOf(context, closing)));
    }
    registerPrompts(server);
    return server;
  });
  if (!closing.aborted) await once(closing, 'abort');
  await queue;
  await connection.close();
}
