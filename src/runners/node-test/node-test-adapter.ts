import path from 'node:path';
import type { RunnerSetup } from '../../project/project';
import { queryForOriginal, takesExportsOption } from '../../project/runner/fixed-exports';
import { readNodeTestCommand } from '../../project/runner/node-test-command';
import { scriptEnv } from '../../project/runner/wrappers';
import { FileProcesses } from '../file-process/file-processes';
import { scriptCall, scriptPrelude } from '../file-process/script-text';
import type { Adapter, HostSetup } from '../host-protocol';
import type { NodeTestOptions } from './node-test-options';

const REPLACE_ES_MODULE = `
  async replace(specifier, make, needsOriginal) {
    const url = isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier;
    const original = needsOriginal ? await import(isAbsolute(specifier) ? url + query : url) : undefined;
    if (takesExports) return void mock.module(url, { exports: make(original) });
    const { default: defaultExport, ...namedExports } = make(original);
    mock.module(url, { namedExports, ...(defaultExport !== undefined && { defaultExport }) });
  },`;

/** It declares no test: node:test follows every promise while one runs, which would slow the search severalfold. */
function scriptText(isEsm: boolean, runner: RunnerSetup): string {
  if (!isEsm) return `${scriptPrelude(false)}\nexports.run = () => ${scriptCall(false)};`;
  return `import { mock } from 'node:test';
${scriptPrelude(true)}
const query = '${queryForOriginal(runner)}';
const takesExports = ${takesExportsOption(runner)};
export const run = () => ${scriptCall(true, runner.replacesModules ? REPLACE_ES_MODULE : '')};`;
}

/** Starts each file as `node --test` does: in a process of its own, with the options of the project's command. */
export function nodeTestAdapter(setup: HostSetup): Adapter {
  const { command, compiler, cwd } = setup.runner;
  const { flags, setupFiles, globalSetup, tsx, compiler: named } = readNodeTestCommand(command);
  const addsTsx = tsx !== undefined || (compiler === 'tsx' && named === undefined);
  return new FileProcesses<NodeTestOptions>(setup, {
    worker: path.join(__dirname, 'node-test-worker.js'),
    nodeFlags: [...(addsTsx ? ['--import', 'tsx'] : []), ...flags],
    env: { ...process.env, ...scriptEnv(setup.runner), ...(tsx?.tsconfig && { TSX_TSCONFIG_PATH: tsx.tsconfig }) },
    options: {
      setupFiles: setupFiles.map((file) => path.resolve(cwd, file)),
      globalSetup: globalSetup && path.resolve(cwd, globalSetup),
    },
    scriptText: (isEsm) => scriptText(isEsm, setup.runner),
  });
}
