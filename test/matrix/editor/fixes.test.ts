import { describe, expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { extensionsWith } from '../../editor/support/extensions';
import { typeCheck } from '../../support/commands';
import { copyFixture } from '../../support/project';

/** Has the id of Vitest's extension, and lists one test as that would. */
const RUNNER_EXTENSION = {
  'vitest.explorer-1.0.0/package.json': {
    name: 'explorer',
    publisher: 'vitest',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    activationEvents: ['*'],
  },
  'vitest.explorer-1.0.0/main.js': `const vscode = require('vscode');
exports.activate = () => {
  const controller = vscode.tests.createTestController('vitest', 'Vitest');
  const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, 'before/moves.test.ts');
  const item = controller.createTestItem('greets', 'greets', uri);
  item.range = new vscode.Range(26, 0, 26, 0);
  controller.items.add(item);
  controller.createRunProfile('Vitest', vscode.TestRunProfileKind.Run, () => {});
};`,
};

describe("beside a runner's extension", () => {
  const project = copyFixture('fixable', {
    'src/many/sign.ts': "export const sign = (n: number): string => (n < 0 ? 'minus' : 'plus');\n",
    'uta.config.json': { bulk: { include: ['many'] } },
  });
  const editor = useEditor(project, () => ({ extensions: extensionsWith(RUNNER_EXTENSION) }));

  async function saved(file: string) {
    await editor.page.locator('.tab.dirty').first().waitFor();
    await editor.save();
    return project.read(`before/${file}.test.ts`);
  }

  /** Runs one test isolated, and chooses a fix on one of its calls. */
  async function fixCall(title: string, call: RegExp, fix: string) {
    await editor.command('Unit Test Assistant: Clear Results');
    await editor.page.keyboard.press('Control+F');
    await editor.page.keyboard.insertText(`'${title}'`);
    await editor.page.keyboard.press('Enter');
    await editor.page.keyboard.press('Escape');
    await editor.command('Unit Test Assistant: Run Isolated');
    await editor.row('Flow', title).waitFor();
    await editor.menu(editor.row('Flow', call).first(), fix);
  }

  it("adds no second tree, and runs a test of the other's", async () => {
    await editor.page.getByRole('tab', { name: 'Testing' }).click();
    await editor.menu(editor.testItem(/^greets/), 'Run with Coverage');
    await editor.row('Test Coverage', /people\.ts/).waitFor();

    expect(await editor.testItem(/./).allInnerTexts()).toEqual(['greets']);
    await editor.screenshot('beside-vitest');
    // This filter matches every call, and so opens them all for the steps below.
    await editor.command('Filter the Flow Tree');
    await editor.page.getByPlaceholder('Part of a title').fill('(');
    await editor.page.keyboard.press('Enter');
  });

  it('moves stubs to the set-up and out of it', async () => {
    await editor.open('before/moves.test.ts');
    await editor.word('mockResolvedValue').click();
    await editor.quickFix('Move stub to shared set-up');
    expect((await saved('moves')).match(/mockResolvedValue|it\('lists'/g)).toEqual(['mockResolvedValue', "it('lists'"]);

    await editor.word('mockReturnValue').click();
    await editor.quickFix('Move stub into the tests that use it');
    expect(await saved('moves')).toMatch(/it\('greets', \(\) => \{\n +service\.findBadge\.mockReturnValue/);
    await editor.widenSideBar();
  });

  it.each([
    ['doubles', 'verifies', /^PersonService\.remove/, 'Verify Call', 'remove).toHaveBeenCalledExactlyOnceWith(3)'],
    [
      'doubles',
      'covers more',
      /^PersonService\.findBadge/,
      'Mock It with a Value That Covers More Code',
      "label: 'Welcome'",
    ],
    ['outside', 'instance of the test', /^Mailer\.send/, 'Mock It to Throw or Reject', "'send').mockRejectedValue("],
    ['outside', 'recorded value', /^account/, 'Mock It with the Value from This Run', "new Person(7, 'Grace', 85)"],
    ['outside', 'private method', /^Invoice\.base/, 'Mock It, Even If It Is Private', "'base').mockReturnValue("],
    ['outside', 'custom stub', /^Directory\.getPerson/, 'Create Custom Stub', 'mockImplementation(stubGetPerson())'],
  ])('in %s, fixes the test "%s"', async (file, title, call, fix, expected) => {
    await editor.open(`before/${file}.test.ts`);
    await fixCall(title, call, fix);

    expect(await saved(file)).toContain(expected);
    await editor.row('Flow', new RegExp(`${title}, passed`)).waitFor();
  });

  it('mocks while a bulk run is under way, whose report then opens', async () => {
    const [warm] = editor.engines();
    await editor.command('Generate Tests for the Workspace');
    await editor.pick('All, with a report');
    await expect.poll(() => editor.engines(), { interval: 20 }).toHaveLength(2);
    const bulk = editor.engines().find((engine) => engine !== warm)!;
    process.kill(bulk, 'SIGSTOP');
    try {
      await editor.open('before/outside.test.ts');
      await fixCall('instance made by the code', /^Mailer\.send/, 'Mock It');
      expect(await saved('outside')).toContain("vi.spyOn(Mailer.prototype, 'send')");
      expect(project.list()).not.toContain('src/many/sign.test.ts');
    } finally {
      process.kill(bulk, 'SIGCONT');
    }

    await editor.notification('for 1 of 1 source file').getByRole('button', { name: 'Open Report' }).click();
    const page = editor.page.frameLocator('iframe.webview').frameLocator('#active-frame');
    await page.getByRole('heading', { name: 'Unit tests of project' }).waitFor();
    await editor.screenshot('report');
    expect(await typeCheck(project)).toMatchObject({ stdout: '' });
  });
});
