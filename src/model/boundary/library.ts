import path from 'node:path';

/** What a call can lead to, beyond the code that makes it. */
export type Outside = 'database' | 'network' | 'files' | 'processes' | 'addon' | 'environment' | 'log';

/** What we know of one package or one of Node's modules. Names are those of exports or their members, with `*` as a wildcard. */
export interface Library {
  /** Absent for a package that only computes, or that serves the code as a framework does. */
  reaches?: Outside;
  /** When given, nothing else in the package reaches outside. */
  through?: string[];
  /** What stays inside the process all the same. */
  except?: string[];
  /** Base classes whose instances are only data until one of their methods is called. */
  records?: string[];
  /** Making its client or declaring a model does nothing yet; the first use connects. */
  isLazy?: true;
  /** Functions that give another result each time. */
  random?: string[];
  /** Sources of raw randomness. A traced test is told of them, but they are no collaborators to stub. */
  entropy?: string[];
  /** Functions that are salted, and slow on purpose. */
  slow?: string[];
  /** Functions that no invented token, key or cipher text passes. */
  verifies?: string[];
  /** Functions that never return, as they end the process or the request. */
  exits?: string[];
  /** Functions that work only while a server handles a request. */
  scoped?: string[];
  /** Functions that wrap another and need a framework's server, each with the version from which it runs without one. */
  serverWrappers?: Record<string, string | undefined>;
  /** Its native addon only computes, so the guard lets it run. */
  harmlessAddon?: true;
  /** The package with its types, to install along with it. */
  types?: string;
}

export type LibraryLookUp = (specifier: string) => Library | undefined;

/** `@scope/name` or `name`, without a path into the package. Empty for the path of a file. */
export function packageNameOf(specifier: string): string {
  if (path.win32.isAbsolute(specifier)) return '';
  const parts = specifier.replace(/^node:/, '').split('/');
  return parts.slice(0, specifier.startsWith('@') ? 2 : 1).join('/');
}
