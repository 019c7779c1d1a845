import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripsTypes } from '../../project/runner/runner-config';
import { capsHeap, filesOf, HEAP_CAP, isScript } from '../host-protocol';
import type { Adapter, HostJob, HostReply, HostSetup } from '../host-protocol';
import { permissionFlags } from '../permission-wall';
import { hasProbes } from '../probes-for';
import type { RunOutcome } from '../runner';
import { endOf } from '../watched-child';
import { JOB_VARIABLE, type FileJob } from './file-job';

/** How a runner that leaves the loading of modules to Node starts a test file. */
export interface FileRunner<Options> {
  /** A built file of ours that exports what `serveJob` returns. */
  worker: string;
  nodeFlags: string[];
  env: NodeJS.ProcessEnv;
  options: Options;
  /** The test file that runs a script. */
  scriptText(isEsm: boolean): string;
}

/** A compiler that a set-up script registers takes ES modules as Node hands them on, with or without their types. */
function leavesTypesToNode(runner: HostSetup['runner']): boolean {
  const answer = stripsTypes(runner);
  const canStrip = process.allowedNodeEnvironmentFlags.has('--experimental-strip-types');
  return canStrip && (answer === 'yes' || (answer === 'perhaps' && runner.nativeEsm));
}

/** Nothing could stay warm, so each test file gets a process, started with the project's loaders. */
export class FileProcesses<Options> implements Adapter {
  constructor(
    private readonly setup: HostSetup,
    private readonly runner: FileRunner<Options>,
  ) {
    const worker = JSON.stringify(runner.worker);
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
      outcome.errors.push(...reply.errors.map((error) => ({ ...error, file })));
    }
    return { outcome, configFiles: [] };
  }

  private inScratch(name: string): string {
    return path.join(this.setup.scratch, name);
  }

  private async runFile(job: HostJob, file: string): Promise<RunOutcome | { refusal: string }> {
    const [jobFile, outcomeFile] = [this.inScratch('job.json'), this.inScratch('outcome.json')];
    const { runner, setup } = this;
    const env = { ...runner.env, ...job.env };
    const nodeOptions = env.NODE_OPTIONS ?? '';
    const script = isScript(job) ? { [file]: runner.scriptText(setup.runner.nativeEsm || /\.m[jt]s$/.test(file)) } : {};
    const fileJob: FileJob<Options> = {
      job,
      file,
      script,
      launchers: [this.inScratch('loader.mjs'), this.inScratch('main.mjs')],
      options: runner.options,
      nodeOptions,
      outcomeFile,
      stripsTypes: leavesTypesToNode(setup.runner),
    };
    fs.writeFileSync(jobFile, JSON.stringify(fileJob));
    fs.writeFileSync(outcomeFile, '');
    // Probed code does not type-check.
    if (isScript(job) || hasProbes(job.probes)) env.TS_NODE_TRANSPILE_ONLY = 'true';
    // The loader that is named first is the one nearest to the disk, beneath the project's.
    const ours = `--require ${JSON.stringify(runner.worker)} --loader ${pathToFileURL(this.inScratch('loader.mjs')).href}`;
    const child = spawn(
      process.execPath,
      [
        ...(capsHeap(job) ? [HEAP_CAP] : []),
        ...permissionFlags(job.wall, setup.scratch),
        ...runner.nodeFlags,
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
