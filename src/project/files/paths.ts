import fs from 'node:fs';
import path, { type PlatformPath } from 'node:path';

export const CODE_EXTENSION = /\.[cm]?[jt]sx?$/;

/** The same endings, and what holds no sources, as globs. */
export const CODE_ENDINGS = '{ts,tsx,mts,cts,js,jsx,mjs,cjs}';
export const NOT_SOURCES = ['**/node_modules/**', '{dist,build,out,coverage}/**'];

/** What may be under test: plain code, or a component's file with its code in blocks. A test is always plain code. */
export const SOURCE_EXTENSION = /\.([cm]?[jt]sx?|vue)$/;
export const SOURCE_ENDINGS = '{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue}';

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** The folder itself, then each one above it. */
export function ancestors(folder: string, platform: PlatformPath = path): string[] {
  const parent = platform.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent, platform)];
}

/** With forward slashes, as imports and globs have them. */
export function relativePath(from: string, to: string, platform: PlatformPath = path): string {
  return platform.relative(from, to).replaceAll(platform.sep, '/');
}

export function isInside(folder: string, file: string, platform: PlatformPath = path): boolean {
  const relative = relativePath(folder, file, platform);
  return relative !== '..' && !relative.startsWith('../') && !platform.isAbsolute(relative);
}

/** One spelling for each path. VS Code gives `c:\a` and Vite `C:/a`, and Node loads a module once for each spelling. */
export function normalPath(file: string, platform: PlatformPath = path): string {
  return platform.resolve(file).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** Only the system's own call gives the letter case that is on disk, and Windows' long names for short ones. */
function onDisk(existing: string): string {
  try {
    const real = fs.realpathSync.native(existing);
    // It also turns a mapped drive into its network share, which Vite turns back.
    if (!real.startsWith('\\\\') || existing.startsWith('\\\\')) return real;
  } catch {
    // It fails on some of Windows' virtual drives.
  }
  return fs.realpathSync(existing);
}

/** The path by which runners know a file: absolute, with links resolved, spelled as on disk. The file need not exist. */
export function realPath(file: string): string {
  const absolute = normalPath(file);
  const existing = ancestors(absolute).find((folder) => fs.existsSync(folder));
  if (existing === undefined) return absolute;
  return normalPath(path.join(onDisk(existing), path.relative(existing, absolute)));
}

export function firstExisting(folder: string, names: readonly string[]): string | undefined {
  return names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
}
