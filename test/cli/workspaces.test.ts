import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isAlive } from '../runners/contract';
import { everyFeature } from '../matrix/setups';
import { cli, plainVitest, userEnv, uta, utaJson } from '../support/commands';
import { emptyProject, makeProject } from '../support/project';

const sign = `// für alle\nexport function sign(amount: number): string {\n  return amount < 0 ? 'débit' : 'crédit';\n}\n`;

it.runIf(everyFeature)(
  'generates the same tests from every encoding that a runner reads, through a link, under a path of odd characters',
  async () => {
    const crlf = sign.replaceAll('\n', '\r\n');
    const project = makeProject(
      {
        'tsconfig.json': Buffer.from(
          '\uFEFF{ /* note */ "compilerOptions": { "strict": true, "module": "Preserve" }, }',
        ),
        'plain/größe.ts': sign,
        'marked/größe.ts': `\uFEFF${crlf}`,
        'legacy/größe.ts': Buffer.from(crlf.replaceAll('é', '\\u00e9'), 'latin1'),
      },
      { folder: "it's [a] (prøject) $HOME" },
    );
    const elsewhere = emptyProject();
    fs.symlinkSync(project.root, elsewhere.path('link'), 'junction');

    const { status, stdout, stderr } = await uta(
      elsewhere,
      'generate',
      ...['plain', 'marked', 'legacy'].map((it) => `link/${it}/größe.ts`),
    );

    expect(status, stdout + stderr).toBe(0);
    const plain = project.read('plain/größe.test.ts');
    expect(plain).toContain("'débit'");
    expect([project.read('marked/größe.test.ts'), project.read('legacy/größe.test.ts')]).toEqual(
      Array(2).fill(plain.replaceAll('\n', '\r\n')),
    );
  },
);

it("generates in a package of an npm monorepo, with the package's own Vitest project and a sibling's code", async () => {
  const repository = makeProject({
    'package.json': { private: true, type: 'module', workspaces: ['packages/*'] },
    'vitest.config.ts': "export default { test: { projects: ['packages/*'], globalSetup: 'migrate.ts' } };",
    'migrate.ts': "import fs from 'node:fs'; export const setup = () => fs.writeFileSync('migrated', '');",
    'packages/money/package.json': { name: '@acme/money', type: 'module', exports: './index.ts' },
    'packages/money/index.ts': sign,
    'packages/shop/package.json': { name: '@acme/shop', type: 'module' },
    'packages/shop/src/line.ts':
      "import { sign } from '@acme/money';\nexport const line = (amount: number) => (amount > 9 ? 'large' : sign(amount));\n",
  });
  fs.mkdirSync(repository.path('node_modules/@acme'));
  fs.symlinkSync(repository.path('packages/money'), repository.path('node_modules/@acme/money'), 'junction');

  const { status, stdout, stderr } = await uta(repository, 'generate', 'packages/shop/src/line.ts');

  expect(status, stdout + stderr).toBe(0);
  expect(repository.read('packages/shop/src/line.test.ts')).toMatch(/crédit|débit/);
  expect(repository.list()).not.toContain('migrated');
  expect((await plainVitest(repository)).status).toBe(0);
});

it('generates with no runner, names the line that installs one, and Vitest then passes the tests', async () => {
  const project = makeProject({ 'yarn.lock': '', 'src/sign.ts': sign }, { packages: ['@types/node'] });

  const { status, stdout, stderr } = await uta(project, 'generate', 'src/sign.ts');

  expect([status, stdout + stderr]).toEqual([0, expect.stringContaining('yarn add -D vitest')]);
  const installed = makeProject({ 'sign.ts': sign, 'sign.test.ts': project.read('src/sign.test.ts') });
  expect((await plainVitest(installed)).stdout).toMatch(/Tests +[2-9] passed/);
  expect(await uta(project, 'run')).toMatchObject({ status: 2, stderr: expect.stringContaining('has no test runner') });
});

it('takes a title as text, and calls it an error when no test ran', async () => {
  const title = 'a "b" > ${c} (d.*) [e';
  const project = makeProject({
    'a.test.ts': `import { it } from 'vitest';\nit('${title}', () => {});\nit('other', () => {});`,
  });

  const { json } = await utaJson(project, 'run', '-t', title);

  expect(json.tests.filter(({ status }) => status === 'passed')).toHaveLength(1);
  expect((await uta(project, 'run', '-t', 'o.her')).status).not.toBe(0);
});

describe('interruption', () => {
  // On Windows, one process cannot send that signal to another.
  it.skipIf(process.platform === 'win32')(
    'by Ctrl+C leaves no process, no test file and no temporary file',
    async () => {
      const temporary = emptyProject();
      const project = makeProject({
        'sign.ts': sign,
        'vitest.config.ts': "import fs from 'node:fs'; fs.writeFileSync('pid', `${process.pid}`); for (;;);",
      });
      const env = { ...userEnv(), TMPDIR: temporary.root };
      const command = spawn(process.execPath, [cli, 'generate', 'sign.ts'], {
        cwd: project.root,
        env,
        stdio: 'ignore',
      });
      await expect.poll(() => project.read('pid'), { timeout: 60_000 }).toMatch(/\d/);

      command.kill('SIGINT');

      expect(await once(command, 'exit')).toEqual([130, null]);
      expect([isAlive(Number(project.read('pid'))), fs.readdirSync(temporary.root)]).toEqual([false, []]);
      expect(project.list()).not.toContain('sign.test.ts');
    },
  );

  it('by a closed output pipe ends quietly', async () => {
    const command = spawn(process.execPath, [cli, 'doctor'], { cwd: makeProject().root, env: userEnv() });
    command.stdout.destroy();

    expect(await command.stderr.toArray()).toEqual([]);
  });
});
