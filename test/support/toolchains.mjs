// Plain JavaScript, so that CI can run it with the names of toolchains before anything else is installed.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';

const checkout = path.resolve(import.meta.dirname, '../..');

/** Installs test/fixtures/toolchains/<name> into the cache folder, unless it is there already. */
export async function toolchain(name) {
  const manifest = fs.readFileSync(path.join(checkout, 'test/fixtures/toolchains', name, 'package.json'), 'utf8');
  const folder = path.join(checkout, '.cache/toolchains', name);
  const marker = path.join(folder, 'installed.json');
  const isInstalled = () => fs.existsSync(marker) && fs.readFileSync(marker, 'utf8') === manifest;
  if (!isInstalled()) {
    // Test files run side by side, so each installs apart and the first to finish wins.
    const draft = `${folder}-${process.pid}`;
    fs.mkdirSync(draft, { recursive: true });
    for (const file of ['package.json', 'installed.json']) fs.writeFileSync(path.join(draft, file), manifest);
    // `npm test` hands down settings that name this checkout as the place to install in.
    const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith('npm_')));
    await promisify(execFile)('npm', ['install', '--no-package-lock', '--no-audit', '--no-fund'], { cwd: draft, env });
    const overtaken = isInstalled();
    fs.rmSync(overtaken ? draft : folder, { recursive: true, force: true });
    if (!overtaken) fs.renameSync(draft, folder);
  }
  return { folder, versions: JSON.parse(manifest).devDependencies };
}

if (process.argv[1] === import.meta.filename) await Promise.all(process.argv.slice(2).map(toolchain));
