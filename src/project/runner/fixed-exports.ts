import { isBuiltin } from 'node:module';
import type { Project } from '../project';
import { isAtLeast, isLoadedByNode } from './runner-names';

/** Why no spy can take the place of a module's export, if none can. Where Node loads the modules, it can be told of a change to its own. */
export function whyExportIsFixed(runner: Project['runner'], module: string): string | undefined {
  return isLoadedByNode(runner) && isBuiltin(module) ? undefined : runner.frozenExports;
}

/** For a runner that replaces no modules: why, and what would. */
export function whyNoModuleMocks({ name, builder }: Project['runner']): string {
  if (builder)
    return 'The builder of "ng test" cannot replace a module; inject the dependency, and a test can provide another.';
  return name === 'node:test'
    ? 'node:test replaces an ES module only if the test script has --experimental-test-module-mocks.'
    : 'Mocha cannot replace a native ES module; Vitest and Jest can.';
}

/** On Node 20 a module mock misses a file that has loaded already, so a partial mock takes the original from another URL. */
export function queryForOriginal({ version }: Project['runner']): string {
  return parseInt(version) < 22 ? '?original' : '';
}

/** Whether `mock.module` has the option `exports`, and so warns of `namedExports` and `defaultExport`. */
export function takesExportsOption(runner: Project['runner']): boolean {
  return isAtLeast(runner, '25.9') || (isAtLeast(runner, '24.18') && !isAtLeast(runner, '25'));
}
