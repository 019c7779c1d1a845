import { copyFixture, type Files } from '../support/project';
import { toolchain } from '../support/toolchains';

export const LIBRARY = '../../examples/react-library';

/** A copy of a fixture with a React toolchain, less the packages that `without` matches. */
export async function reactProject(fixture: string, { tools = 'react', files = {} as Files, without = /^$/ } = {}) {
  const { folder, versions } = await toolchain(tools);
  const packages = Object.keys(versions).filter((name) => !without.test(name));
  return copyFixture(fixture, files, { from: folder, packages });
}
