import { isBuiltin } from 'node:module';
import path from 'node:path';
import { ts } from 'ts-morph';
import { libraryOf } from '../../libraries/libraries';
import { decide, describeReach } from '../../model/boundary/decision';
import { packageNameOf } from '../../model/boundary/library';
import { matchesAny, traitOf } from '../../model/boundary/origin';
import { CODE_EXTENSION, relativePath } from '../../project/files/paths';
import { isLoadedByNode } from '../../project/runner/runner-names';
import { ownExportOf, worstOf } from './dependencies';
import { wrapsForServer } from './server-wrappers';
import { isPlainData, isPrimitive } from './settings-data';
import { stubsExportsByModule, type Tools } from './tools';
import { comesFromPackage, type Passage } from './traced';
import type { Edge, Use } from './uses';

const MOST_FILES = 500;
const NOTHING_OWN = ts.SymbolFlags.Enum | ts.SymbolFlags.EnumMember;

export interface Replacement {
  reason: string;
  /** Nothing of the real module is loaded. Otherwise only what must not run is replaced. */
  isWhole: boolean;
  specifier: ts.StringLiteralLike;
}

/** Decides, before anything is loaded, which of the modules that a source imports must not load in its tests. */
export class ImportPlan {
  readonly replaced = new Map<string, Replacement>();
  /** The project's files that load, the source first. */
  readonly real = new Set<ts.SourceFile>();
  private readonly harms = new Map<ts.SourceFile, string | undefined>();

  /** `own` are the source and the files of its base classes. `kept` are the modules that its kind wants loaded, and `spied` those whose clients it stubs itself. */
  constructor(
    private readonly tools: Tools,
    private readonly own: ReadonlySet<ts.SourceFile>,
    kept: ReadonlySet<string> = new Set(),
    private readonly spied: ReadonlySet<string> = new Set(),
  ) {
    for (const file of own) this.real.add(file);
    const candidates = new Map<ts.SourceFile, Edge>();
    const isNeeded = ({ file, module }: Edge): boolean =>
      kept.has(module) || this.usesOf(module).some(([use]) => !this.canDoWithout(use, file!));
    // A module that stays real brings uses of its own, which may show that an earlier candidate is needed.
    for (let size = 0; size < this.real.size;) {
      size = this.real.size;
      for (const file of this.real) for (const edge of tools.uses.edgesOf(file)) this.follow(edge, candidates);
      for (const [file, edge] of candidates) if (isNeeded(edge)) this.real.add(file);
    }
    for (const [file, edge] of candidates) {
      if (!this.real.has(file)) this.replace(edge, this.troubleOf(file)!, true);
    }
    this.replaceWhatMakesClients();
  }

  /** The uses by the files that load, each with the way that it passes through the module. */
  usesOf(module: string): [Use, Passage][] {
    return [...this.real].flatMap((file) =>
      this.tools.uses.of(file).flatMap((use): [Use, Passage][] => {
        const passage = use.traced.passages.find((each) => each.module === module);
        return passage ? [[use, passage]] : [];
      }),
    );
  }

  /** Why loading the file, with all that it imports, is unfit for a test. */
  troubleOf(start: ts.SourceFile): string | undefined {
    const files = new Set([start]);
    for (const file of files) {
      const harm = this.harmOf(file);
      if (harm) return file === start ? harm : `imports ${path.basename(file.fileName)}, which ${harm}`;
      for (const { file: next } of this.tools.uses.edgesOf(file))
        if (next && !this.own.has(next) && files.size < MOST_FILES) files.add(next);
    }
    return undefined;
  }

  /**
   * What a circle's modules see of each other depends on which one loads first. A barrel that re-exports the source is
   * written to be that one. Without a barrel it is the source.
   */
  entryOfCircle(source: ts.SourceFile): string | undefined {
    const back = [...this.real].flatMap((file) => this.tools.uses.edgesOf(file)).filter(({ file }) => file === source);
    const barrel = back.find(({ specifier }) => ts.isExportDeclaration(specifier.parent))?.specifier.getSourceFile();
    return back.length > 0 ? path.resolve((barrel ?? source).fileName) : undefined;
  }

  private follow(edge: Edge, candidates: Map<ts.SourceFile, Edge>): void {
    const { file, module } = edge;
    if (this.replaced.has(module) || (file && this.real.has(file))) return;
    const ordered = this.orderedReplaced(edge);
    if (ordered) return this.replace(edge, ordered, true);
    if (!file) return;
    if (this.mayReplace(edge) && this.troubleOf(file)) candidates.set(file, edge);
    else if (this.real.size < MOST_FILES) this.real.add(file);
  }

  /** The reason to replace a module whatever the code takes from it. */
  private orderedReplaced(edge: Edge): string | undefined {
    const { habits, evidence, project } = this.tools;
    const { module, file, isBare } = edge;
    if (project.runner.replacesModules && habits.inForce(module)) return 'is mocked by the project itself';
    if (!this.mayReplace(edge)) return undefined;
    if (this.isListed(project.settings.modules.mock, module)) return 'is listed in "modules.mock"';
    const failure = evidence.failsToLoad.get(file ? module : packageNameOf(module));
    if (failure && !this.usesOf(module).some(([use]) => use.as === 'base')) return failure;
    const reaches = isBare && !file ? libraryOf(module)?.reaches : undefined;
    return reaches && `${describeReach(reaches)} while it loads`;
  }

  private isListed(patterns: readonly string[], module: string): boolean {
    const name = path.isAbsolute(module) ? relativePath(this.tools.project.root, module) : module;
    return matchesAny(patterns, [name, name.replace(CODE_EXTENSION, ''), name.replace(/^node:/, '')]);
  }

  private mayReplace({ module, specifier }: Pick<Edge, 'module' | 'specifier'>): boolean {
    const { project, habits, evidence } = this.tools;
    // Vitest's mocks do not reach a `require`.
    const isRequired =
      ts.isExternalModuleReference(specifier.parent) || specifier.parent.getText().startsWith('require');
    // Neither Node's own modules nor the imports of an ES module pass `require.cache`.
    const skipsCache = isBuiltin(module) || /\.m[jt]s$/.test(specifier.getSourceFile().fileName);
    return (
      project.runner.replacesModules &&
      !(skipsCache && isLoadedByNode(project.runner) && !project.runner.nativeEsm) &&
      !(isRequired && project.runner.name === 'vitest') &&
      !(habits.isReliedOn(module) && evidence.failsToLoad.size === 0) &&
      !habits.isTaken(module) &&
      !this.isListed(project.settings.modules.real, module)
    );
  }

  private replace({ module, specifier }: Pick<Edge, 'module' | 'specifier'>, reason: string, isWhole: boolean): void {
    if (!this.replaced.has(module)) this.replaced.set(module, { reason, isWhole, specifier });
  }

  /** What the file itself does, or has its functions do, while it loads. */
  private harmOf(file: ts.SourceFile): string | undefined {
    if (this.harms.has(file)) return this.harms.get(file);
    const { reach, uses, evidence } = this.tools;
    const packages = uses.edgesOf(file).filter((edge) => !edge.file);
    const failing = packages.find(({ module }) => evidence.failsToLoad.has(packageNameOf(module)));
    const reaches =
      worstOf(reach.ofCode(file, true), true) ??
      packages.map(({ module, isBare }) => (isBare ? libraryOf(module)?.reaches : undefined)).find(Boolean);
    const harm =
      (this.tools.isSecret(file) && !this.own.has(file) ? 'holds secrets, and git ignores it' : undefined) ??
      evidence.failsToLoad.get(path.resolve(file.fileName)) ??
      (failing && `imports ${failing.module}, which cannot load`) ??
      (reaches && `${describeReach(reaches)} while it loads`);
    this.harms.set(file, harm);
    return harm;
  }

  /** Whether a stand-in serves this use as well as the real module would. */
  private canDoWithout(use: Use, file: ts.SourceFile): boolean {
    const { checker, data, reach } = this.tools;
    if (use.as === 'token' || use.as === 'base') return use.as === 'token';
    const hops = use.traced.passages[0]!.hops;
    const nodes = [
      ...(hops.length === 0 ? [use.node] : []),
      ...hops.filter(({ kind }) => kind === 'member').map(({ node }) => node),
    ];
    const datum = nodes.find((node) => isPlainData(checker, checker.getTypeAtLocation(node)));
    const setting = nodes.find((node) => isPrimitive(checker.getTypeAtLocation(node))) ?? datum;
    if (setting && (data.symbolAt(setting)?.flags ?? 0) & NOTHING_OWN) return false;
    if (setting) return this.harmOf(file) !== undefined || data.isKnown(setting);
    if (use.as === 'held' || this.isStubbed(use) || this.tools.registers(use)) return true;
    const code = use.traced.declaration;
    return code !== undefined && worstOf(reach.ofAll(code), false) !== undefined;
  }

  isStubbed(use: Use): boolean {
    return decide(this.tools.dependencies.of([use]), this.tools.policy).treatment === 'stub';
  }

  /** What runs on load, or is called on an object that no test can name, is out of a spy's reach. */
  private replaceWhatMakesClients(): void {
    const { uses, wrappers } = this.tools;
    const candidates = [...this.real].flatMap((file) => {
      if (this.own.has(file)) return uses.of(file);
      return uses.of(file).filter((use) => (use.onLoad ? this.harmOf(file) : wrappers.has(use)));
    });
    const calls = candidates.filter(({ as, traced }) => as === 'call' && traced.passages.length > 0);
    for (const use of calls.toSorted((a, b) => a.traced.passages.length - b.traced.passages.length)) {
      if (use.traced.passages.some(({ module }) => this.replaced.get(module)?.isWhole)) continue;
      if (!use.onLoad && use.traced.passages.some(({ module }) => this.spied.has(module))) continue;
      const taker = this.tools.registers(use) ? ownExportOf(use.traced) : undefined;
      if (taker && this.mayReplace(taker)) this.replace(taker, "is given the file's handlers while it loads", false);
      const wrapper = wrapsForServer(this.tools.project.root, use) ? use.traced.passages.at(-1) : undefined;
      if (wrapper && this.mayReplace(wrapper))
        this.replace(wrapper, 'has a wrapper that works only in a server', false);
      const { treatment, reason } = decide(this.tools.dependencies.of([use]), this.tools.policy);
      const passage = treatment === 'stub' ? this.passageToReplace(use) : this.usuallyMocked(use);
      if (!passage || passage.isBase || !this.mayReplace(passage)) continue;
      this.replace(passage, treatment === 'stub' ? reason : "is mocked in the project's other tests", false);
    }
  }

  /** An asynchronous function of a module that the project's other tests mock. */
  private usuallyMocked({ traced, node }: Use): Passage | undefined {
    const ownExport = ownExportOf(traced);
    const isAsync = this.tools.checker.getTypeAtLocation(node).getProperty('then') !== undefined;
    return ownExport?.file && isAsync && this.tools.habits.isUsuallyMocked(ownExport.module) ? ownExport : undefined;
  }

  private passageToReplace(use: Use): Passage | undefined {
    const { traced, onLoad } = use;
    const [ownExport, root] = [ownExportOf(traced)!, traced.passages.at(-1)!];
    const { reaches, origin, trait } = this.tools.dependencies.of([use]);
    const needsModuleMock =
      ownExport.hops.length === 1 && ownExport.exported !== '=' && stubsExportsByModule(this.tools.project.runner);
    const isUnfit = /^(slow|scoped|exits)$/.test(traitOf(origin, libraryOf) ?? trait ?? '');
    if (!reaches) return isUnfit && needsModuleMock && !onLoad ? ownExport : undefined;
    if (ownExport.hops.some(({ kind }) => kind === 'promisify')) return ownExport;
    const isClient = comesFromPackage(traced) && this.tools.reach.ofPackage(traced) !== undefined;
    const isLazy = isClient && libraryOf(root.module)?.isLazy === true;
    if (isClient && isBuiltin(root.module) && (reaches === 'files' || reaches === 'network'))
      return onLoad && this.tools.evidence.seenOutside.has(packageNameOf(root.module)) ? root : undefined;
    if (onLoad)
      return isLazy && !this.tools.evidence.seenOutside.has(packageNameOf(root.module))
        ? undefined
        : this.beneath(traced.passages, isClient);
    if (isClient && root.hops.some(({ makes }) => makes))
      return isLazy ? ownExport : this.beneath(traced.passages, true);
    if (isClient && root.isBase) return ownExport;
    // A CommonJS package that is itself a function has no export to spy on.
    const isCalledWhole = /^(default|=)$/.test(root.exported) && root.hops[0]?.kind !== 'member';
    if (isClient && isCalledWhole && this.tools.isCommonJs(root.specifier)) return root;

    if (needsModuleMock) return ownExport;

    const made = ownExport.hops.findLast(({ makes }) => makes);
    const isOnPrototype = made?.kind === 'new' && ts.isMethodDeclaration(ownExport.hops.at(-1)!.runs ?? use.node);
    return made && !isOnPrototype ? ownExport : this.usuallyMocked(use);
  }

  /** A client is replaced where it is made, which spares the module that holds it. */
  private beneath(passages: readonly Passage[], isClient: boolean): Passage | undefined {
    return isClient ? passages.at(-1) : passages.find(({ forwards }) => !forwards);
  }
}
