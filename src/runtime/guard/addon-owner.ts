import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

// Taken before the guard stands, or a test mocks it.
const { readFileSync } = fs;

const INSTALLED = /^(?<folder>.*[\\/]node_modules[\\/](?<name>(@[^\\/]+[\\/])?[^\\/]+))[\\/]/;
const PLATFORM_ENDING = /-(linux|linuxmusl|darwin|win32|freebsd|android)-.*$/;

interface Manifest {
  name?: string;
  os?: unknown;
  cpu?: unknown;
  optionalDependencies?: Record<string, string>;
}

interface Package {
  name: string;
  folder: string;
}

function manifestIn(folder: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as Manifest;
  } catch {
    return undefined;
  }
}

function installedPackageOf(file: string): Package | undefined {
  const { folder, name } = INSTALLED.exec(file.startsWith('file:') ? fileURLToPath(file) : file)?.groups ?? {};
  return folder && name ? { folder, name: name.replace('\\', '/') } : undefined;
}

function nearestPackageName(folder: string): string | undefined {
  const parent = path.dirname(folder);
  return manifestIn(folder)?.name ?? (parent === folder ? undefined : nearestPackageName(parent));
}

/**
 * The package that a user knows an addon by. Many keep the binary in a package for each platform, as `sharp` does in
 * `@img/sharp-linux-x64`, and only the stack shows which package that one serves.
 */
export class AddonOwner {
  name: string;
  private readonly holder: Package | undefined;
  private isSettled: boolean;

  constructor(file: string) {
    this.holder = installedPackageOf(file);
    const { os, cpu } = (this.holder && manifestIn(this.holder.folder)) ?? {};
    this.isSettled = !os || !cpu;
    const name = this.holder?.name ?? nearestPackageName(path.dirname(file)) ?? path.basename(file);
    this.name = this.isSettled ? name : name.replace(PLATFORM_ENDING, '');
  }

  /** Looks for the owner among the files of a stack that loads or calls the addon. */
  learnFrom(files: string[]): void {
    if (this.isSettled) return;
    const owner = [...new Set(files)]
      .map(installedPackageOf)
      .find((it) => it && manifestIn(it.folder)?.optionalDependencies?.[this.holder!.name] !== undefined);
    this.isSettled = owner !== undefined;
    this.name = owner?.name ?? this.name;
  }

  /** True for a file of the installed package. A project's own code is never that, even where the addon is its own. */
  holds(file: string): boolean {
    const name = installedPackageOf(file)?.name;
    return name !== undefined && (name === this.name || name === this.holder?.name);
  }
}
