import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';

/** The npm package code-server holds the real workbench and extension host. This one is VS Code 1.100. */
export const CODE_SERVER = 'code-server@4.100.3';
/** VS Code 1.104, which has the API for MCP servers, and needs Node 22. */
export const NEWER_CODE_SERVER = 'code-server@4.104.0';

/** Without it, code-server consults a public extension gallery. */
export const NO_GALLERY = { EXTENSIONS_GALLERY: '{}' };

export const root = path.resolve(import.meta.dirname, '../../..');
export const folderOf = (version = CODE_SERVER) => path.join(root, '.cache', version.replace('@', '-'));
export const serverMainOf = (version) => path.join(folderOf(version), 'lib/vscode/out/server-main.js');
export const screenshots = path.join(root, '.cache/screenshots');

export function onPath(...names) {
  const folders = process.env.PATH.split(path.delimiter);
  const found = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
  if (!found) throw new Error(`The editor tests need ${names[0]} on the PATH. See docs/editor.md.`);
  return found;
}
