import path from 'node:path';
import { expect, it } from 'vitest';
import { useEditor } from '../../editor/support/editor';
import { NEWER_CODE_SERVER } from '../../editor/support/places';
import { installVsCode } from '../../editor/support/vs-code';
import { emptyProject } from '../../support/project';
import { toolchain } from '../../support/toolchains';

installVsCode(NEWER_CODE_SERVER);
const node = path.join((await toolchain('node-22')).folder, 'node_modules/node/bin/node');

const FOLDERS = ['billing/api', 'shipping/api', 'web'];
const project = emptyProject();
project.write({
  ...Object.fromEntries(FOLDERS.map((folder) => [`${folder}/package.json`, {}])),
  'all.code-workspace': { folders: FOLDERS.map((folder) => ({ path: folder })) },
});
const editor = useEditor(project, () => ({
  editor: { version: NEWER_CODE_SERVER, node },
  workspace: project.path('all.code-workspace'),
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
