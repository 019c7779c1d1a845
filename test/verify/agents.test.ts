import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { load } from 'js-yaml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import manifest from '../../package.json';
import { createProgram } from '../../src/cli/program';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { cli, userEnv, uta } from '../support/commands';
import { checkout, makeProject } from '../support/project';
import { ALL_FEE_TESTS, FEE, FEE_TESTS, feeTests } from './support';

const DOOR = `export interface Bell {
  ring(times: number): void;
}

export function enter(guest: { invited: boolean }, bell: Bell): string {
  if (!guest.invited) return 'refused';
  bell.ring(2);
  return 'welcome';
}
`;

const skillFile = path.join(checkout, manifest.contributes.chatSkills[0]!.path);
const [, frontMatter, instructions] = fs.readFileSync(skillFile, 'utf8').split(/^---\r?\n/m) as [
  string,
  string,
  string,
];

it('ships a skill that has the name of its folder, and a description of the allowed length', () => {
  const { name, description } = load(frontMatter) as Record<string, string>;

  expect(name).toBe(path.basename(path.dirname(skillFile)));
  expect(description).toMatch(/^.{1,1024}$/);
  expect(manifest.files).toContain('skills');
});

describe('uta mcp, for an agent that rewrites tests', () => {
  const project = makeProject({
    'src/fee.ts': FEE,
    'src/fee.test.ts': ALL_FEE_TESTS,
    'src/door.ts': DOOR,
  });
  const client = new Client({ name: 'test', version: '1' });
  const env = userEnv() as Record<string, string>;
  beforeAll(() =>
    client.connect(new StdioClientTransport({ command: process.execPath, args: [cli, 'mcp'], cwd: project.root, env })),
  );
  afterAll(() => client.close());

  async function call(name: string, args: Record<string, unknown>) {
    const { content, isError } = await client.callTool({ name, arguments: args }, { timeout: 170_000 });
    const [{ text }] = content as [{ text: string }];
    return isError ? { error: text } : JSON.parse(text);
  }

  it('has every tool and command that the skill names', async () => {
    const tools = (await client.listTools()).tools.map(({ name }) => name);
    const commands = createProgram().commands.map((command) => command.name());
    const named = (pattern: RegExp) => [...instructions.matchAll(pattern)].map(([, name]) => name!);

    expect(named(/`([a-z]+_[a-z]+)`/g).filter((name) => tools.includes(name))).toEqual(named(/`([a-z]+_[a-z]+)`/g));
    expect(named(/`uta (\w+)/g).filter((name) => commands.includes(name))).toEqual(['generate', 'facts', 'verify']);
  });

  it('names no draft in its schemas, for which VS Code would leave the tools out', async () => {
    const { tools } = await client.listTools();

    expect(tools.filter(({ inputSchema }) => '$schema' in inputSchema)).toEqual([]);
    expect(tools.at(-1)!.inputSchema).toMatchObject({ required: ['path'], additionalProperties: false });
  });

  it('gives the skill as a prompt', async () => {
    const { messages } = await client.getPrompt({ name: 'write_unit_tests', arguments: { path: 'src/fee.ts' } });
    const { text } = messages[0]!.content as { text: string };

    expect(text).toMatch(/^Write the unit tests of "src\/fee\.ts"/);
    expect(text).toContain(instructions.replaceAll('\r\n', '\n').trim());
  });

  it.runIf(everyFeature)('verifies unsaved text against the saved file', async () => {
    const { large, least, small } = FEE_TESTS;

    const result = await call('verify_tests', { path: 'src/fee.test.ts', text: feeTests(large, least, small) });

    expect(result).toMatchObject({
      verified: false,
      problems: [{ kind: 'lost-mutant', file: 'src/fee.ts', line: 2 }],
      comparedWith: 'src/fee.test.ts',
    });
    expect(project.read('src/fee.test.ts')).toBe(ALL_FEE_TESTS);
  });

  it.runIf(everyFeature)('gives the change and the effect of each test of a draft', async () => {
    const result = await call('test_facts', { path: 'src/door.ts' });

    expect(result.tests).toContainEqual(
      expect.objectContaining({
        change: ['guest.invited: true → false'],
        effect: expect.arrayContaining(['result: "welcome" → "refused"']),
      }),
    );
    expect(result.tests[0].effect).toContain('calls of bell.ring: (2)');
    expect(result).toMatchObject({
      testFile: 'src/door.test.ts',
      draft: expect.stringContaining('refused'),
      openBranches: [],
    });
    expect(project.list()).not.toContain('src/door.test.ts');
  });

  it('refuses an earlier version outside the workspace', async () => {
    const { error } = await call('verify_tests', { path: 'src/fee.test.ts', against: '../draft.txt' });

    expect(error).toContain('is outside the workspace');
  });

  it.runIf(wholeMatrix)('verifies a file that exists only as text, in a folder that is not there', async () => {
    const text = ALL_FEE_TESTS.replace('./fee', '../../src/fee');

    expect(await call('verify_tests', { path: 'test/unit/fee.test.ts', text })).toMatchObject({
      verified: true,
      score: 100,
    });
  });
});

it.runIf(wholeMatrix)('lists with uta facts what a written file leaves open', async () => {
  const project = makeProject({ 'src/fee.ts': FEE, 'src/fee.test.ts': feeTests(FEE_TESTS.large, FEE_TESTS.least) });

  const { status, stdout } = await uta(project, 'facts', 'src/fee.test.ts');

  expect(stdout).toMatch(/Open branches:\n- src\/fee\.ts:3 No test has the case in which cents .*100/);
  expect(stdout).toMatch(/Surviving mutants:\n(.*\n)*- src\/fee\.ts:2 No test fails when `>` becomes `>=`/);
  expect(stdout).toMatch(/change: cents: \d+ → \d+\n +effect: result: \d+ → \d+/);
  expect(status).toBe(0);
});
