import fs from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { nearestPackage } from '../../project/packages';
import { JobSources } from '../job-sources';
import { overlayFs, resolveUnwrittenInRequire } from '../overlay-fs';
import type { RunOutcome } from '../runner';
import { JOB_VARIABLE, type FileJob } from './file-job';

// Taken before a guard or a test can replace them.
const { openSync, writeSync } = fs;
const exit = process.exit.bind(process);

export type FileAnswer = RunOutcome | { refusal: string };

const pathOf = (url: string): string => (url.startsWith('file:') ? fileURLToPath(url) : url);

/** For a file whose format Node has left open: one that is not on disk, or in a package without a `type`. */
function formatOf(file: string, text: string, stripsTypes: boolean): string {
  const type = nearestPackage(path.dirname(file))?.manifest.type;
  const isDetected = type === undefined && (stripsTypes || file.endsWith('.js')) && /^\s*(import|export)\s/m.test(text);
  const isModule = /\.m[jt]s$/.test(file) || ((type === 'module' || isDetected) && !/\.c[jt]s$/.test(file));
  return (isModule ? 'module' : 'commonjs') + (stripsTypes && file.endsWith('ts') ? '-typescript' : '');
}

/**
 * Shows the job's sources to every loader. Node loads the caller before the project's loaders, in the main thread and
 * in the thread of the module hooks.
 */
export function serveJob<Options>(runFile: (fileJob: FileJob<Options>, sources: JobSources) => Promise<FileAnswer>): {
  resolve: ResolveHook;
  load: LoadHook;
  main(): Promise<void>;
} {
  const fileJob = JSON.parse(fs.readFileSync(process.env[JOB_VARIABLE]!, 'utf8')) as FileJob<Options>;
  const { job, script, launchers, outcomeFile, nodeOptions, stripsTypes } = fileJob;
  const sources = new JobSources({ ...job.overlays, ...script }, job.probes, [...Object.keys(script), ...launchers]);
  overlayFs(() => sources);
  resolveUnwrittenInRequire(sources);
  return {
    resolve(specifier, context, next) {
      const file = sources.resolveUnwritten(pathOf(specifier), path.dirname(pathOf(context.parentURL ?? '.')));
      return file === undefined ? next(specifier, context) : { url: pathToFileURL(file).href, shortCircuit: true };
    },
    load(url, context, next) {
      const file = pathOf(url);
      if (file === url || !sources.changes(file)) return next(url, context);
      const { code } = sources.read(file);
      const format = context.format ?? formatOf(file, code, stripsTypes);
      // Without a source, CommonJS goes to `require`, which reads it through `fs`.
      return { format, source: format === 'commonjs' ? undefined : code, shortCircuit: true };
    },
    async main() {
      // What the tests start must not inherit our loader.
      process.env.NODE_OPTIONS = nodeOptions;
      // A loader that compiles in the thread of the hooks cannot map the stacks of this one.
      process.setSourceMapsEnabled(true);
      const descriptor = openSync(outcomeFile, 'w');
      const answer = Buffer.from(JSON.stringify(await runFile(fileJob, sources)));
      for (let written = 0; written < answer.length;) written += writeSync(descriptor, answer, written);
      exit(0);
    },
  };
}
