import type { ModuleHost, Preload, Script } from '../model/exchange/hosted';
import { readTextFileIfExists } from '../project/files/text-file';
import { isScript, type HostJob } from './host-protocol';

/** What the process that runs the tests must know of a job. */
export interface HostedJob {
  preloads: string[];
  script?: { file: string; argument: string };
}

const BODY_KEY = 'uta.script';

/** An expression for the body of the script's one test, which takes a `ModuleHost` whose `load` is the test file's `require` or `import`. */
export const SCRIPT_BODY = `globalThis[Symbol.for('${BODY_KEY}')]`;

export function hostedJob(job: HostJob): HostedJob {
  const { preloads = [] } = job;
  return isScript(job) ? { preloads, script: { file: job.script, argument: job.argument } } : { preloads };
}

/** The lines by which an existing test file chooses its environment, as a docblock for the script that takes its place. */
export function environmentDocblock(job: HostJob, testFile: string): string {
  if (isScript(job) && job.environment)
    return `/**\n * @vitest-environment ${job.environment}\n * @jest-environment ${job.environment}\n */`;
  const text = job.overlays?.[testFile] ?? readTextFileIfExists(testFile)?.text ?? '';
  const pragmas = text.match(/@(vitest|jest)-environment(-options)?\s.*?(?=\*\/|$)/gm) ?? [];
  return `/**\n${pragmas.map((pragma) => ` * ${pragma.trim()}\n`).join('')} */`;
}

/** A search calls code a million times, and what that prints is of no use. */
function muteConsole(): void {
  const methods = console as unknown as Record<string, unknown>;
  for (const name of ['log', 'info', 'warn', 'error', 'debug', 'trace', 'dir', 'table'])
    methods[name] = () => undefined;
}

/** What `require` gives for a CommonJS module, as an import would see it. */
function asNamespace(loaded: unknown): Record<string, unknown> {
  const exports: Record<string | symbol, unknown> = Object(loaded);
  if (exports[Symbol.toStringTag] === 'Module' || exports.__esModule) return exports;
  const namespace = { default: loaded };
  for (const name of Object.getOwnPropertyNames(exports)) {
    if (name !== 'default' && name !== 'then')
      Object.defineProperty(namespace, name, { get: () => exports[name], enumerable: true });
  }
  return namespace;
}

/** Starts our code in the process that runs the tests, before the project's set-up files. */
export function startHosted(job: HostedJob, hooks: Parameters<Preload>[0], load: (file: string) => unknown): void {
  for (const file of job.preloads) (load(file) as { preload: Preload }).preload(hooks);
  if (!job.script) return;
  muteConsole();
  const body = (load(job.script.file) as { script: Script }).script(job.script.argument);
  const value = (host: ModuleHost): Promise<void> =>
    body({ ...host, load: async (specifier) => asNamespace(await host.load(specifier)) });
  Object.defineProperty(globalThis, Symbol.for(BODY_KEY), { value, configurable: true });
}
