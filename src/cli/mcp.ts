import path from 'node:path';
import type { Command } from 'commander';
import { perform } from './perform';

export function addMcpCommand(program: Command): void {
  program
    .command('mcp')
    .description('serve the assistant to coding agents, by the Model Context Protocol on standard input and output')
    .argument('[folder]', 'the workspace, outside which paths are refused', '.')
    .addHelpText('after', '\nExample, for the settings of an agent:\n  { "command": "uta", "args": ["mcp"] }')
    .action((folder: string) =>
      perform(false, async (workspace, { signal }) => {
        const { serve } = await import(/* webpackChunkName: "mcp" */ '../mcp/server');
        await serve(workspace, path.resolve(folder), signal);
        return { json: {}, text: '' };
      }),
    );
}
