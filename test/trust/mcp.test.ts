import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, it, onTestFinished } from 'vitest';
import { cli, userEnv } from '../support/commands';
import { makeProject } from '../support/project';

it('speaks revision 2026-07-28 of MCP, and says which tools can do harm', async () => {
  const { root } = makeProject();
  const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode: { pin: '2026-07-28' } } });
  const env = userEnv() as Record<string, string>;
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [cli, 'mcp'], cwd: root, env }));
  onTestFinished(() => client.close());

  const { tools } = await client.listTools();
  const hinted = (hint: 'destructiveHint' | 'openWorldHint') =>
    tools.filter(({ annotations }) => annotations![hint]).map(({ name }) => name);

  expect(client.getNegotiatedProtocolVersion()).toBe('2026-07-28');
  expect(hinted('destructiveHint')).toEqual(['update_tests', 'run_tests', 'apply_fix']);
  expect(hinted('openWorldHint')).toEqual(['run_tests']);
  expect(await client.callTool({ name: 'explain', arguments: { path: '../a.ts' } })).toMatchObject({ isError: true });
});
