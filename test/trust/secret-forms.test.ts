import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Secrets, secretsOf } from '../../src/model/words/secrets';
import { secretsInFiles } from '../../src/project/files/secret-files';
import { commit, initRepository } from '../support/git';
import { emptyProject } from '../support/project';

const KEY = 'sk_live_51Hq7ZrT9vBn2XwLk4';

function knowing(...values: string[]) {
  const secrets = new Secrets();
  secrets.learn(values);
  return secrets;
}

describe('secrets', () => {
  it('are hidden in each common form, whatever stands around them', () => {
    const encodings = fc.constantFrom('utf8', 'base64', 'base64url', 'hex' as const);
    const around = fc.stringMatching(/^[ -~]{0,9}$/);
    fc.assert(
      fc.property(fc.stringMatching(/^[\w/+-]{16,50}$/), around, around, encodings, (key, before, after, encoding) => {
        const encode = (text: string) => Buffer.from(text).toString(encoding);
        const shown = knowing(key).hide(encode(before + key + after));

        expect(shown).toContain('[hidden]');
        expect(shown.replaceAll('[hidden]', '').length).toBeLessThanOrEqual(encode(before + after).length + 6);
      }),
      { seed: 1 },
    );
  });

  it('are hidden where a runner cut them short', () => {
    expect(knowing(KEY).hide("expected 'Bearer sk_live_51Hq7Zr…' to be 'x'")).toBe(
      "expected 'Bearer [hidden]…' to be 'x'",
    );
  });

  it('are not what a test spells out itself', () => {
    const secrets = knowing(KEY, 'Tr0ub4dor&3');
    secrets.spare(`const key = '${KEY}';`);

    expect(secrets.hide(`${KEY} Tr0ub4dor&3`)).toBe(`${KEY} [hidden]`);
  });

  it.each([
    ['apiKey', 'open-sesame', ['open-sesame']],
    ['STRIPE', KEY, [KEY]],
    ['DATABASE_URL', 'postgres://app:p4ss-w0rd@localhost/app', ['p4ss-w0rd']],
    ['AUTH_URL', 'http://localhost:3000/sign-in', []],
    ['DB_PASSWORD', 'password', []],
    ['PRIVATE_KEY_FILE', '/home/ada/app/key.pem', []],
    ['APP_NAME', 'The corner shop', []],
  ])('of %s=%s are %j', (name, value, expected) => {
    expect(secretsOf(name, value, true)).toEqual(expected);
  });

  it('are read from .env files and ignored sources, but not from examples or copies of committed code', () => {
    const project = initRepository(emptyProject());
    commit(project, 'Cy <cy@example.com>', {
      '.gitignore': '.env\ndist\nprivate\nlocal.*\n',
      '.env': 'SHARED_TOKEN=from-the-root\nAPI_KEY=put-yours-here',
      '.env.example': 'API_KEY=put-yours-here',
      'app/.env.test': 'TOKEN="from-env-test"',
      'app/src/kinds.ts': "export const TOKEN = 'access_token';",
      'app/dist/kinds.js': "exports.TOKEN = 'access_token';",
      'app/src/local.ts': `// Don't commit this.\nexport const KEY: string = 'from-a-module', OTHER = ["${KEY}"];`,
      'app/private/keys.json': { mail: { host: 'mail.example.com', password: 'from-a-folder' } },
    });

    expect(secretsInFiles(project.path('app')).sort()).toEqual([
      'from-a-folder',
      'from-a-module',
      'from-env-test',
      'from-the-root',
      KEY,
    ]);
  });
});
