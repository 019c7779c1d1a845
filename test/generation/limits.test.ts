import { describe, expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { cli, runCommand, utaJson } from '../support/commands';
import { makeProject } from '../support/project';
import { expectToPassAndCompile } from './support';

const SECRET = 'not-for-reports-4711';

const project = makeProject({
  'src/bundle.ts': `export const table = [${'1,'.repeat(600_000)}];`,
  'src/long.mmd': `sequenceDiagram\n${'User->>Tree: grow()\n'.repeat(200_000)}`,
  'src/deep.mmd': `sequenceDiagram\nUser->>Tree: grow()\n${'opt sunny\n'.repeat(100)}`,
  'src/tree.ts': `export interface Tree<T> { value: T; left?: Tree<[T, T]>; right?: Tree<{ of: T }> }
    export function heightOf(tree: Tree<unknown> | undefined): number {
      return tree ? 1 + Math.max(heightOf(tree.left), heightOf(tree.right)) : 0;
    }`,
  'src/token.ts': `const token = Object.entries(globalThis.process.env).find(([name]) => name.endsWith('E_TOKEN'))![1]!;
    const limits: Record<string, Record<string, number>> = {};
    export function limitOf(): number { return limits.default[token]; }`,
});

const capped = (...args: string[]) =>
  runCommand(project.root, process.execPath, [cli, 'generate', ...args], {
    NODE_OPTIONS: '--max-old-space-size=400',
    SERVICE_TOKEN: SECRET,
  });

describe('with 400 MB of heap', () => {
  it.each([
    ['src/bundle.ts', /is over 1 MB/],
    ['src/long.mmd', /long\.mmd:5002 .*5000 lines/],
    ['src/deep.mmd', /deep\.mmd:54 .*50 deep/],
  ])('refuses %s', async (file, message) => {
    const { status, stderr } = await capped(file);

    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it.runIf(wholeMatrix)(
    'tests an ever-growing type, and of two commands at once lets neither overwrite the other',
    async () => {
      const both = await Promise.all([capped('src/tree.ts'), capped('src/tree.ts', '--seed', '2')]);

      const [first, second] = both.toSorted((a, b) => a.status! - b.status!);
      expect([first.status, second.status]).toEqual([0, 2]);
      expect(second.stderr).toContain('changed in the meantime');
      expect(first.stdout).toContain('branches 100%');
      await expectToPassAndCompile(project);
    },
  );

  it('keeps a secret that an error quotes out of the findings', async () => {
    const { stdout } = await capped('src/token.ts', '--json');

    expect(JSON.parse(stdout).findings).toMatchObject([{ message: expect.stringContaining('[hidden]') }]);
    expect(stdout).not.toContain(SECRET);
  });
});

it("says why it dropped a test that needs a module's state to be fresh, and a spy on an imported object", async () => {
  const project = makeProject({
    'src/client.ts': `export const client = { send(text: string): Promise<Response> { return fetch('https://example.com', { body: text }); } };`,
    'src/once.ts': `import { client } from './client';
      let done = false;
      export async function start(): Promise<void> {
        if (done) throw new Error('already started');
        done = true;
        await client.send('started');
      }`,
  });

  const { status, json } = await utaJson(project, 'generate', 'src/once.ts', '--stdout');
  const [{ dropped, notes }] = json.files;

  expect(status).toBe(1);
  expect(dropped).toBeGreaterThan(0);
  expect(notes).toContainEqual(expect.stringContaining("a module's state"));
});
