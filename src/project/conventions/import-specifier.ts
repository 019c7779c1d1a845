import path, { type PlatformPath } from 'node:path';
import { CODE_EXTENSION, isInside, relativePath } from '../files/paths';
import { installedPackage, nearestPackage } from '../packages';
import type { Conventions, Project } from '../project';
import { libraryName } from '../tsconfig';

function withEnding(specifier: string, ending: Conventions['importEnding']): string {
  const source = specifier.replace(/\.d(\.[cm]?ts)$/, '$1');
  if (ending === 'ts' && source === specifier) return specifier;
  if (ending !== 'none' || /\.[cm][jt]s$/.test(source)) return source.replace(/\.([cm]?)tsx?$/, '.$1js');
  const bare = source.replace(CODE_EXTENSION, '');
  return /^[./]*\/index$|^[^/]*\/index$/.test(bare) ? bare : bare.replace(/\/index$/, '');
}

/** The import of a file of the same package: by the closest alias, unless the two files share a folder. */
export function localSpecifier(
  { aliases, importEnding }: Pick<Conventions, 'aliases' | 'importEnding'>,
  fromFile: string,
  toFile: string,
  platform: PlatformPath = path,
): string {
  const relative = relativePath(platform.dirname(fromFile), toFile, platform);
  if (!relative.startsWith('../')) return withEnding(`./${relative}`, importEnding).replace(/^(\.\/.+)\/index$/, '$1');
  const [alias] = aliases
    .filter(({ folder }) => isInside(folder, toFile, platform))
    .sort((a, b) => b.folder.length - a.folder.length);
  return withEnding(alias ? alias.prefix + relativePath(alias.folder, toFile, platform) : relative, importEnding);
}

/** The name of the other package that holds a file, if the project can import it by that name. */
function packageName({ root, tsconfig }: Project, file: string): string | undefined {
  const installed = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(relativePath(root, file).replace(/^/, '/'))?.[1];
  if (installed) return installed.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '');
  const owner = isInside(root, file) ? undefined : nearestPackage(path.dirname(file));
  const name = owner?.manifest.name;
  if (typeof name === 'string' && installedPackage(root, name)?.folder === owner?.folder) return name;
  return owner && tsconfig && !isInside(owner.folder, root) ? libraryName(tsconfig, owner.folder, file) : undefined;
}

/** How `fromFile` imports `toFile` in the project's style. A file of another package gives that package's name. */
export function importSpecifier(project: Project, fromFile: string, toFile: string): string {
  return packageName(project, toFile) ?? localSpecifier(project.conventions, fromFile, toFile);
}
