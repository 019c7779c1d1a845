import path from 'node:path';
import { expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { extensionsWith } from '../../editor/support/extensions';
import { NEWER_CODE_SERVER } from '../../editor/support/places';
import { StandIn, type Turn } from '../../editor/support/stand-in-model';
import { installVsCode } from '../../editor/support/vs-code';
import { inBlock } from '../../improve/support';
import { makeProject } from '../../support/project';
import { toolchain } from '../../support/toolchains';
import { FEE, FEE_TESTS, feeTests } from '../../verify/support';

installVsCode(NEWER_CODE_SERVER);
const node = path.join((await toolchain('node-22')).folder, 'node_modules/node/bin/node');

const IMPROVE = 'Improve with a Language Model';
const project = makeProject({ 'src/fee.ts': FEE });
const standIn = new StandIn();
const editor = useEditor(project, () => ({
  editor: { version: NEWER_CODE_SERVER, node },
  extensions: extensionsWith(standIn.files),
  env: standIn.env,
  settings: { 'workbench.secondarySideBar.defaultVisibility': 'hidden' },
}));

const dialog = () => editor.page.locator('.monaco-dialog-box');
const button = (name: string) => editor.page.getByRole('button', { name, exact: true });

it('says that there is no model', async () => {
  await editor.open('src/fee.ts');
  await editor.command(`Unit Test Assistant: ${IMPROVE}`);

  expect(await editor.message('No language model is available')).toContain('Sign in');
  await editor.clearMessages();
});

it('offers a model after Generate Test, and shows what would go before anything does', async () => {
  await editor.command('Provide the Model');
  await editor.notification('The model is there').waitFor();
  await editor.command('Unit Test Assistant: Generate Test');
  await button(IMPROVE).click();

  expect(await dialog().innerText()).toMatch(/Send 2 files to Parrot[^]*src\/fee\.ts\s+src\/fee\.test\.ts/);
  await editor.screenshot('improve-files');
  await button('Show the Request').click();
  await expect.poll(() => editor.text()).toContain('Improve src/fee.test.ts');
  expect(standIn.requests()).toEqual([]);
});

it('previews what passes the gate, and marks another result as a suspected bug', async () => {
  const generated = project.read('src/fee.test.ts');
  const doubting = "it('rounds the share up', () => expect(fee(1010)).toBe(21));";
  standIn.willAnswer({ text: inBlock(feeTests(...Object.values(FEE_TESTS), doubting)) });

  await editor.notification('Send this request').getByRole('button', { name: 'Send', exact: true }).click();

  expect(await editor.message('are in the Preview')).toMatch(/4 of 4 branches.*Found 1 suspected bug/);
  await expect.poll(() => editor.diffText()).toContain('takes 2% of a large amount');
  await editor.screenshot('improve-preview');
  expect(standIn.requests().map(({ length }) => length)).toEqual([1, 3]);
  expect(standIn.requests()[0]![0]).toContain(FEE);
  expect(project.read('src/fee.test.ts')).toBe(generated);

  await button('Show Details').click();
  await editor.row('Recommendations', /expected 21, and the code gives 20/).waitFor();
  await editor.command('Unit Test Assistant: Apply Preview');
  await expect.poll(() => project.read('src/fee.test.ts')).toContain('takes 2% of a large amount');
  expect(project.read('src/fee.test.ts')).not.toContain('rounds the share up');
});

it('sends nothing when the user declines', async () => {
  standIn.willAnswer();
  await editor.command(`Unit Test Assistant: ${IMPROVE}`);
  await dialog().getByRole('button', { name: 'Cancel' }).click();
  await editor.clearMessages();

  expect(standIn.requests()).toEqual([]);
});

it.each<[string, Turn, string]>([
  ['a spent quota', { fails: 'Blocked' }, 'as it does when a quota is spent'],
  ['no consent', { fails: 'NoPermissions' }, 'no permission to use Parrot'],
  ['a broken stream', { text: '```ts\nit(', fails: 'Error' }, 'The answer of Parrot broke off (socket closed)'],
  ['an answer without end', { text: 'and so on '.repeat(5000), endless: true }, 'answer is too long'],
])('leaves the file as it was on %s', async (_, turn, message) => {
  const before = project.read('src/fee.test.ts');
  standIn.willAnswer(turn);

  await editor.command(`Unit Test Assistant: ${IMPROVE}`);
  await dialog().getByRole('button', { name: 'Send', exact: true }).click();

  expect(await editor.message('Nothing was changed')).toContain(message);
  expect(project.read('src/fee.test.ts')).toBe(before);
  await editor.clearMessages();
});
