import { describe, expect, it } from 'vitest';
import { changedProject } from '../../daily/support';
import { useEditor } from '../../editor/support/editor';
import { passedTitles } from '../../editor/support/passed-titles';
import { plainVitest, typeCheck } from '../../support/commands';
import { wholeMatrix } from '../setups';

const SIGN = "export const sign = (n: number): string => (n < 0 ? 'minus' : 'plus');\n";
const SIZE = "export function size(n: number): string {\n  return n > 9 ? 'large' : 'small';\n}\n";
const SETTINGS = `export const port = (): number => 1;
if (Math.max(1, 2) > 1) throw new Error('the licence key is missing');
`;

describe('a working day', () => {
  const project = changedProject();
  project.write({ 'src/sign.ts': SIGN, 'src/size.ts': SIZE, 'src/licence.ts': SETTINGS });
  const editor = useEditor(project);
  const test = () => project.read('src/billing.test.ts');
  const original = test();
  const button = (message: string | RegExp, name: string | RegExp) =>
    editor.notification(message).getByRole('button', { name });

  it('gets from the walkthrough to a first test', async () => {
    await editor.command('Unit Test Assistant: Get Started');
    await editor.page.getByRole('button', { name: 'Generate a First Test' }).click();
    await editor.quickPick().getByText('size.ts').waitFor();
    await editor.screenshot('first-test');
    expect(await editor.quickPick().innerText()).not.toContain('billing.ts');
    await editor.pick('size.ts');

    await editor.notification(/Wrote \d+ tests to size\.test\.ts/).waitFor();
    await editor.shows('size.test.ts');
  });

  it('previews a generation, drops a test, and takes the new file back with one undo', async () => {
    await editor.open('src/sign.ts');
    await editor.lens('Generate test').waitFor();
    await editor.menu(editor.word('sign'), 'Generate Test with Preview');
    const [dropped, ...kept] = await editor.previewed();
    await editor.toggle(0);
    expect(project.list()).not.toContain('src/sign.test.ts');
    await editor.command('Apply Preview');

    // The preview has the file's name too, so only the message tells that it is written.
    await editor.notification(/Wrote \d+ tests? to sign\.test\.ts/).waitFor();
    await editor.shows('sign.test.ts');
    expect(await passedTitles(project, 'sign')).toEqual(kept);
    expect(kept).not.toContain(dropped);
    await editor.page.keyboard.press('Control+Z');
    await expect.poll(() => project.list()).not.toContain('src/sign.test.ts');
  });

  it('generates from the lens, which then goes', async () => {
    await editor.open('src/sign.ts');
    await editor.lens('Generate test').click();
    await editor.shows('sign.test.ts');
    await editor.lens('Run with the assistant').waitFor();

    await editor.open('src/sign.ts');
    await editor.lens('Generate test').waitFor({ state: 'detached' });
    await editor.clearMessages();
  });

  it.runIf(wholeMatrix)('previews an update, writes only what is ticked, and takes it back with one undo', async () => {
    await editor.open('src/billing.ts');
    await editor.command('Update Tests with Preview');
    await editor.toggle(/was 5, is now 7/);
    const titles = await editor.previewed();
    const dropped = titles.at(-1)!;
    await editor.toggle(titles.length - 1);
    await editor.view('Preview').getByText('1 changed result accepted').waitFor();
    await editor.widenSideBar();
    await editor.row('Preview', dropped).last().getByRole('checkbox', { checked: false }).waitFor();
    await editor.screenshot('preview-update');
    expect(test()).toBe(original);
    await editor.page.locator('.editor-actions').getByRole('button', { name: 'Apply Preview' }).click();

    await editor.notification(/2 results have changed\. Accepted 1 changed result/).waitFor();
    expect(test()).toMatch(/fee\(10\)\)\.toBe\(7\)[^]*fee\(100\)\)\.toBe\(5\)[^]*\.cancel\(/);
    expect(test()).not.toContain(dropped);
    await editor.page.keyboard.press('Control+Z');
    await editor.save();
    expect(test()).toBe(original);
    await editor.clearMessages();
  });

  it('updates the tests of changed files, and rewrites an expectation only at a click', async () => {
    await editor.command('Update Tests of Changed Files');
    await editor.notification('3 results have changed').waitFor();
    expect(test()).toMatch(/sut\.balance[^]*fee\(10\)\)\.toBe\(5\)/);
    await button('3 results', 'Show Log').waitFor();
    await editor.screenshot('update');

    await editor.open('src/billing.test.ts');
    await editor
      .row('Recommendations', /was 5, is now 7/)
      .first()
      .click();
    await editor.word('fee', /fee\(10\)/).click();
    await editor.quickFix('Accept the changed result');
    await expect.poll(test).toMatch(/fee\(10\)\)\.toBe\(7\)[^]*fee\(100\)\)\.toBe\(5\)/);

    await editor
      .row('Recommendations', /was 5, is now 7/)
      .nth(1)
      .waitFor({ state: 'detached' });
    await editor.command('Notifications: Show Notifications');
    await button('3 results', 'Accept All').click();
    await expect.poll(test).toContain("test.skip('has a code'");
    await editor
      .row('Recommendations', /Changed result/)
      .first()
      .waitFor({ state: 'detached' });
    expect(await typeCheck(project)).toMatchObject({ stdout: '' });
    expect(await plainVitest(project)).toMatchObject({ status: 0 });
    await editor.clearMessages();
  });

  it('checks the tests, and adds those that close the gaps', async () => {
    project.write({
      'src/size.ts': `${SIZE}export const isEven = (n: number): boolean => (n % 2 === 0 ? true : false);\n`,
    });
    await editor.open('src/size.ts');
    await editor.menu(editor.word('large'), 'Check Tests');
    await editor.notification(/Strength \d+%: 2 of 4 branches/).waitFor();
    await editor.screenshot('check');
    await button('Strength', 'Preview Closing Tests').click();
    await editor.view('Preview').getByRole('checkbox').first().waitFor();
    await editor.command('Apply Preview');

    await expect.poll(() => project.read('src/size.test.ts')).toContain('isEven(');
    await editor.shows('size.test.ts');
  });

  it("runs from VS Code's Testing view, with results and coverage", async () => {
    project.write({ 'src/sign.ts': SIGN.replace('minus', 'negative') });
    await editor.command('Test: Run All Tests with Coverage');
    await editor.page.getByText('Close Test Coverage').waitFor();
    // The run that follows the last step may have brought our own views to the front.
    const testing = editor.page.getByRole('tab', { name: 'Testing' });
    if ((await testing.getAttribute('aria-selected')) !== 'true') await testing.click();
    await editor.row('Test Coverage', /billing\.ts/).waitFor();
    await editor.testItem(/billing\.test\.ts \(Passed\)/).waitFor();
    await editor.testItem(/sign\.test\.ts \(Failed\)/).waitFor();
    await editor.screenshot('testing');

    project.write({ 'src/sign.ts': SIGN });
    await editor.menu(editor.testItem(/sign\.test\.ts \(Failed\)/), 'Execute Using Profile...');
    await editor.pick('Run isolated');
    await editor.testItem(/sign\.test\.ts \(Passed\)/).waitFor();
  });

  it('leads an error with its cause, and goes to its place', async () => {
    await editor.open('src/licence.ts');
    await editor.lens('Generate test').click();

    const message = await editor.message('licence key');
    await editor.screenshot('error');
    expect(message).toMatch(/^the licence key is missing\. That stops the import of licence\.ts at licence\.ts:2\./);
    await button('licence key', 'Go to licence.ts:2').click();
    await editor.page.getByText(/^Ln 2,/).waitFor();
  });
});
