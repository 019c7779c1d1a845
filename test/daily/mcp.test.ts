import fs from 'node:fs';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import type { RequestOptions } from '@modelcontextprotocol/sdk/shared/protocol.js';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cli, userEnv } from '../support/commands';
import { emptyProject, makeProject } from '../support/project';

const FEE = 'export const fee = (total: number): number => (total > 100 ? 0 : 5);\n';

const DOOR = `export interface Badges {
  isValid(id: number): boolean;
  levelOf(id: number): number;
}

export const greet = (badges: Badges, id: number): string => (badges.isValid(id) ? 'welcome' : 'go away');
export const label = (badges: Badges, id: number): string => \`level \${badges.levelOf(id)}\`;
`;

const DOOR_TEST = `import { expect, it, vi } from 'vitest';
import { greet, label } from './door';

it('turns strangers away', () => {
  const badges = { isValid: vi.fn(), levelOf: vi.fn() };
  expect(greet(badges, 1)).toBe('go away');
});

it('has no level for strangers', () => {
  const badges = { isValid: vi.fn(), levelOf: vi.fn() };
  expect(label(badges, 1)).toBe('level undefined');
});
`;

describe("uta mcp, through the SDK's client", () => {
  const project = makeProject({ 'src/fee.ts': FEE, 'src/door.ts': DOOR, 'src/door.test.ts': DOOR_TEST });
  const client = new Client({ name: 'test', version: '1' });
  const env = userEnv() as Record<string, string>;
  beforeAll(() =>
    client.connect(new StdioClientTransport({ command: process.execPath, args: [cli, 'mcp'], cwd: project.root, env })),
  );
  afterAll(() => client.close());

  async function call(name: string, args: Record<string, unknown>, options?: RequestOptions) {
    const { content, isError } = await client.callTool({ name, arguments: args }, undefined, {
      timeout: 170_000,
      ...options,
    });
    const [{ text }] = content as [{ text: string }];
    return isError ? { error: text } : JSON.parse(text);
  }

  it('offers its tools, each of which takes a path', async () => {
    const { tools } = await client.listTools();

    expect(tools.map(({ name }) => name)).toEqual([
      'generate_tests',
      'update_tests',
      'check_tests',
      'run_tests',
      'apply_fix',
      'explain',
      'test_facts',
      'verify_tests',
    ]);
    for (const { inputSchema } of tools) expect(inputSchema.properties).toHaveProperty('path');
  });

  it('refuses paths outside the workspace, also through a link, and arguments that it does not know', async () => {
    const elsewhere = emptyProject();
    elsewhere.write({ 'fee.ts': FEE });
    fs.symlinkSync(elsewhere.root, project.path('linked'), 'junction');

    for (const path of ['../fee.ts', elsewhere.path('fee.ts'), 'linked/fee.ts'])
      expect((await call('generate_tests', { path })).error).toContain('is outside the workspace');
    expect((await call('generate_tests', { path: 'src/fee.ts', dry: true })).error).toContain('dry');
    expect(elsewhere.list()).toEqual(['fee.ts']);
  });

  it('writes nothing for a call that is cancelled', async () => {
    const cancellation = new AbortController();
    const options = { signal: cancellation.signal, onprogress: () => cancellation.abort() };

    await expect(call('generate_tests', { path: 'src/fee.ts' }, options)).rejects.toThrow(/abort/i);

    // Calls take turns, so the cancelled one has ended when this one has.
    expect((await call('explain', { path: 'src/door.ts' })).collaborators).toContainEqual(
      expect.objectContaining({ name: 'badges', decision: 'double' }),
    );
    expect(project.list()).not.toContain('src/fee.test.ts');
  });

  it('generates with progress, and checks what it wrote', async () => {
    const steps: unknown[] = [];
    const generated = await call(
      'generate_tests',
      { path: 'src/fee.ts' },
      { onprogress: ({ message }) => steps.push(message) },
    );

    expect(generated).toMatchObject({ written: ['src/fee.test.ts'], branches: { covered: 2, total: 2 } });
    expect(steps).toContain('Exploring');
    expect(await call('check_tests', { path: 'src/fee.ts' })).toMatchObject({ score: 100, gaps: [] });
  });

  it('sees a later edit, and shows the flow of the test that it breaks', async () => {
    project.write({ 'src/fee.ts': FEE.replace(': 5', ': 7') });
    const before = project.read('src/fee.test.ts');

    const ran = await call('run_tests', { path: 'src/fee.test.ts', flow: true });
    const updated = await call('update_tests', { path: 'src/fee.ts', accept: true, dryRun: true });

    expect(ran.flows[0].calls).toEqual([expect.stringMatching(/^fee\(\d+\) .*7$/)]);
    expect(updated.changes[0]).toMatchObject({ was: '5', now: '7', status: 'accepted' });
    expect(updated.diff).toMatch(/^\+.*toBe\(7\)/m);
    expect(project.read('src/fee.test.ts')).toBe(before);
  });

  it('mocks with the value that keeps a test passing, or not at all', async () => {
    const fixed = await call('apply_fix', { path: 'src/door.test.ts', fix: 'mock-it' });

    expect(fixed).toMatchObject({ applied: ['Mocked Badges.isValid.'], passed: 2, failed: 0 });
    expect(fixed.withheld).toEqual([expect.stringContaining('passes now and would fail with each answer')]);
    expect(project.read('src/door.test.ts')).toContain('= false;');
  });
});
