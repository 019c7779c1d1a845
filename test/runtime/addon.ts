import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { checkout, emptyProject, type Files } from '../support/project';

function compile(): Buffer | undefined {
  // There, an addon must be linked against Node's own library.
  if (process.platform === 'win32') return undefined;
  const built = emptyProject().path('ledger.node');
  const linking = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  const source = path.join(checkout, 'test/fixtures/addon/ledger.c');
  const { error, status, stderr } = spawnSync('cc', ['-shared', '-fPIC', ...linking, '-o', built, source]);
  if (error) return undefined;
  if (status !== 0) throw new Error(String(stderr));
  return fs.readFileSync(built);
}

/** Undefined on a machine without a C compiler, and on Windows. */
export const addon = compile();

/** A package that keeps the addon in a package for the platform, and uses it while it loads, as many do. */
export function addonPackage(name: string): Files {
  const holder = '@binaries/this-platform';
  return {
    [`node_modules/${holder}/package.json`]: { main: 'ledger.node', os: [process.platform], cpu: [process.arch] },
    [`node_modules/${holder}/ledger.node`]: addon!,
    [`node_modules/${name}/package.json`]: { name, optionalDependencies: { [holder]: '1' } },
    [`node_modules/${name}/index.js`]: `const native = require('${holder}');
exports.native = native;
exports.version = native.version();
exports.shared = native.cursor();
exports.append = (file) => void native.append(file);`,
    [`node_modules/${name}/index.d.ts`]: 'export const version: number;\nexport function append(file: string): void;',
  };
}
