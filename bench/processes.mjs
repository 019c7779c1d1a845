// Starts commands and follows all that they start. It reads /proc, so it needs Linux.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';

export const CLI = path.resolve(import.meta.dirname, '../dist/cli.js');
const SAMPLE_MS = 200;

function readOrNothing(file) {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** A Node process with its descendants, which are known by an inherited mark even when their parent has died. */
export class Family {
  mark = randomUUID();

  constructor(cwd, args, stdio = 'ignore') {
    this.child = spawn(process.execPath, args, { cwd, stdio, env: { ...process.env, BENCH_FAMILY: this.mark } });
    this.ended = once(this.child, 'exit').then(([status]) => status);
  }

  get pids() {
    const all = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
    return all.filter((pid) => readOrNothing(`/proc/${pid}/environ`).includes(this.mark)).map(Number);
  }

  get megabytes() {
    const sizes = this.pids.map((pid) => /VmRSS:\s+(\d+)/.exec(readOrNothing(`/proc/${pid}/status`))?.[1] ?? 0);
    return sizes.reduce((sum, kilobytes) => sum + kilobytes / 1024, 0);
  }
}

/** Runs Node to its end. `samples` is the resident memory of all its processes together, over time. */
export async function measured(cwd, args, stdio) {
  const start = performance.now();
  const family = new Family(cwd, args, stdio);
  const output = family.child.stdout && text(family.child.stdout);
  const samples = [];
  const sampler = setInterval(() => samples.push(family.megabytes), SAMPLE_MS);
  const status = await family.ended;
  clearInterval(sampler);
  const seconds = (performance.now() - start) / 1000;
  return { status, seconds, megabytes: Math.max(0, ...samples), samples, stdout: await output };
}

export async function succeeded(cwd, args) {
  const result = await measured(cwd, args);
  if (result.status !== 0) throw new Error(`node ${args.join(' ')} ended with ${result.status} in ${cwd}`);
  return result;
}
