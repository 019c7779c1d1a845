import path, { type PlatformPath } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageNameOf } from '../../model/boundary/library';
import type { Culprits } from '../../model/exchange/search';

const DEEP_STACK = 60;
const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):\d+:\d+\)?$/gm;
const LOADER = /^node:internal\/modules\/|\/node_modules\/(jest-runtime|vitest|vite|vite-node|@vitest\/[^/]+)\//;

/** Lets stacks reach past the frames of the guard and of libraries, for as long as `work` takes. */
export async function withDeepStacks<Result>(work: () => Promise<Result>): Promise<Result> {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = DEEP_STACK;
  try {
    return await work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function deepError(message: string): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = DEEP_STACK;
  const error = new Error(message);
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}

/** `root` is the project's folder. */
export function culpritsIn(stack: string, root: string, platform: PlatformPath = path): Culprits {
  const frames = [...stack.matchAll(FRAME)]
    .map(([, place]) => (place!.startsWith('file:') ? fileURLToPath(place!) : place!))
    // Vite writes Windows' paths with forward slashes.
    .map((file) => (platform.isAbsolute(file) ? platform.normalize(file) : file));
  const slashed = (file: string): string => file.replaceAll('\\', '/');
  const packageOf = (file: string): string | undefined => /.*\/node_modules\/(.+)/.exec(slashed(file))?.[1];
  const end = frames.findIndex((file) => LOADER.test(slashed(file)));
  const running = frames.slice(0, end < 0 ? undefined : end).filter((file) => !file.startsWith(__dirname));
  const files = running.filter((file) => slashed(file).startsWith(`${slashed(root)}/`) && !packageOf(file));
  const packages = running.flatMap((file) => packageOf(file) ?? []).map(packageNameOf);
  return {
    files: [...new Set(files)],
    packages: [...new Set(packages)],
    isPackageLoading: end >= 0 && files.length === 0 && packages.length > 0,
  };
}
