import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { plainVitest, runCommand } from '../support/commands';
import { useEditor } from './support/editor';
import { peopleProject } from './support/people';
import { screenshots } from './support/places';

describe('generating while the user goes on working', () => {
  const project = peopleProject();
  project.write({ 'src/text/sign.ts': 'export const sign = (n: number) => (n < 0 ? "minus" : "plus");\n' });
  const editor = useEditor(project);

  function whileGenerating(file: string, meanwhile: () => Promise<void>) {
    return editor.whileStopped(editor.engines()[0]!, async () => {
      await editor.menu(editor.explorerFile(file), 'Generate Test');
      await editor.notification(`Generating tests for ${file}`).waitFor();
      await meanwhile();
    });
  }

  it('tests the unsaved text, and says what it reached', async () => {
    await editor.open('src/people.controller.ts');
    await editor.word('positive').click();
    await editor.page.keyboard.press('End');
    for (let column = 0; column < "');".length; column++) await editor.page.keyboard.press('ArrowLeft');
    await editor.page.keyboard.insertText(' or zero');
    await editor.page.keyboard.press('Control+Home');
    await editor.command('Unit Test Assistant: Generate Test');

    const message = await editor.message(/Wrote \d+ tests to people\.controller\.test\.ts/);
    expect(message).toMatch(/100% of branches covered.* \d+ of \d+ mutants killed/);
    expect(project.read('src/people.controller.test.ts')).toContain('id must be positive or zero');
    expect(project.read('src/people.controller.ts')).not.toContain('or zero');
    await editor.lens('Run with the assistant').waitFor();
    await editor.screenshot('generate');
    await editor.save();
  });

  it('says in a hover what the tests do about a collaborator', async () => {
    await editor.open('src/people.controller.ts');
    await editor.word('personService', 'getAllPeople').hover();

    const hover = editor.page.locator('.monaco-hover').filter({ hasText: 'In generated tests' });
    expect(await hover.innerText()).toMatch(
      /In generated tests: double\s+personService: PersonService is a collaborator/,
    );
    await editor.page.screenshot({ path: path.join(screenshots, 'hover.png') });
    await editor.page.keyboard.press('Escape');
  });

  it('writes nothing after Cancel', async () => {
    await whileGenerating('person.handler.ts', async () => {
      await editor.notification('Generating').getByRole('button', { name: 'Cancel' }).click();
      await editor.notification('Generating').waitFor({ state: 'detached' });
    });
    await editor.command('Doctor: Check the Project');
    await editor.page.getByPlaceholder('The project is ready.').press('Escape');

    expect(project.list()).not.toContain('src/person.handler.test.ts');
  });

  it('reports an engine that was killed, and goes on with a new one', async () => {
    await whileGenerating('person.handler.ts', async () => {
      process.kill(editor.engines()[0]!, 'SIGKILL');
      await editor.notification('The engine stopped').waitFor();
    });
    await editor.menu(editor.explorerFile('person.service.ts'), 'Generate Test');

    expect(await editor.message(/person\.service\.ts.*types/)).not.toContain('Unit Test Assistant failed');
  });

  it('keeps what is typed into the test file meanwhile', async () => {
    await editor.open('src/team.test.ts');
    await whileGenerating('team.ts', async () => {
      await editor.word('join').click();
      await editor.page.keyboard.press('End');
      await editor.page.keyboard.insertText(' // typed meanwhile');
    });
    await editor.notification(/Added \d+ tests to team\.test\.ts/).waitFor();
    expect(project.read('src/team.test.ts')).not.toContain('the team is full');
    await editor.save();

    expect(project.read('src/team.test.ts')).toContain('team.join(person); // typed meanwhile');
    expect(project.read('src/team.test.ts')).toContain('the team is full');
    expect(await plainVitest(project)).toMatchObject({ status: 0 });
  });

  it('generates for a folder, and sorts what it found by author', async () => {
    const git = (...args: string[]) => runCommand(project.root, 'git', args);
    await git('init');
    await git('config', 'user.name', 'ada');
    await git('config', 'user.email', 'ada@example.com');
    await git('add', 'src');
    await git('commit', '--author', 'grace <grace@example.com>', '--message', 'Add the sources');

    await editor.menu(editor.explorerFile('text'), 'Generate Tests');
    await editor.notification(/Wrote \d+ tests for 1 of 1 source file/).waitFor();
    expect(project.read('src/text/sign.test.ts')).toContain('minus');

    await editor.page.getByRole('tab', { name: 'Unit Test Assistant' }).click();
    await editor.command('Group Recommendations by Author');
    await editor.row('Recommendations', /^grace/).waitFor();
    await editor.command('Show Only My Recommendations');
    await editor.view('Recommendations').getByText('by other authors not shown').waitFor();
    await expect.poll(() => editor.view('Recommendations').getByRole('treeitem').count()).toBe(0);
  });

  it("shows a changed result in VS Code's Testing view", async () => {
    project.write({ 'src/text/sign.ts': project.read('src/text/sign.ts').replace('"minus"', '"negative"') });
    await editor.page.getByRole('tab', { name: 'Testing' }).click();
    await editor.menu(editor.testItem(/sign\.test\.ts/), 'Run Test');

    await editor.testItem(/sign\.test\.ts \(Failed\)/).waitFor();
    await editor.page.locator('.xterm-rows', { hasText: '✗ ' }).waitFor();
  });

  it('previews an update, accepts what is ticked, and takes it back with one undo', async () => {
    const test = () => project.read('src/text/sign.test.ts');
    const before = test();
    await editor.open('src/text/sign.ts');
    await editor.command('Update Tests with Preview');
    await editor.toggle(/was 'minus', is now 'negative'/);
    await expect.poll(() => editor.diffText()).toContain("'negative'");
    expect(test()).toBe(before);
    await editor
      .view('Preview')
      .getByText(/Nothing is written yet\..* changed results? accepted/)
      .waitFor();
    await editor.screenshot('preview');

    await editor.command('Apply Preview');
    await editor.notification(/Accepted \d changed result/).waitFor();
    expect(test()).toContain("'negative'");
    expect(await plainVitest(project, 'sign')).toMatchObject({ status: 0 });
    await editor.page.keyboard.press('Control+Z');
    await editor.save();
    expect(test()).toBe(before);
  });
});
