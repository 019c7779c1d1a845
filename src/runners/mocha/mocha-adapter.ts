import path from 'node:path';
import { nodeArguments, optionValues, runnerArguments } from '../../project/runner/test-script';
import { scriptEnv } from '../../project/runner/wrappers';
import { FileProcesses } from '../file-process/file-processes';
import { scriptCall, scriptPrelude } from '../file-process/script-text';
import type { Adapter, HostSetup } from '../host-protocol';
import { loadMochaCli, type MochaSetup } from './mocha-api';

function scriptText(isEsm: boolean): string {
  return `it('script', function () {
  this.timeout(0);
  ${scriptPrelude(isEsm)}
  return ${scriptCall(isEsm)};
});`;
}

export function mochaAdapter(setup: HostSetup): Adapter {
  const { folder, command } = setup.runner;
  const words = runnerArguments(command, 'mocha');
  const options = loadMochaCli(folder, 'options').loadOptions(words);
  const env = { ...process.env, ...scriptEnv(setup.runner) };
  if (command.includes('ts-mocha')) {
    options.require = ['ts-node/register/transpile-only', ...(options.require ?? [])];
    env.TS_NODE_PROJECT ??= optionValues(words, '-p', '--project')[0];
  }
  const { isNodeFlag, unparseNodeFlags } = loadMochaCli(folder, 'node-flags');
  const flags = Object.fromEntries(Object.entries(options).filter(([name]) => isNodeFlag(name)));
  const configured = options['node-option']?.map((option) => `--${option}`) ?? unparseNodeFlags(flags);
  return new FileProcesses<MochaSetup>(setup, {
    worker: path.join(__dirname, 'mocha-worker.js'),
    nodeFlags: [...nodeArguments(command, 'mocha'), ...configured].filter((it) => !it.startsWith('--inspect')),
    env,
    options: { mochaFolder: folder, options },
    scriptText,
  });
}
