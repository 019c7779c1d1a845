import { describe, expect, it } from 'vitest';
import { AUTHOR } from '../daily/support';
import { uta, utaJson } from '../support/commands';
import { commit, initRepository } from '../support/git';
import { emptyProject, makeProject } from '../support/project';
import { toolchain } from '../support/toolchains';

const KEY = 'sk_live_51Hq7ZrT9vBn2XwLk4';
const TELLING = /51Hq7Z|NTFIcTda|UxSHE3W|1MUhxN1/;

describe('a secret', () => {
  it('in a file that git ignores is stubbed, and reaches neither a title nor an assertion', async () => {
    const project = initRepository(makeProject());
    commit(project, AUTHOR, {
      '.gitignore': 'node_modules\nlocal-*\n',
      'src/local-settings.ts': `export const KEY = '${KEY}';\n`,
      'src/local-mail.json': { password: `mail-${KEY}` },
      'src/auth.ts': `import mail from './local-mail.json';
import { KEY } from './local-settings';
export const header = (): string => 'Bearer ' + KEY;
export const admits = (key: string): boolean => key === KEY;
export const login = (user: string): string => user + ':' + mail.password;
`,
    });

    const { status, stdout, json } = await utaJson(project, 'generate', 'src/auth.ts');

    expect(stdout + project.read('src/auth.test.ts')).not.toMatch(TELLING);
    expect(status).toBe(0);
    expect(json.files[0]).toMatchObject({ dropped: 0, members: { total: 3, withoutSuccess: [] } });
    expect(project.read('src/auth.test.ts')).toMatch(/vi\.mock\(.*local-settings/);
  });

  it('in .env or an ignored file is in no flow or report of a run under Jest', async () => {
    const options = { packages: ['jest'], from: (await toolchain('jest-30')).folder };
    const [project, reports] = [initRepository(makeProject({}, options)), emptyProject()];
    commit(project, AUTHOR, {
      'package.json': { name: 'sample', scripts: { test: 'jest' } },
      '.gitignore': 'node_modules\nlocal.js\n.env\n',
      '.env': 'MAIL_PASSWORD=Tr0ub4dor&3',
      'src/local.js': `exports.key = () => '${KEY}';`,
      'src/login.js':
        "exports.login = () => require('fs').readFileSync('.env', 'utf8') + ' ' + require('./local').key();",
      'src/login.test.js': "const { login } = require('./login');\nit('logs in', () => expect(login()).toBe(''));",
    });

    const { stdout } = await utaJson(project, 'run', '--flow', '--coverage', '--report', reports.root);

    expect(stdout).toContain('MAIL_PASSWORD=[hidden] [hidden]');
    expect(stdout + reports.list().map(reports.read).join()).not.toMatch(/51Hq7Z|Tr0ub4dor/);
  });

  describe('that a set-up file puts in the environment', () => {
    const TEST = `import { expect, it } from 'vitest';
import { basic, bearer } from './auth';
it('bears', () => {
  expect(bearer()).toBe('none');
});
it('is basic', () => {
  expect(basic()).toBe('none');
});
`;
    const project = initRepository(
      makeProject({
        'vitest.config.ts': "export default { test: { setupFiles: ['./set-up.ts'] } };",
        'vault.txt': KEY,
        'set-up.ts': "import fs from 'node:fs';\nprocess.env.PAYMENTS = fs.readFileSync('vault.txt', 'utf8');\n",
        'src/auth.ts': "export const bearer = (): string => 'none';\nexport const basic = (): string => 'none';\n",
        'src/auth.test.ts': TEST,
      }),
    );
    commit(project, AUTHOR);
    project.write({
      'src/auth.ts': `export const bearer = (): string => 'Bearer ' + process.env.PAYMENTS;
export const basic = (): string => btoa('user:' + process.env.PAYMENTS);
`,
    });

    it('is never accepted, in base64 either', async () => {
      const { stdout, stderr } = await uta(project, 'update', '--accept');

      expect(stdout + stderr + project.read('src/auth.test.ts')).not.toMatch(TELLING);
      expect(stdout).toContain('Bearer [hidden]');
    });

    it('is in no output or report of check', async () => {
      const reports = emptyProject();
      project.write({ 'src/auth.test.ts': TEST });

      const { stdout } = await utaJson(project, 'check', '--no-suggest', '--report', reports.root);

      expect(stdout).toContain('Bearer [hidden]');
      expect(stdout + reports.list().map(reports.read).join()).not.toMatch(TELLING);
    });
  });
});
