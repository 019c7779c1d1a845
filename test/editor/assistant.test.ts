import { describe, expect, it } from 'vitest';
import { plainVitest } from '../support/commands';
import { useEditor } from './support/editor';
import { peopleProject } from './support/people';

describe('taking a weak test to a strong one', () => {
  const project = peopleProject();
  const editor = useEditor(project);

  it('keeps a recommendation on its line through edits', async () => {
    await editor.open('src/team.test.ts');
    await editor.word('join').click();
    await editor.page.keyboard.press('Control+;');
    await editor.page.keyboard.press('r');
    await editor.row('Recommendations', /assert.*line 6/i).waitFor();
    await editor.widenSideBar();

    await editor.page.keyboard.press('Control+Home');
    await editor.page.keyboard.insertText('/* Not saved yet. */\n');
    await editor.row('Recommendations', /assert.*line 7/i).waitFor();
  });

  it('instantiates a null', async () => {
    await editor.word('null').click();
    await editor.quickFix('Instantiate');

    await editor.row('Flow', /^Team\.join\(Person/).waitFor();
    expect(await editor.text()).toMatch(/Not saved yet[^]*new Person\(/);
    expect(project.read('src/team.test.ts')).not.toContain('Not saved yet');
  });

  it('tracks what a call changed, and asserts it', async () => {
    await editor.menu(editor.row('Flow', /^Team\.join/), 'Track Changes');
    await editor.row('Variables', /^this .*change/).waitFor();
    await editor.screenshot('track-changes');

    await editor.menu(editor.row('Variables', /^this .*change/), 'Add Assertions');
    await editor.row('Recommendations', /assert/i).waitFor({ state: 'detached' });
    expect(await editor.text()).toMatch(/expect\(team\.size\)\.to\w+\(1\)/);
    await editor.row('Flow', /takes a new member, passed/).waitFor();
    await editor.save();
  });

  it('filters the flow tree, and goes to a declaration by keyboard', async () => {
    await editor.command('Filter the Flow Tree');
    await editor.page.getByPlaceholder('Part of a title').fill('join');
    await editor.page.keyboard.press('Enter');
    await editor.row('Flow', /^new Team/).waitFor({ state: 'detached' });

    await editor.row('Flow', /^Team\.join/).click();
    await editor.page.keyboard.press('Shift+F10');
    await editor.menuItem('Go to Declaration').hover();
    await editor.page.keyboard.press('Enter');
    await editor.shows('team.ts');
    await editor.page.getByText(/^Ln 12,/).waitFor();
    await editor.command('Clear the Filter');
    await editor.row('Flow', /^new Team/).waitFor();
  });

  it('saves the flow as a diagram', async () => {
    await editor.menu(editor.row('Flow', /takes a new member/), 'Save Flow as Use Case…');
    await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await editor.shows('team-takes-a-new-member.mmd');

    expect(project.read('src/team-takes-a-new-member.mmd')).toMatch(/sequenceDiagram[^]*join\(/);
  });

  it("shows coverage in VS Code's own view, and covers a line", async () => {
    await editor.menu(editor.row('Flow', /^team\.test\.ts/), 'Run with Coverage');
    await editor.row('Test Coverage', /team\.ts/).click();
    await editor.shows('team.ts');
    await editor.page.locator('.coverage-deco-miss').first().waitFor();
    await editor.testItem(/team\.test\.ts \(Passed\)/).waitFor();
    await editor.screenshot('coverage');

    await editor.command('Test: Filter Coverage by Test');
    await editor.pick('takes a new member');

    await editor.menu(editor.word('RangeError'), 'Cover This Line');
    await editor.notification('Added 1 test to team.test.ts').waitFor();
    expect(project.read('src/team.test.ts')).toContain('the team is full');
    expect(await plainVitest(project)).toMatchObject({ status: 0 });
    await editor.clearMessages();
  });

  it('marks a suspected bug, and adds a test that fails for it', async () => {
    await editor.open('src/team.ts');
    await editor.menu(editor.word('oldest', /oldest\(/), 'Generate Test');
    await editor.notification('Found 1 suspected bug').getByRole('button', { name: 'Show Details' }).click();
    await editor.row('Recommendations', /undefined.*line 22/).click();
    await editor.word('byAge', /return\sbyAge/).click();
    await editor.quickFix('Add failing test');
    await editor.shows('team.test.ts');

    await expect.poll(async () => (await plainVitest(project)).stdout).toMatch(/Tests +1 failed/);
  });

  it('edits the Tested Set', async () => {
    await editor.command('Edit Tested Set');
    await editor.pick('$FOLDER');
    await editor.pick('$PACKAGE');
    await editor.page.keyboard.press('Enter');

    await editor.notification('The Tested Set is now $FOLDER').waitFor();
    expect(JSON.parse(project.read('uta.config.json'))).toEqual({ testedSet: ['$FOLDER'] });
  });
});
