import { describe, expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { extensionsWith } from '../../editor/support/extensions';
import { shopProject } from '../../editor/support/shop';

/** Has the id and the setting of Jest Runner. */
const JEST_RUNNER = {
  'firsttris.vscode-jest-runner-1.0.0/package.json': {
    name: 'vscode-jest-runner',
    publisher: 'firsttris',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    contributes: {
      configuration: { properties: { 'jestrunner.enableTestExplorer': { type: 'boolean', default: false } } },
    },
  },
};

const TWINS = `import { expect, it } from 'vitest';
import { fee } from './fee';

it('charges', () => {
  expect(fee(1)).toBe(5);
});

it('charges', () => {
  expect(fee(2)).toBe(14);
});
`;

describe("VS Code's Testing view", () => {
  const project = shopProject({ 'src/fee.test.ts': TWINS });
  const editor = useEditor(project, () => ({ extensions: extensionsWith(JEST_RUNNER) }));
  const expand = async (name: RegExp) => {
    const item = editor.testItem(name);
    if ((await item.getAttribute('aria-expanded')) === 'false') await item.locator('.monaco-tl-twistie').click();
  };

  it('lists the tests beside an extension that lists none, and gives two of one title a row each', async () => {
    await editor.page.getByRole('tab', { name: 'Testing' }).click();
    await editor.menu(editor.testItem(/fee\.test\.ts/), 'Run Test');
    await editor.testItem(/fee\.test\.ts \(Failed\)/).waitFor();
    await expand(/fee\.test\.ts/);

    await editor.testItem(/^charges \(Failed\)/).waitFor();
    await editor.testItem(/^charges \(Passed\)/).waitFor();
    await editor.open('src/fee.test.ts');
    await editor.lens('passed').waitFor();
    await editor.lens('failed').waitFor();
    await editor.screenshot('twins');
  });

  it('has the new row of a test that becomes a table, and not the old one', async () => {
    await editor.menu(editor.testItem(/stock\.test\.ts/), 'Run Test');
    await editor.testItem(/stock\.test\.ts \(Failed\)/).waitFor();
    await editor.open('src/stock.test.ts');
    await editor.word('doubles').click();
    await editor.quickFix('Make parameterized');
    await editor.row('Flow', /doubles \(2\), passed/).waitFor();
    await editor.save();

    await editor.page.getByRole('tab', { name: 'Testing' }).click();
    await expand(/stock\.test\.ts/);
    await expand(/^stock \(/);
    await editor.testItem(/^doubles \(2\) \(Passed\)/).waitFor();
    expect(await editor.testItem(/^doubles/).count()).toBe(1);
    expect(await editor.testItem(/^labels/).count()).toBe(3);
  });

  it('stops one run at its own button', async () => {
    await editor.whileStopped(editor.engines()[0]!, async () => {
      await editor.menu(editor.testItem(/tax\.test\.ts/), 'Run Test');
      await editor.notification('Running').waitFor();
      await editor.command('Test Results: Focus on Test Results View');
      const stop = editor.page.locator('.test-output-peek-tree').getByRole('button', { name: 'Cancel Test Run' });
      await editor.page.locator('.test-output-peek-tree').getByRole('treeitem').first().hover();
      await stop.first().click();
      await editor.notification('Running').waitFor({ state: 'detached' });
    });
  });

  it('shows a source that no test loads as uncovered', async () => {
    await editor.command('Test: Run All Tests with Coverage');

    await editor
      .row('Test Coverage', /zones\.ts/)
      .getByText('0.00%')
      .waitFor();
    await editor
      .row('Test Coverage', /fee\.ts/)
      .getByText('100.00%')
      .waitFor();
    await editor.screenshot('unloaded');
  });

  it('lists none once that extension does', async () => {
    await editor.command('Preferences: Open Workspace Settings (JSON)');
    await editor.shows('settings.json');
    await editor.page.keyboard.press('Control+A');
    await editor.page.keyboard.insertText('{ "jestrunner.enableTestExplorer": true }');
    await editor.save();

    await expect.poll(() => editor.testItem(/test\.ts/).count()).toBe(0);
  });
});
