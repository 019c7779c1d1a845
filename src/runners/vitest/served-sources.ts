import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import type { TestProject, Vitest } from 'vitest/node';
import { stampOf } from '../../project/files/file-stamp';
import { CODE_EXTENSION, SOURCE_EXTENSION } from '../../project/files/paths';
import { JobSources } from '../job-sources';
import { keepWhole } from './splitting-plugins';

type Container = TestProject['vite']['environments'][string]['pluginContainer'];

/** A file that Vite has loaded, and so may have in its cache. */
interface Served {
  version: string | undefined;
  code?: string;
  onDisk: boolean;
  rivals: string;
}

/** Vite 5 has one container and no environments. */
function containersOf({ vite }: TestProject): Container[] {
  const environments = Object.values(vite.environments ?? { only: vite });
  // Vitest loads global set-up and custom environments through this one, where no probe is defined.
  return environments.filter(({ name }) => name !== '__vitest__').map(({ pluginContainer }) => pluginContainer);
}

/**
 * When a file stops importing a module, Vite takes that for a hot update. In a DOM environment it then adds `?t=` to
 * later imports of the module, which loads it twice or, for one of Node's, not at all.
 */
function forgetDroppedImports({ vite }: TestProject): void {
  for (const { moduleGraph } of Object.values(vite.environments ?? {})) {
    const update = moduleGraph.updateModuleInfo.bind(moduleGraph);
    moduleGraph.updateModuleInfo = (...args) => update(...args).then(() => undefined);
  }
}

const viteId = (file: string): string => file.replaceAll(path.sep, '/');

/** Whether there are files that an import would now reach in place of this one. */
function rivalsOf(file: string): string {
  const stem = file.replace(CODE_EXTENSION, '').replace(/[\\/]index$/, '');
  return ['.ts', '.tsx', '.js'].filter((ending) => stem + ending !== file && fs.existsSync(stem + ending)).join();
}

/**
 * Serves a job's sources to Vite, and keeps Vite's cache true between jobs. It wraps the plugin containers, because
 * a plugin given to Vitest does not reach the servers of `test.projects`.
 */
export class ServedSources {
  private sources = new JobSources();
  private readonly served = new Map<string, Served>();

  constructor() {
    // Vitest reads a test file by itself, for its environment pragma.
    const { readFile } = fs.promises;
    fs.promises.readFile = (async (...args: Parameters<typeof readFile>) => {
      const overlay = typeof args[0] === 'string' && args[1] ? this.sources.overlay(args[0]) : undefined;
      return overlay ?? readFile(...args);
    }) as typeof readFile;
    syncBuiltinESMExports();
  }

  attach(vitest: Vitest): void {
    this.sources = new JobSources();
    this.served.clear();
    // Projects may share a server.
    const roots = new Map(
      vitest.projects.flatMap((project) => containersOf(project).map((it) => [it, project.vite.config.root])),
    );
    for (const [container, root] of roots) this.wrap(container, root);
    for (const project of vitest.projects) {
      forgetDroppedImports(project);
      keepWhole(project, (id) => this.served.get(id)?.code !== undefined);
    }
  }

  /** True when a file has gone or come so that imports resolve differently, which Vite cannot be made to forget. */
  get moved(): boolean {
    return [...this.served].some(
      ([file, { onDisk, rivals }]) => onDisk && (!stampOf(file) || rivalsOf(file) !== rivals),
    );
  }

  /** Takes the sources of the next job, and drops from Vite's cache whatever they change. */
  serve(vitest: Vitest, sources: JobSources): void {
    this.sources = sources;
    for (const [file, { version, code }] of this.served) {
      if (sources.version(file) === version || sources.holds(file, code)) continue;
      vitest.invalidateFile(file);
      this.served.delete(file);
    }
  }

  private wrap(container: Container, root: string): void {
    const [load, resolveId] = [container.load.bind(container), container.resolveId.bind(container)];
    container.resolveId = async (id, importer, options) => {
      const folder = importer === undefined ? root : path.dirname(importer);
      const spellings = id.startsWith('/') ? [id.replace(/^\/@fs(\/(?=[a-z]:)|(?=\/))/i, ''), root + id] : [id];
      const unwritten = spellings.map((it) => this.sources.resolveUnwritten(it, folder)).find(Boolean);
      return unwritten ? { id: viteId(unwritten) } : resolveId(id, importer, options);
    };
    const loadSource = async (id: string, options: { withMetadata: true }): Promise<unknown> => {
      const file = id.replace(/\?.*/, '');
      const version = path.isAbsolute(file) ? this.sources.version(file) : undefined;
      // By its version, Vite answers "no plugin loads this" with null or with metadata that has no code.
      const loaded = await load(id, options);
      if (version === undefined) return loaded;
      const byPlugin = typeof loaded === 'string' || typeof loaded?.code === 'string';
      const isOurs =
        this.sources.overlay(id) !== undefined || (!byPlugin && id === file && SOURCE_EXTENSION.test(file));
      const source = isOurs ? this.sources.read(file) : undefined;
      this.served.set(file, { version, code: source?.code, onDisk: fs.existsSync(file), rivals: rivalsOf(file) });
      return source ? { ...(!byPlugin && loaded), ...source } : loaded;
    };
    container.load = loadSource as Container['load'];
  }
}
