import { Session } from '../trace/assistant';
import { beforeAll, describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/model/location';
import { makeProject } from '../support/project';

const SOURCE = `export interface User { id: number; name: string; credit: number; nickname?: string }
export interface Users { exists(email: string): Promise<boolean>; find(id: number): User; all(): User[] }

export class Accounts {
  constructor(private readonly users: Users) {}
  async register(email: string): Promise<string> {
    if (await this.users.exists(email)) throw new Error('taken');
    return email;
  }
  card(id: number) {
    const user = this.users.find(id);
    return { title: \`Dear \${user.name}!\`, cents: user.credit * 100, nickname: user.nickname };
  }
  names(): string[] {
    return this.users.all().map((user) => user.name);
  }
  code(id: number): number {
    return this.users.find(id).name.charCodeAt(1) * 7;
  }
}
`;
const test = (title: string, assertion: string) => `
it('${title}', async () => {
  const users = { exists: vi.fn(), find: vi.fn(), all: vi.fn() };
  const accounts = new Accounts(users);

  ${assertion}
});
`;
const TESTS = [
  "import { expect, it, vi } from 'vitest';\nimport { Accounts } from './accounts';\n",
  test('is a skeleton', "expect(await accounts.register('a@b.c')).toBeDefined(); // UTA: default value"),
  test('wants the other branch', "await expect(accounts.register('a@b.c')).rejects.toThrow('taken');"),
  test(
    'expects exact data',
    "expect(accounts.card(1)).toEqual({ title: 'Dear Zoe Lund!', cents: 1250, nickname: 'Z' });",
  ),
  test('expects a list', "expect(accounts.names()).toEqual(['Kim', 'Lou']);"),
  test('cannot be solved', 'expect(accounts.code(1)).toBe(1);'),
];

describe('Mock it on a double that the test holds', () => {
  const project = makeProject({ 'src/accounts.ts': SOURCE, 'src/accounts.test.ts': TESTS.join('') });
  const session = new Session(project, 'src/accounts.test.ts');
  beforeAll(() => session.run());

  it('keeps a test passing, and solves the value that a failing one expects', async () => {
    for (const title of ['is a skeleton', 'wants the other branch', 'expects exact data', 'expects a list'])
      await session.apply(...session.recommended('mock-it', title));

    const { tests } = (await session.run()).result;
    expect(tests.filter(({ status }) => status === 'failed').map(({ titles }) => titles)).toEqual([
      ['cannot be solved'],
    ]);
  });

  it('says that a value is a guess, selects it, and lets no assertion be changed to suit it', async () => {
    const { files, summary, selection } = await session.compute(session.recommended('mock-it', 'cannot be solved')[0]!);
    const text = applyEdits(session.text, files[0]!.edits);
    project.write({ [session.file]: text });

    expect(summary).toContain('guess');
    expect(text.slice(selection!.start, selection!.end)).toMatch(/^\{[^]*name: [^]*\}$/);
    const { recommendations } = (await session.run()).result;
    expect(recommendations.flatMap(({ change }) => change?.leftBecause ?? [])).toEqual([
      expect.stringContaining('guessed'),
    ]);
  });
});
