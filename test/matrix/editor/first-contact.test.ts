import { describe, expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { peopleProject } from '../../editor/support/people';

describe('in a folder that is not trusted yet', () => {
  const editor = useEditor(peopleProject(), () => ({ askForTrust: true }));

  it('explains itself, and starts nothing', async () => {
    await editor.page.getByRole('tab', { name: 'Unit Test Assistant' }).click();
    await editor.view('Flow').getByText('works only in a trusted workspace').waitFor();
    await editor.open('src/team.test.ts');
    await editor.lens('Run with the assistant').click();

    expect(await editor.message('Trust this workspace')).toContain('runs the code of your project');
    expect(editor.engines()).toEqual([]);
    await editor.screenshot('untrusted');
  });

  it('offers its commands once the folder is trusted', async () => {
    await editor.notification('Trust this workspace').getByRole('button', { name: 'Manage Workspace Trust' }).click();
    await editor.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust/ })
      .first()
      .click();
    await editor.view('Flow').getByRole('button', { name: 'Generate Test' }).waitFor();
    await editor.view('Flow').getByText('Get started').click();
    await editor.page.getByText('See what a test calls').waitFor();

    expect(editor.engines()).toEqual([]);
    await editor.screenshot('welcome');
  });

  it('checks the project', async () => {
    await editor.view('Flow').getByText('check the project').click();

    await editor.page.getByPlaceholder('The project is ready.').waitFor();
    expect(await editor.quickPick().innerText()).toMatch(/vitest/i);
    expect(editor.engines()).toHaveLength(1);
    await editor.screenshot('doctor');
    await editor.page.keyboard.press('Escape');
  });

  it('says so when it has no Node', async () => {
    await editor.command('Preferences: Open Workspace Settings (JSON)');
    await editor.shows('settings.json');
    await editor.page.keyboard.press('Control+A');
    await editor.page.keyboard.insertText('{ "uta.nodePath": "no-such-node" }');
    await editor.save();
    await expect.poll(() => editor.engines()).toEqual([]);

    await editor.command('Doctor: Check the Project');
    expect(await editor.message('no-such-node')).toContain('set uta.nodePath');
  });
});
