import path from 'node:path';
import { requireFrom } from '../../project/files/native-require';
import type { RunnerSetup } from '../../project/project';

const QUIET = { debug() {}, info() {}, warn() {}, error() {} };

/** The config, as JSON, that `@angular-builders/jest` would start Jest with. Its own code merges that from four sources. */
export async function builtJestConfig({ cwd, jestBuilder }: RunnerSetup): Promise<string | undefined> {
  if (!jestBuilder) return undefined;
  const load = requireFrom(path.dirname(requireFrom(cwd).resolve('@angular-builders/jest')));
  const { normalize } = load('@angular-devkit/core');
  const defaults = Object.entries<{ default?: unknown }>(load('./schema.json').properties);
  const options = {
    ...Object.fromEntries(defaults.map(([name, each]) => [name, each.default])),
    ...jestBuilder.options,
  };
  const builder = new (load('./jest-configuration-builder').JestConfigurationBuilder)(
    new (load('./default-config.resolver').DefaultConfigResolver)(options),
    new (load('./custom-config.resolver').CustomConfigResolver)(options, QUIET),
  );
  const own = options.configPath ?? options.config;
  return JSON.stringify(await builder.buildConfiguration(normalize(jestBuilder.projectRoot), normalize(cwd), own));
}
