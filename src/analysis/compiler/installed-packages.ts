import { libraryOf } from '../../libraries/libraries';
import { installCommand, installedPackage } from '../../project/packages';

/** Undefined when the package is not installed. */
export function majorVersionOf(root: string, name: string): number | undefined {
  const found = installedPackage(root, name);
  return found && Number.parseInt(String(found.manifest.version));
}

/** The line that installs those of these packages that the project lacks, with their types. Undefined if it has all. */
export function commandForMissing(root: string, names: readonly string[]): string | undefined {
  const lacking = names.filter((name) => !installedPackage(root, name));
  const types = lacking.flatMap((name) => libraryOf(name)?.types ?? []);
  return lacking.length > 0 ? installCommand(root, [...lacking, ...types]) : undefined;
}
