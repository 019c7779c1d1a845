import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findNode } from '../../src/assistant/engine/find-node';
import { emptyProject } from '../support/project';

/** A home folder with scripts that tell their version and path like Node does. */
function homeWith(nodes: Record<string, string>) {
  const home = emptyProject('home');
  for (const [file, version] of Object.entries(nodes)) {
    home.write({ [file]: `#!/bin/sh\necho "${version} $0"\n` });
    fs.chmodSync(home.path(file), 0o755);
  }
  const find = (configured?: string) =>
    findNode({ configured, folder: home.root, home: home.root, env: { PATH: home.path('bin') } });
  return { ...home, find };
}

describe.skipIf(process.platform === 'win32')('findNode', () => {
  const nvm = (version: string) => `.nvm/versions/node/v${version}/bin/node`;

  it('prefers the setting, then the PATH', async () => {
    const home = homeWith({ 'my node': '22.3.0', 'bin/node': '20.19.0', [nvm('24.0.0')]: '24.0.0' });
    expect(await home.find('~/my node')).toBe(home.path('my node'));
    expect(await home.find()).toBe(home.path('bin/node'));
  });

  it("passes over an old Node on the PATH for a version manager's newest, or the one that is pinned", async () => {
    const fnm = '.local/share/fnm/node-versions/v22.10.0/installation/bin/node';
    const home = homeWith({
      'bin/node': '20.9.0',
      [nvm('22.9.0')]: '22.9.0',
      [nvm('20.20.0')]: '20.20.0',
      [fnm]: '22.10.0',
    });
    expect(await home.find()).toBe(home.path(fnm));
    home.write({ '.nvmrc': 'v20\r\n' });
    expect(await home.find()).toBe(home.path(nvm('20.20.0')));
  });

  it('gives the Node behind a shim, on a PATH with quotes', async () => {
    const home = emptyProject('home');
    home.write({ 'my bin/node': `#!/bin/sh\necho a greeting\nexec '${process.execPath}' "$@"\n` });
    fs.chmodSync(home.path('my bin/node'), 0o755);
    const env = { PATH: `"${home.path('my bin')}"` };

    expect(await findNode({ folder: home.root, home: home.root, env })).toBe(process.execPath);
  });

  it.each([
    [{ 'bin/node': '22.2.0' }, undefined, /is Node.js 22.2.0, which is too old. Install .* 22.3 or later/],
    [{ 'bin/node': '21.7.3' }, undefined, /is Node.js 21.7.3, which is too old/],
    [{}, undefined, /^Node.js was not found .* set uta.nodePath/],
    [{ 'bin/node': '18.20.0' }, undefined, /is Node.js 18.20.0, which is too old. Install Node.js 20.19/],
    [{ 'bin/node': '22.0.0' }, '/no/such/node', /names \/no\/such\/node, which does not run/],
  ])('gives the cause and the remedy when there is none (%#)', async (nodes, configured, message) => {
    await expect(homeWith(nodes).find(configured)).rejects.toThrow(message);
  });
});
