import path from 'node:path';
import { expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { extensionsWith } from '../../editor/support/extensions';
import { NEWER_CODE_SERVER } from '../../editor/support/places';
import { StandIn } from '../../editor/support/stand-in-model';
import { installVsCode } from '../../editor/support/vs-code';
import { makeProject } from '../../support/project';
import { toolchain } from '../../support/toolchains';
import { ALL_FEE_TESTS, FEE, FEE_TESTS, feeTests } from '../../verify/support';

installVsCode(NEWER_CODE_SERVER);
const node = path.join((await toolchain('node-22')).folder, 'node_modules/node/bin/node');

const FOLDERS = ['billing/api', 'shipping/api', 'web'];
const project = makeProject();
const standIn = new StandIn();
project.write({
  ...Object.fromEntries(FOLDERS.map((folder) => [`${folder}/package.json`, {}])),
  'web/package.json': { type: 'module', devDependencies: { vitest: '*' } },
  'web/fee.ts': FEE,
  'web/fee.test.ts': ALL_FEE_TESTS,
  'all.code-workspace': { folders: FOLDERS.map((folder) => ({ path: folder })) },
});
const editor = useEditor(project, () => ({
  editor: { version: NEWER_CODE_SERVER, node },
  workspace: project.path('all.code-workspace'),
  extensions: extensionsWith(standIn.files),
  env: standIn.env,
}));

it('offers agents a server for each folder, even for two of one name', async () => {
  await editor.page.getByRole('tab', { name: 'Unit Test Assistant' }).click();
  await editor.command('MCP: List Servers');
  const servers = editor.quickPick().locator('.label-name', { hasText: 'Unit Test Assistant (' });
  await servers.first().waitFor();
  await editor.screenshot('mcp-servers');

  expect((await servers.allInnerTexts()).sort()).toEqual(
    [project.path('billing/api'), project.path('shipping/api'), 'web'].map((name) => `Unit Test Assistant (${name})`),
  );
});

it('starts one of them, whose tools an agent can then call', async () => {
  standIn.willCall('verify_tests', { path: 'fee.test.ts', text: feeTests(FEE_TESTS.large) });
  await editor.pick('Unit Test Assistant (web)');
  await editor.pick('Start Server');

  await editor.command('Call the Tool');

  await expect
    .poll(() => standIn.toolResults())
    .toContainEqual(expect.objectContaining({ verified: false, comparedWith: 'fee.test.ts' }));
});
