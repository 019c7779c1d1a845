import path from 'node:path';
import type { TestUserConfig, Vite } from 'vitest/node';
import { normalPath, relativePath } from '../../project/files/paths';
import type { AngularBuilder } from '../../project/project';
import type { HostSetup } from '../host-protocol';
import { isProjectFile } from '../test-error';
import { JitCompiler } from './jit-compiler';
import { RESTARTABLE_TEST_BED, testBedSetup } from './test-bed-setup';

type Config = Vite.UserConfig & { test?: TestUserConfig };

const ANALOG = /^@?analogjs/;
const COMPILING_HOOKS = ['buildStart', 'buildEnd', 'configureServer', 'resolveId', 'load', 'transform'];
const SETUP_NAME = '.uta-test-bed.js';

/** Analog's plugins compile what is on disk, whatever text Vite has loaded. They keep only their say in the config. */
function replaceAnalog(config: Config, cwd: string): void {
  config.test = { ...config.test, setupFiles: [config.test?.setupFiles ?? [], path.join(cwd, SETUP_NAME)].flat() };
  for (const plugin of ((config.plugins ?? []) as unknown[]).flat(Infinity) as (Vite.Plugin | undefined)[])
    if (ANALOG.test(plugin?.name ?? '')) for (const hook of COMPILING_HOOKS) Reflect.deleteProperty(plugin!, hook);
}

/** What the builder tells Vitest, under what the project's own runner config says. */
function configure(config: Config, builder: AngularBuilder, cwd: string): void {
  const own = config.test ?? {};
  config.define = { ...builder.define, ...config.define };
  config.test = {
    globals: true,
    environment: builder.environment,
    ...own,
    include: builder.include.map((glob) => path.posix.join(relativePath(cwd, builder.sourceRoot), glob)),
    setupFiles: [path.join(cwd, SETUP_NAME), ...builder.setupFiles, ...[own.setupFiles ?? []].flat()],
  };
}

/** Takes the place of Angular's own build, which cannot compile probed code or a text that is not on disk. */
export async function angularPlugin({ root, runner, tsconfig }: HostSetup): Promise<Vite.Plugin> {
  const { builder } = runner;
  const compiler = await JitCompiler.load(root, tsconfig);
  const replacements = new Map(builder?.replacements);
  const setUp = builder ? testBedSetup(builder) : RESTARTABLE_TEST_BED;
  const isSetup = (id: string): boolean => path.basename(id) === SETUP_NAME;
  return {
    name: 'uta:angular',
    enforce: 'pre',
    config: {
      order: 'pre',
      handler: (config) => (builder ? configure(config, builder, runner.cwd) : replaceAnalog(config, runner.cwd)),
    },
    resolveId(id, importer) {
      if (isSetup(id)) return path.join(runner.cwd, SETUP_NAME).replaceAll(path.sep, '/');
      return builder && importer && /^[@\w~#]/.test(id) ? compiler.resolve(id, importer) : undefined;
    },
    load: (id) => (isSetup(id) ? setUp : undefined),
    transform(code, id) {
      if (!/\.[cm]?ts$/.test(id) || !isProjectFile(id)) return undefined;
      const replacement = replacements.get(normalPath(id));
      return replacement
        ? { code: `export * from ${JSON.stringify(replacement)};`, map: null }
        : compiler.compile(code, id);
    },
  };
}
