import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { libraryOf } from '../../libraries/libraries';
import { packageNameOf, type Outside } from '../../model/boundary/library';
import { isData } from '../../project/files/jsonc';
import { installedPackage, type Package } from '../../project/packages';

const LOADS_ADDONS =
  /^(bindings|nan|node-addon-api|node-gyp-build|prebuild-install|@mapbox\/node-pre-gyp|@neon-rs\/load)$/;
const USES_NETWORK = /(require\(|from\s*)['"](node:)?(net|tls|https?|http2|dgram)['"]|(?<![\w.$]|async )fetch\(/;
const NOT_RUN = ['**/{node_modules,test,tests,__tests__,example,examples,bin,scripts}/**', '**/*.{min,test,spec}.*'];
const MOST = { packages: 12, files: 80, bytes: 2_000_000 };

export function dependenciesOf({ manifest }: Package, ...fields: string[]): string[] {
  return fields.flatMap((field) => (isData(manifest[field]) ? Object.keys(manifest[field]) : []));
}

function hasAddon(owner: Package): boolean {
  const { manifest, folder } = owner;
  return (
    'napi' in manifest ||
    fs.existsSync(path.join(folder, 'binding.gyp')) ||
    dependenciesOf(owner, 'dependencies').some((name) => LOADS_ADDONS.test(name)) ||
    dependenciesOf(owner, 'optionalDependencies').some((name) => /(linux|darwin|win32)-/.test(name))
  );
}

function hasNetworkCode({ folder }: Package): boolean {
  const depthOf = (file: string): number => file.split('/').length;
  const files = globSync('**/*.{js,cjs,mjs}', { cwd: folder, ignore: NOT_RUN, deep: 4, followSymbolicLinks: false });
  let bytes = 0;
  for (const file of files.sort((a, b) => depthOf(a) - depthOf(b) || a.localeCompare(b, 'en')).slice(0, MOST.files)) {
    const text = fs.readFileSync(path.join(folder, file), 'utf8');
    if (USES_NETWORK.test(text)) return true;
    if ((bytes += text.length) > MOST.bytes) break;
  }
  return false;
}

/** What a package that is not in the table can reach, by its manifest, its code and those of its dependencies. */
export function surveyPackage(root: string, specifier: string): Outside | undefined {
  const first = installedPackage(root, packageNameOf(specifier));
  const packages = first ? [first] : [];
  if (first && hasAddon(first)) return 'addon';
  for (const owner of packages) {
    if (hasNetworkCode(owner)) return 'network';
    // A framework's adapter leaves its driver for the project to install.
    const peers = owner === first ? dependenciesOf(owner, 'peerDependencies') : [];
    for (const name of [...dependenciesOf(owner, 'dependencies'), ...peers]) {
      const listed = libraryOf(name);
      if (listed?.reaches === 'database' || listed?.reaches === 'network') return listed.reaches;
      const next =
        !listed && !peers.includes(name) && packages.length < MOST.packages && installedPackage(owner.folder, name);
      if (next && !name.startsWith('@types/')) packages.push(next);
    }
  }
  return undefined;
}
