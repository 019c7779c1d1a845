import { UserError } from '../../model/errors';
import { firstExisting } from '../files/paths';
import type { Package } from '../packages';

/** Yarn then keeps packages in archives, where neither our compiler nor a runner that we start can find them. */
export function refusePlugAndPlay(packages: Package[]): void {
  const root = packages.at(-1)!.folder;
  const loader = firstExisting(root, ['.pnp.cjs', '.pnp.js']);
  if (loader === undefined) return;
  throw new UserError(
    `${root} uses Yarn Plug'n'Play, which leaves no node_modules to load the test runner and types from.`,
    'installConfig' in packages.at(-1)!.manifest
      ? 'Remove "installConfig" from package.json and run: yarn install'
      : 'Put "nodeLinker: node-modules" in .yarnrc.yml and run: yarn install',
  );
}
