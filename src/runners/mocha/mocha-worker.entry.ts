// Node loads this before the project's loaders, in the main thread and in the thread of the module hooks.
import fs from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { nearestPackage } from '../../project/packages';
import { JobSources } from '../job-sources';
import { overlayFs, resolveUnwrittenInRequire } from '../overlay-fs';
import { JOB_VARIABLE, type WorkerJob } from './mocha-api';
import { runMochaFile } from './run-mocha-file';

// Taken before a guard or a test can replace them.
const { openSync, writeSync } = fs;
const exit = process.exit.bind(process);

const workerJob = JSON.parse(fs.readFileSync(process.env[JOB_VARIABLE]!, 'utf8')) as WorkerJob;
const { job, script, launchers, outcomeFile, nodeOptions } = workerJob;
const sources = new JobSources({ ...job.overlays, ...script }, job.probes, [...Object.keys(script), ...launchers]);
overlayFs(() => sources);
resolveUnwrittenInRequire(sources);

const pathOf = (url: string): string => (url.startsWith('file:') ? fileURLToPath(url) : url);

export const resolve: ResolveHook = (specifier, context, next) => {
  const file = sources.resolveUnwritten(pathOf(specifier), path.dirname(pathOf(context.parentURL ?? '.')));
  return file === undefined ? next(specifier, context) : { url: pathToFileURL(file).href, shortCircuit: true };
};

export const load: LoadHook = (url, context, next) => {
  const file = pathOf(url);
  if (file === url || !sources.changes(file)) return next(url, context);
  const inModulePackage = nearestPackage(path.dirname(file))?.manifest.type === 'module';
  const isModule = /\.m[jt]s$/.test(file) || (inModulePackage && !/\.c[jt]s$/.test(file));
  const format = context.format ?? (isModule ? 'module' : 'commonjs');
  // Without a source, CommonJS goes to `require`, which reads it through `fs`.
  return { format, source: format === 'commonjs' ? undefined : sources.read(file).code, shortCircuit: true };
};

export async function main(): Promise<void> {
  // What the tests start must not inherit our loader.
  process.env.NODE_OPTIONS = nodeOptions;
  // A loader that compiles in the thread of the hooks cannot map the stacks of this one.
  process.setSourceMapsEnabled(true);
  const descriptor = openSync(outcomeFile, 'w');
  const answer = Buffer.from(JSON.stringify(await runMochaFile(workerJob, sources)));
  for (let written = 0; written < answer.length;) written += writeSync(descriptor, answer, written);
  exit(0);
}
