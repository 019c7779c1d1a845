import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { commandEnv, nodeArguments, optionValues, runnerArguments } from '../../project/test-script';
import { capsHeap, filesOf, HEAP_CAP, isScript } from '../host-protocol';
import type { Adapter, HostJob, HostReply, HostSetup } from '../host-protocol';
import { permissionFlags } from '../permission-wall';
import { hasProbes } from '../probes-for';
import type { RunOutcome } from '../runner';
import { endOf } from '../watched-child';
import { JOB_VARIABLE, loadMochaCli, type MochaOptions, type WorkerJob } from './mocha-api';
import { scriptText } from './mocha-script';

const WORKER = path.join(__dirname, 'mocha-worker.js');

/** Mocha keeps nothing that could stay warm, so each test file gets a process, started with the project's loaders. */
export class MochaAdapter implements Adapter {
  private readonly options: MochaOptions;
  private readonly nodeFlags: string[];
  private readonly env: NodeJS.ProcessEnv;

  constructor(private readonly setup: HostSetup) {
    const { folder, command } = setup.runner;
    const words = runnerArguments(command, 'mocha');
    this.options = loadMochaCli(folder, 'options').loadOptions(words);
    this.env = { ...process.env, ...commandEnv(command) };
    if (command.includes('ts-mocha')) {
      this.options.require = ['ts-node/register/transpile-only', ...(this.options.require ?? [])];
      this.env.TS_NODE_PROJECT ??= optionValues(words, '-p', '--project')[0];
    }
    const { isNodeFlag, unparseNodeFlags } = loadMochaCli(folder, 'node-flags');
    const flags = Object.fromEntries(Object.entries(this.options).filter(([name]) => isNodeFlag(name)));
    const configured = this.options['node-option']?.map((option) => `--${option}`) ?? unparseNodeFlags(flags);
    this.nodeFlags = [...nodeArguments(command, 'mocha'), ...configured].filter((it) => !it.startsWith('--inspect'));

    const worker = JSON.stringify(WORKER);
    const loaded = `process.getBuiltinModule('node:module').createRequire(${worker})(${worker})`;
    fs.writeFileSync(this.inScratch('loader.mjs'), `export const { resolve, load } = ${loaded};`);
    fs.writeFileSync(this.inScratch('main.mjs'), `${loaded}.main();`);
  }

  async run(job: HostJob): Promise<HostReply> {
    const outcome: RunOutcome = { tests: [], errors: [] };
    for (const file of filesOf(job)) {
      const reply = await this.runFile(job, file);
      if ('refusal' in reply) return reply;
      outcome.tests.push(...reply.tests);
      outcome.errors.push(...reply.errors);
    }
    return { outcome, configFiles: [] };
  }

  private inScratch(name: string): string {
    return path.join(this.setup.scratch, name);
  }

  private async runFile(job: HostJob, file: string): Promise<RunOutcome | { refusal: string }> {
    const [jobFile, outcomeFile] = [this.inScratch('job.json'), this.inScratch('outcome.json')];
    const env = { ...this.env, ...job.env };
    const nodeOptions = env.NODE_OPTIONS ?? '';
    const script = isScript(job) ? { [file]: scriptText(this.setup.runner.nativeEsm || /\.m[jt]s$/.test(file)) } : {};
    const { options, setup } = this;
    const workerJob: WorkerJob = {
      job,
      file,
      script,
      launchers: [this.inScratch('loader.mjs'), this.inScratch('main.mjs')],
      mochaFolder: setup.runner.folder,
      options,
      nodeOptions,
      outcomeFile,
    };
    fs.writeFileSync(jobFile, JSON.stringify(workerJob));
    fs.writeFileSync(outcomeFile, '');
    // Probed code does not type-check.
    if (isScript(job) || hasProbes(job.probes)) env.TS_NODE_TRANSPILE_ONLY = 'true';
    // The loader that is named first is the one nearest to the disk, beneath the project's.
    const ours = `--require ${JSON.stringify(WORKER)} --loader ${pathToFileURL(this.inScratch('loader.mjs')).href}`;
    const child = spawn(
      process.execPath,
      [
        ...(capsHeap(job) ? [HEAP_CAP] : []),
        ...permissionFlags(job.wall, setup.scratch),
        ...this.nodeFlags,
        this.inScratch('main.mjs'),
      ],
      {
        env: { ...env, [JOB_VARIABLE]: jobFile, NODE_OPTIONS: `--no-warnings ${ours} ${nodeOptions}` },
        stdio: ['ignore', 'ignore', 'pipe'],
        windowsHide: true,
      },
    );
    const death = await endOf(child);
    const answer = fs.readFileSync(outcomeFile, 'utf8');
    return answer ? JSON.parse(answer) : { tests: [], errors: [death] };
  }
}
