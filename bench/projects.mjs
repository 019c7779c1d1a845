import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';

const TOOLCHAIN = {
  '@stryker-mutator/core': '9.6.1',
  '@stryker-mutator/vitest-runner': '9.6.1',
  '@types/node': '20.19.9',
  '@vitest/coverage-istanbul': '4.1.12',
  typescript: '6.0.3',
  vite: '8.4.2',
  vitest: '4.1.12',
};
const COMPILER = {
  target: 'ES2022',
  module: 'ESNext',
  moduleResolution: 'Bundler',
  strict: true,
  types: ['node'],
  esModuleInterop: true,
  skipLibCheck: true,
  noEmit: true,
};
/** The generator must not learn from the authors' tests. */
const OWN_TESTS = ['**/{__tests__,__mocks__,__snapshots__,__fixtures__,tests}/**', '**/*.{test,spec,isolated}.*'];

function npm(cwd, ...args) {
  return execFileSync('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd, encoding: 'utf8' }).trim();
}

export function writeJson(file, data) {
  fs.writeFileSync(file, `${JSON.stringify(data, null, 2)}\n`);
}

export function folderOf(entry) {
  return entry.package.replace(/^@/, '').replace(/@.*/, '').replace('/', '-');
}

function unpack(entry, root) {
  const project = path.join(root, folderOf(entry));
  const download = fs.mkdtempSync(`${project}-download-`);
  execFileSync('tar', ['xzf', npm(download, 'pack', entry.package)], { cwd: download });
  const from = path.join(download, 'package');
  for (const file of globSync([path.posix.join(entry.sources, '**'), 'LICEN[CS]E*'], {
    cwd: from,
    ignore: OWN_TESTS,
  })) {
    fs.cpSync(path.join(from, file), path.join(project, file));
  }
  fs.rmSync(download, { recursive: true });
  writeJson(path.join(project, 'package.json'), {
    name: `bench-${folderOf(entry)}`,
    private: true,
    dependencies: entry.dependencies,
    devDependencies: TOOLCHAIN,
  });
  writeJson(path.join(project, 'tsconfig.json'), {
    compilerOptions: { ...COMPILER, ...entry.compilerOptions },
    include: [entry.sources],
  });
  fs.writeFileSync(path.join(project, 'vitest.config.mts'), 'export default { resolve: { tsconfigPaths: true } };\n');
}

/** Makes a Vitest project of each package's published sources, once. Only this step needs the network. */
export function ensureProjects(entries, root) {
  const done = path.join(root, 'installed.json');
  if (fs.existsSync(done) && fs.readFileSync(done, 'utf8') === JSON.stringify(entries)) return;
  fs.rmSync(root, { recursive: true, force: true });
  fs.mkdirSync(root, { recursive: true });
  for (const entry of entries) unpack(entry, root);
  writeJson(path.join(root, 'package.json'), {
    private: true,
    workspaces: entries.map(folderOf),
    devDependencies: TOOLCHAIN,
  });
  npm(root, 'install', '--legacy-peer-deps', '--no-audit', '--no-fund');
  fs.writeFileSync(done, JSON.stringify(entries));
}
