import { describe, expect, it } from 'vitest';
import { useEditor } from './support/editor';
import { passedTitles } from './support/passed-titles';
import { shopProject } from './support/shop';

describe('what the editor shows stays true', () => {
  const project = shopProject();
  const editor = useEditor(project);

  it("previews each row of a table as a test, and leaves VS Code's TypeScript service alone", async () => {
    await editor.open('src/zones.ts');
    await editor.menu(editor.word('zoneOf'), 'Generate Test with Preview');
    const titles = await editor.previewed();
    await editor.view('Preview').getByText(`${titles.length} of ${titles.length} new tests kept`).waitFor();
    await expect.poll(() => editor.diffText()).toContain('.each(');
    await expect.poll(() => editor.typeScriptServers()).not.toEqual([]);
    const servers = editor.typeScriptServers();

    for (const box of [1, 2, 0, 2]) await editor.toggle(box);
    await editor.screenshot('preview-table');
    await expect.poll(() => editor.diffSymbols()).toContain("describe('zoneOf')");
    await editor.command('Apply Preview');

    await editor.notification(`Wrote ${titles.length - 2} tests to zones.test.ts`).waitFor();
    expect(await passedTitles(project, 'zones')).toEqual(titles.slice(2));
    expect(editor.typeScriptServers()).toEqual(servers);
    await editor.clearMessages();
  });

  it('keeps the open results of one update through the next, and accepts each once', async () => {
    await editor.open('src/fee.ts');
    await editor.command('Unit Test Assistant: Update Tests');
    await editor.notification('was 5, is now 7').getByRole('button', { name: 'Show Details' }).click();
    // The view takes the focus a moment later, which would close Quick Open.
    await editor.view('Recommendations').locator(':focus').waitFor();
    await editor.open('src/tax.ts');
    await editor.command('Unit Test Assistant: Update Tests');
    await editor.row('Recommendations', /was 30, is now 20/).waitFor();
    expect(await editor.row('Recommendations', /was 5, is now 7/).count()).toBe(1);

    await editor.follow('Recommendations', /was 30, is now 20/, 'tax.test.ts');
    await editor.word('30').click();
    await editor.quickFix('Accept the changed result');
    await editor.row('Recommendations', /was 30/).waitFor({ state: 'detached' });
    const accepted = project.read('src/tax.test.ts');
    expect(accepted).toContain('toBe(20)');
    await editor.command('Notifications: Show Notifications');
    await editor.notification('was 30').getByRole('button', { name: 'Accept' }).click();

    await editor.follow('Recommendations', /was 5, is now 7/, 'fee.test.ts');
    await editor.word('5').click();
    await editor.quickFix('Accept the changed result');
    await expect.poll(() => project.read('src/fee.test.ts')).toContain('toBe(7)');
    await editor.command('Notifications: Show Notifications');
    expect(await editor.notification(/could not|another change/).count()).toBe(0);
    expect(project.read('src/tax.test.ts')).toBe(accepted);
    await editor.clearMessages();
  });

  it('runs every row of a table again after a fix, and offers the fix again after an undo', async () => {
    await editor.open('src/stock.test.ts');
    await editor.lens('Run isolated').click();
    await editor.row('Flow', /labels pen, failed/).waitFor();
    await editor.word('count').click();
    await editor.quickFix(/^Mock it: /);
    await editor.row('Flow', /^stock\.test\.ts 4 passed/).waitFor();

    await editor.page.keyboard.press('Control+Z');
    await editor.row('Flow', /^stock\.test\.ts 1 passed, 3 failed/).waitFor();
    await editor.word('count').click();
    await editor.quickFix(/^Mock it: /);
    await editor.row('Flow', /^stock\.test\.ts 4 passed/).waitFor();
  });

  it('replaces the result of a test that becomes a table', async () => {
    // A tree draws only the rows that fit.
    await editor.view('Variables').getByRole('heading').click();
    await editor.word('doubles').click();
    await editor.quickFix('Make parameterized');

    await editor.row('Flow', /doubles \(2\), passed/).waitFor();
    expect(await editor.row('Flow', /doubles, passed/).count()).toBe(0);
    await editor.save();
  });

  it('keeps a passing skeleton passing when its call is mocked', async () => {
    await editor.open('src/accounts.ts');
    await editor.menu(editor.word('register'), 'Generate Test Skeleton');
    await editor.row('Flow', /exists\(.*\) no stub/).waitFor();
    await editor.row('Flow', /register.*passed/).waitFor();
    await editor.menu(editor.row('Flow', /exists\(.*\) no stub/), 'Mock It');

    await editor.row('Flow', /exists\(.*\) stubbed/).waitFor();
    expect(await editor.row('Flow', /register.*passed/).count()).toBe(1);
    await editor.save();
    await editor.clearMessages();
  });

  it('marks a file that cannot load, when all tests run', async () => {
    project.write({ 'src/tax.ts': `${project.read('src/tax.ts')}throw new Error('no tax table');\n` });
    await editor.page.getByRole('tab', { name: 'Testing' }).click();
    await editor.command('Test: Run All Tests');

    await editor.testItem(/tax\.test\.ts \(Errored\)/).waitFor();
    await editor.testItem(/fee\.test\.ts \(Passed\)/).waitFor();
    expect(await editor.message('no tax table')).toContain('outside any test of tax.test.ts');
    await editor.screenshot('load-error');
  });
});
