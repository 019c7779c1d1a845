import path from 'node:path';
import { spawn } from 'cross-spawn';
import { checkout, type TempProject } from './project';

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

export const cli = path.join(checkout, 'dist/cli.js');

/** The environment of a user's terminal, without the marks of the Vitest that runs our own tests. */
export function userEnv(): NodeJS.ProcessEnv {
  const entries = Object.entries(process.env).filter(([name]) => !/^(VITEST|TEST$|NODE_ENV$|FORCE_|npm_)/.test(name));
  // The tests keep every core busy, so more threads for V8 would only slow them down.
  const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --v8-pool-size=1`;
  return { ...Object.fromEntries(entries), NO_COLOR: '1', NODE_OPTIONS };
}

export function runCommand(cwd: string, command: string, args: string[], env = {}): Promise<Finished> {
  const child = spawn(command, args, { cwd, env: { ...userEnv(), ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
}

/** Runs the built command in a project. */
export function uta(project: TempProject, ...args: string[]): Promise<Finished> {
  return runCommand(project.root, process.execPath, [cli, ...args]);
}

/** Runs the built command with `--json`, and parses what it prints. */
export async function utaJson(project: TempProject, ...args: string[]) {
  const finished = await uta(project, ...args, '--json');
  return { ...finished, json: JSON.parse(finished.stdout) };
}

/** Runs the project's tests with plain Vitest. */
export function plainVitest(project: TempProject, ...args: string[]): Promise<Finished> {
  return runCommand(project.root, process.execPath, [project.path('node_modules/vitest/vitest.mjs'), 'run', ...args]);
}

/** Type-checks the project with this checkout's compiler. */
export function typeCheck(project: TempProject): Promise<Finished> {
  return runCommand(project.root, process.execPath, [
    path.join(checkout, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
  ]);
}
