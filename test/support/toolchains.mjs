// Plain JavaScript, so that CI can run it with the names of toolchains before anything else is installed.
import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';

const checkout = path.resolve(import.meta.dirname, '../..');
const cache = path.join(checkout, '.cache/toolchains');
const RUNNER_VERSION = /("(?:vite|vitest|jest|ts-jest|@jest\/globals|jest-environment-jsdom)": )"[^"]+"/g;

/** Holds the toolchains whose runners are the newest on the registry, in place of the pinned ones. */
export const newestToolchains = path.join(cache, 'newest');

/** Installs test/fixtures/toolchains/<name> into the cache folder, unless it is there already. */
export async function toolchain(name, newest = process.env.UTA_TEST_NEWEST === 'true') {
  const pinned = fs.readFileSync(path.join(checkout, 'test/fixtures/toolchains', name, 'package.json'), 'utf8');
  const manifest = newest ? pinned.replace(RUNNER_VERSION, '$1"latest"') : pinned;
  const folder = path.join(manifest === pinned ? cache : newestToolchains, name);
  const marker = path.join(folder, 'installed.json');
  const isInstalled = () => fs.existsSync(marker) && fs.readFileSync(marker, 'utf8') === manifest;
  if (!isInstalled()) {
    // Test files run side by side, so each installs apart and the first to finish wins.
    const draft = `${folder}-${process.pid}`;
    fs.mkdirSync(draft, { recursive: true });
    for (const file of ['package.json', 'installed.json']) fs.writeFileSync(path.join(draft, file), manifest);
    // `npm test` hands down settings that name this checkout as the place to install in.
    const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith('npm_')));
    // Through a shell, since npm is a batch file on Windows. Plug-ins may not yet name the newest runner as a peer.
    const command = `npm install --no-package-lock --no-audit --no-fund${newest ? ' --force' : ''}`;
    await promisify(exec)(command, { cwd: draft, env });
    const overtaken = isInstalled();
    fs.rmSync(overtaken ? draft : folder, { recursive: true, force: true });
    if (!overtaken) fs.renameSync(draft, folder);
  }
  return { folder, versions: JSON.parse(manifest).devDependencies };
}

if (process.argv[1] === import.meta.filename) await Promise.all(process.argv.slice(2).map((name) => toolchain(name)));
