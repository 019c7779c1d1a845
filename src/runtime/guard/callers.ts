import type { AnyFunction } from '../reflection';

const FRAMES = 50;
const packages = (names: string): RegExp => new RegExp(`[\\\\/]node_modules[\\\\/](${names})[\\\\/]`);

/** These compile modules as they are imported, with caches and helper processes. */
const COMPILERS = packages('@jest[\\\\/]transform|ts-jest|tsx|ts-node|@swc-node|@babel[\\\\/]register');
const RUNNERS = packages(
  'vitest|vite|vite-node|@vitest[\\\\/](?!spy)[^\\\\/]+|@jest|jest-(?!mock)[^\\\\/]+|mocha|(@cspotcode.)?source-map-support',
);
const NODE_IO =
  /^node:(fs|net|tls|https?|dgram|dns|child_process|_http_|_tls_|internal\/(fs|deps|http2|tls|dns|dgram|streams\/destroy))/;

/** These find and compile modules on behalf of an import. */
const LOADERS = new RegExp(`^node:internal/modules/|${packages('jest-resolve').source}|${COMPILERS.source}`);
/** These run the top level of a module, as does Node's CommonJS loader. */
const EVALUATORS = new RegExp(
  `^node:internal/modules/esm/module_job|^node:(internal/)?vm|${packages('jest-runtime').source}`,
);

const isProject = (file: string): boolean => file !== '' && !/^node:|[\\/]node_modules[\\/]/.test(file);

function sitesAbove(callee: AnyFunction): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Error.prepareStackTrace = (_, sites) => sites;
  Error.stackTraceLimit = FRAMES;
  Error.captureStackTrace(holder, callee);
  const sites = Array.isArray(holder.stack) ? holder.stack : [];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return sites;
}

/** Told by the callee, which starts where its file does, since Node's own frame has no name once a hook has wrapped it. */
function runsTopLevel(site: NodeJS.CallSite, callee: NodeJS.CallSite | undefined): boolean {
  return (
    site.getFileName() === 'node:internal/modules/cjs/loader' &&
    callee?.getEnclosingLineNumber() === 1 &&
    callee.getEnclosingColumnNumber() === 1
  );
}

/** Who is calling a guarded function, as the stack tells. */
export class Callers {
  /** Innermost first, up to the top level of a module. */
  readonly files: string[];
  private readonly sites: NodeJS.CallSite[];
  private readonly reachesTopLevel: boolean;

  constructor(callee: AnyFunction) {
    const sites = sitesAbove(callee);
    // Beyond a module's top level lie only the frames of whoever imported it.
    const topLevel = sites.findIndex((site, index) => runsTopLevel(site, sites[index - 1]));
    this.reachesTopLevel = topLevel >= 0;
    this.sites = this.reachesTopLevel ? sites.slice(0, topLevel) : sites;
    this.files = this.sites.map((site) => site.getFileName() ?? '');
  }

  /** The files on the stack, with those of the modules whose imports led here. */
  static everyFile(): string[] {
    return sitesAbove(Callers.everyFile).map((site) => site.getFileName() ?? '');
  }

  /** True when one of Node's own I/O functions calls the layer beneath it. */
  get isNodeLayer(): boolean {
    return NODE_IO.test(this.files.find(Boolean) ?? '');
  }

  get isCompiler(): boolean {
    return COMPILERS.test(this.files.find((file) => isProject(file) || COMPILERS.test(file)) ?? '');
  }

  /** True when a library works for a module loader, as a resolver or a compiler's hook does. */
  get isLoaderHook(): boolean {
    const index = this.files.findIndex((file) => isProject(file) || EVALUATORS.test(file) || LOADERS.test(file));
    const file = this.files[index] ?? '';
    // A loader that only awaits a module's top level is not at work.
    return LOADERS.test(file) && !EVALUATORS.test(file) && !this.sites[index]!.isAsync();
  }

  /** While a module is imported, the files from the call up to its top level, without Node's own. */
  get importedFiles(): string[] | undefined {
    const end = this.files.findIndex((file) => EVALUATORS.test(file));
    if (end < 0 && !this.reachesTopLevel) return undefined;
    return this.files.slice(0, end < 0 ? undefined : end).filter((file) => file !== '' && !file.startsWith('node:'));
  }

  /** True when project code calls, directly or through a library, and not a loader or the runner on its behalf. */
  get isProjectCode(): boolean {
    const isLoader = (file: string): boolean =>
      /^node:internal\/(modules|test_runner(?!\/mock))\//.test(file) || RUNNERS.test(file) || COMPILERS.test(file);
    return isProject(this.files.find((file) => isProject(file) || isLoader(file)) ?? '');
  }
}
