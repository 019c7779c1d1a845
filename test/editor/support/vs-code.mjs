// Plain JavaScript, so that CI can run it by itself while the other tests go on.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { CODE_SERVER, folderOf, NO_GALLERY, onPath } from './places.mjs';

export function run(cwd, command, ...args) {
  return execFileSync(command, args, {
    cwd,
    env: { ...process.env, ...NO_GALLERY },
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
}

export function installVsCode(version = CODE_SERVER) {
  const codeServer = folderOf(version);
  const vscode = path.join(codeServer, 'lib/vscode');
  const ripgrep = path.join(vscode, 'node_modules/@vscode/ripgrep/bin/rg');
  // The link is made last, so an interrupted installation starts over.
  if (fs.existsSync(ripgrep)) return;
  fs.rmSync(codeServer, { recursive: true, force: true });
  fs.mkdirSync(codeServer, { recursive: true });
  const tarball = run(codeServer, 'npm', 'pack', version, '--silent');
  run(codeServer, 'tar', 'xzf', tarball, '--strip-components=1');
  fs.rmSync(path.join(codeServer, tarball));
  for (const folder of [codeServer, vscode, path.join(vscode, 'extensions')]) {
    run(folder, 'npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
  }
  fs.symlinkSync('node_modules', path.join(vscode, 'node_modules.asar'));
  fs.mkdirSync(path.dirname(ripgrep), { recursive: true });
  fs.symlinkSync(onPath('rg'), ripgrep);
}

if (process.argv[1] === import.meta.filename) installVsCode();
