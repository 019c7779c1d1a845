import path from 'node:path';
import { ts } from 'ts-morph';
import type { Dependency } from '../../model/boundary/decision';
import type { Outside } from '../../model/boundary/library';
import type { Callee } from '../../model/boundary/mockable-pattern';
import { memberNames, type Trait } from '../../model/boundary/origin';
import type { RealCode } from '../../model/subject/subject';
import { namesService } from '../../model/words/vocabulary';
import { relativePath } from '../../project/files/paths';
import { declarationOf, hasModifier, resolveAlias } from '../compiler/symbols';
import { literalOf } from '../syntax/literals';
import type { Origins } from './origins';
import type { Effects, Reach } from './reach';
import { argumentsOf, calleeOf, comesFromPackage, isInvocation, originOf, type Passage, type Traced } from './traced';
import type { Use } from './uses';

/** A test of its caller never runs code that does this. Files and processes are left for the guard to notice. */
const NEVER_RUN: Outside[] = ['database', 'network', 'addon'];
/** And while a module loads, nothing can be stubbed after the fact. */
const NEVER_RUN_ON_LOAD: Outside[] = [...NEVER_RUN, 'processes', 'environment', 'log'];
/** Where a stub takes a module mock, the guard would notice these too late. */
const LEFT_TO_GUARD: Outside[] = ['processes', 'files'];

export function worstOf({ reaches }: Effects, onLoad: boolean): Outside | undefined {
  return (onLoad ? NEVER_RUN_ON_LOAD : NEVER_RUN).find((each) => reaches.has(each));
}

/** The first export on the way that does more than hand on another's. A mock there holds for every barrel. */
export function ownExportOf({ passages }: Traced): Passage | undefined {
  return passages.find(({ forwards }) => !forwards);
}

/** Gathers what `decide` needs to know about the uses of imports. */
export class Dependencies {
  /** `hasRoutes` when the code under test is a router, `cannotSpy` when only a module mock can stub an export. */
  constructor(
    private readonly origins: Origins,
    private readonly reach: Reach,
    private readonly hasRoutes = false,
    private readonly cannotSpy = false,
    private readonly realCode: readonly RealCode[] = [],
  ) {}

  /** Whether a subject's kind stubs all that the callee reaches, so that the callee itself can run. */
  runsForReal({ node }: Use): boolean {
    if (this.realCode.length === 0) return false;
    const { checker } = this.origins;
    const symbol = checker.getSymbolAtLocation(node.getFirstToken() ?? node);
    const declaration = symbol && declarationOf(resolveAlias(checker, symbol));
    const file = declaration && path.resolve(declaration.getSourceFile().fileName);
    return this.realCode.some(
      ({ file: own, range }) => own === file && range && range[0] < declaration!.end && declaration!.end <= range[1],
    );
  }

  /** `uses` are all of one thing. */
  of(uses: readonly [Use, ...Use[]]): Dependency {
    const [{ traced, node }] = uses;
    const callee = isInvocation(node) ? calleeOf(node) : node;
    const declaration = declarationOf(this.origins.checker.getTypeAtLocation(callee).getSymbol());
    const isOnlyDeclared =
      declaration !== undefined &&
      ts.isFunctionDeclaration(declaration) &&
      hasModifier(declaration, ts.ModifierFlags.Ambient) &&
      !declaration.getSourceFile().isDeclarationFile;
    // What an instance answers depends on earlier calls, whatever the arguments.
    const isOnInstance = ownExportOf(traced)?.hops.some((hop) => hop.makes) ?? false;
    const isReal = this.runsForReal(uses[0]);
    return {
      origin: originOf(traced),
      names: this.namesOf(traced, node),
      file: declaration && path.resolve(declaration.getSourceFile().fileName),
      reaches: isReal ? undefined : this.reachOf(uses[0]),
      trait: this.traitOf(uses[0]),
      isUnwritten: isOnlyDeclared && ownExportOf(traced)?.hops.length === 1,
      servesRoutes: this.hasRoutes && this.isService(uses[0]),
      hasFixedArguments:
        !isOnInstance &&
        !isReal &&
        !uses.every((use) => this.onlyFeedsPackage(use)) &&
        uses.every((use) => ts.isCallExpression(use.node) && use.node.arguments.every(literalOf)),
    };
  }

  reachOf({ traced, node, onLoad }: Use): Outside | undefined {
    const hops = traced.passages[0]?.hops ?? traced.hops;
    const last = hops.at(-1);
    const runs = last?.node === node ? last.runs : undefined;
    // An object of the project that was handed a client works through it.
    const given = hops
      .filter((hop) => hop.makes && hop.runs && hop.node !== node)
      .concat(traced.passages.slice(1).flatMap((passage) => passage.hops.filter((hop) => hop.makes && hop.runs)))
      .flatMap((hop) => argumentsOf(hop.node))
      .map((argument) => this.reach.ofPackage(this.origins.trace(argument)));
    return (
      this.reach.ofPackage(traced) ??
      (runs && worstOf(this.reach.ofCode(runs, onLoad || last!.makes === true), onLoad)) ??
      NEVER_RUN.find((each) => given.includes(each)) ??
      (runs && this.cannotSpy && hops.length === 1
        ? LEFT_TO_GUARD.find((each) => this.reach.ofCode(runs, false).reaches.has(each))
        : undefined)
    );
  }

  /** A function of the project that wraps a password hash, a signature check or a request's cookies is no better to run than those. */
  private traitOf({ traced, node, onLoad }: Use): Trait | undefined {
    const last = traced.hops.at(-1);
    const traits = last?.runs && last.node === node && !onLoad ? this.reach.ofCode(last.runs, true).traits : undefined;
    return (['scoped', 'slow', 'verifies'] as const).find((trait) => traits?.has(trait));
  }

  /** As `alphabet('0-9')` does in `randomText(8, alphabet('0-9'))`. A stub would reach no code, and may send a library astray. */
  onlyFeedsPackage({ traced, node }: Use): boolean {
    return comesFromPackage(traced) && isInvocation(node.parent) && comesFromPackage(this.origins.trace(node.parent));
  }

  private isService({ traced, node }: Use): boolean {
    const ownExport = ownExportOf(traced);
    if (!ownExport?.file || !ts.isCallExpression(node)) return false;
    const isAsync = this.origins.checker.getTypeAtLocation(node).getProperty('then') !== undefined;
    return isAsync || namesService(ownExport.name) || namesService(ownExport.module);
  }

  private namesOf(traced: Traced, node: ts.Node): Callee[] {
    const ways =
      traced.passages.length > 0 ? traced.passages : [{ ...traced, module: 'globalThis', exported: traced.name }];
    const callee = isInvocation(node) ? calleeOf(node) : node;
    return ways.flatMap(({ module: specifier, exported, name, hops }): Callee[] => {
      const module = path.isAbsolute(specifier) ? relativePath(this.origins.root, specifier) : specifier;
      const names = [name, ...memberNames(hops)];
      if (ts.isNewExpression(node)) return [{ className: names.at(-1), constructs: true, module }];
      const ofExport = { module, exportName: names[1] ?? (exported === '=' ? 'default' : exported) };
      if (!ts.isPropertyAccessExpression(callee) || names.length === 1) return [ofExport];
      const type = this.origins.checker.getTypeAtLocation(callee.expression).getNonNullableType();
      const owners = [type.getSymbol()?.name, names.at(-2)].filter((owner) => owner && !/^(__|")/.test(owner));
      return [...owners.map((className) => ({ className, member: callee.name.text, module })), ofExport];
    });
  }
}
