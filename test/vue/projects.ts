import { runCommand } from '../support/commands';
import { copyFixture, type Files, type TempProject } from '../support/project';
import { toolchain } from '../support/toolchains';

export const BAKERY = '../../examples/vue-bakery';

/** A copy of the example with the Vue toolchain, less the packages that `without` matches. */
export async function vueProject({ files = {} as Files, without = /^$/ } = {}) {
  const { folder, versions } = await toolchain('vue');
  const packages = Object.keys(versions).filter((name) => !without.test(name));
  return copyFixture(BAKERY, files, { from: folder, packages });
}

export async function vueTypeErrors(project: TempProject): Promise<string> {
  const { stdout, stderr } = await runCommand(project.root, process.execPath, [
    project.path('node_modules/vue-tsc/bin/vue-tsc.js'),
    '--noEmit',
  ]);
  return stdout + stderr;
}
