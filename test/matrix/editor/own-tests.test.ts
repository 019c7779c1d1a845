import { describe, expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { passedTitles } from '../../editor/support/passed-titles';
import { shopProject } from '../../editor/support/shop';

const TESTS = `import { beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { Accounts, type Users } from './accounts';

describe('Accounts', () => {
  let users: Mocked<Users>;
  let sut: Accounts;

  beforeEach(() => {
    users = { exists: vi.fn(), nameOf: vi.fn() };
    sut = new Accounts(users);
  });

  it('greets', async () => {
    expect(await sut.greet(1)).toBe('Hello, Marjorie!');
  });

  it('encodes', async () => {
    expect(await sut.codeOf(1)).toBe('WnV6dQ==');
  });
});
`;

describe("in a person's own tests", () => {
  const project = shopProject({
    'src/accounts.test.ts': TESTS,
    'src/broken.ts': 'export const first = (): string => JSON.parse("null").name;\n',
  });
  const editor = useEditor(project);
  const test = () => project.read('src/accounts.test.ts');

  it('mocks with the value that the test expects', async () => {
    await editor.open('src/accounts.test.ts');
    await editor.lens('Run isolated').click();
    await editor.row('Flow', /greets, failed/).waitFor();
    await editor.word('greet', /sut\.greet/).click();
    await editor.quickFix(/^Mock it: /);

    await editor.row('Flow', /greets, passed/).waitFor();
    expect(await editor.text()).toContain("'Marjorie'");
  });

  it('selects a value that it could only guess', async () => {
    await editor.word('codeOf').click();
    await editor.quickFix(/^Mock it: /);
    await editor.notification('is a guess').waitFor();
    await editor.row('Flow', /codeOf\(1\).*resolved/).waitFor();
    await editor.page.getByText(/\(\d+ selected\)/).waitFor();
    await editor.screenshot('guess');

    // The editor would put quotes around a selection, and another after a last quote.
    await editor.page.keyboard.press('Delete');
    await editor.page.keyboard.insertText("'Zuzu' as string");
    await editor.save();
    expect(await passedTitles(project, 'accounts')).toEqual(['greets', 'encodes']);
    await editor.clearMessages();
  });

  it('puts further tests into the suite that is there, on its set-up', async () => {
    await editor.open('src/accounts.ts');
    await editor.menu(editor.word('toLowerCase'), 'Cover This Line');
    await editor.notification('Added 1 test').waitFor();
    await editor.clearMessages();
    await editor.page.getByRole('tab', { name: /^accounts\.ts/ }).click();
    await editor.shows('accounts.ts');
    await editor.menu(editor.word('Accounts', /class\sAccounts/), 'Generate Test');
    await editor.notification('Added').waitFor();

    expect(test().match(/describe\('Accounts'|new Accounts\(/g)).toEqual(["describe('Accounts'", 'new Accounts(']);
    expect((await passedTitles(project, 'accounts')).length).toBeGreaterThan(3);
    await editor.clearMessages();
  });

  it('warns when a source needs tests and gets none', async () => {
    await editor.open('src/broken.ts');
    await editor.menu(editor.word('first'), 'Generate Test');

    expect(await editor.message('Could not write any test for broken.ts')).toContain('null');
  });
});
