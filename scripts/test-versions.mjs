// Runs the suite on newer versions of Node, and with the newest Vitest and Jest. See docs/platforms.md.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { newestToolchains, toolchain } from '../test/support/toolchains.mjs';

const COMBINATIONS = {
  22: { node: 'node-22', newest: false },
  24: { node: 'node-24', newest: false },
  newest: { node: 'node-24', newest: true },
};

const { values, positionals: files } = parseArgs({
  options: { only: { type: 'string', multiple: true }, maxWorkers: { type: 'string' } },
  allowPositionals: true,
});
const names = values.only ?? Object.keys(COMBINATIONS);
const unknown = names.find((name) => !Object.hasOwn(COMBINATIONS, name));
if (unknown !== undefined) {
  console.error(`There is no combination "${unknown}". Give --only one of: ${Object.keys(COMBINATIONS).join(', ')}.`);
  process.exit(2);
}

async function newestRunners() {
  fs.rmSync(newestToolchains, { recursive: true, force: true });
  const folders = {
    vitest: (await toolchain('vitest-5', true)).folder,
    jest: (await toolchain('jest-30', true)).folder,
  };
  for (const [name, folder] of Object.entries(folders)) {
    const { version } = JSON.parse(fs.readFileSync(path.join(folder, 'node_modules', name, 'package.json'), 'utf8'));
    console.log(`The newest ${name} is ${version}.`);
  }
  return { UTA_TEST_NEWEST: 'true', UTA_TEST_VITEST: folders.vitest };
}

const verdicts = [];
for (const name of names) {
  const { node, newest } = COMBINATIONS[name];
  const { folder, versions } = await toolchain(node);
  const title = `Node ${versions.node} with the ${newest ? 'newest' : 'pinned'} runners`;
  console.log(`\n${title}`);
  const bin = path.join(folder, 'node_modules/node/bin');
  const env = { ...process.env, ...(newest && (await newestRunners())), PATH: bin + path.delimiter + process.env.PATH };
  const workers = values.maxWorkers ? [`--maxWorkers=${values.maxWorkers}`] : [];
  const started = Date.now();
  const { status } = spawnSync(
    path.join(bin, 'node'),
    ['node_modules/vitest/vitest.mjs', 'run', ...files, ...workers],
    {
      env,
      stdio: 'inherit',
    },
  );
  verdicts.push(`${title}: ${status === 0 ? 'passed' : 'FAILED'} in ${Math.round((Date.now() - started) / 1000)} s`);
  if (status !== 0) process.exitCode = 1;
}
console.log(`\n${verdicts.join('\n')}`);
