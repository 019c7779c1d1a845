import { ts } from 'ts-morph';
import { libraryOf } from '../../libraries/libraries';
import { packageNameOf, type Outside } from '../../model/boundary/library';
import { listedReach, onlyComputes, packageOfOrigin, traitOf, type Trait } from '../../model/boundary/origin';
import { hasModifier } from '../compiler/symbols';
import { readsEnvironment, variablesReadBy, type VariableRead } from './environment';
import type { Origins } from './origins';
import { surveyPackage } from './package-survey';
import { visitCode } from './timing';
import { argumentsOf, isInvocation, originOf, type SourceHop, type Traced } from './traced';

const MOST_MEMBERS = 80;
const MOST_FUNCTIONS = 400;
/** The methods of a promise and of an observable. */
const ANSWERS_LATER = ['then', 'subscribe'];

/** What some code of the project does, with all that it calls. */
export interface Effects {
  reaches: Set<Outside>;
  traits: Set<Trait>;
  variables: (VariableRead & { file: ts.SourceFile })[];
}

/** What a call of this code runs before it returns: a function's body, or a class's construction. */
function startsOf(code: ts.Node): ts.Node[] {
  if (isInvocation(code)) return argumentsOf(code).filter(ts.isFunctionLike);
  if (!ts.isClassLike(code)) return [code];
  // A property's decorators run with the class's declaration, and not with its construction.
  return code.members.flatMap((member): ts.Node[] => {
    if (ts.isConstructorDeclaration(member)) return [member];
    const isOwn = ts.isPropertyDeclaration(member) && !hasModifier(member, ts.ModifierFlags.Static);
    return isOwn && member.initializer && !ts.isFunctionLike(member.initializer) ? [member.initializer] : [];
  });
}

/** Tells from the source what a value or a piece of the project's code can reach. */
export class Reach {
  private readonly surveys = new Map<string, Outside | undefined>();
  private readonly known = { now: new Map<ts.Node, Effects>(), ever: new Map<ts.Node, Effects>() };

  /** `seenOutside` holds the packages that the guard caught. */
  constructor(
    private readonly origins: Origins,
    private readonly seenOutside: ReadonlyMap<string, Outside> = new Map(),
  ) {}

  /** What the package behind a value reaches through it. */
  ofPackage(traced: Traced): Outside | undefined {
    const origin = originOf(traced);
    const specifier = packageOfOrigin(origin) ?? (traced.passages.at(-1)?.file ? undefined : origin.module);
    if (specifier === undefined) return undefined;
    const listed = listedReach(origin, libraryOf);
    const made = (origin.path as SourceHop[]).find((hop) => hop.kind !== 'member');
    if (listed || !made || onlyComputes(origin)) return listed;
    if (libraryOf(specifier)) return undefined;
    if (this.seenOutside.has(packageNameOf(specifier))) return this.seenOutside.get(packageNameOf(specifier));
    if (!made.makes || !this.hasMethods(made.node, false)) return undefined;
    // A client is an object whose methods answer later. Only an addon can do its work at once.
    const surveyed = this.survey(specifier);
    return surveyed === 'addon' || (surveyed && this.hasMethods(made.node, true)) ? surveyed : undefined;
  }

  /** With `now`, only what happens before the code returns, and not in the functions that it hands out. */
  ofCode(code: ts.Node, now: boolean): Effects {
    const known = this.known[now ? 'now' : 'ever'];
    if (!known.has(code)) known.set(code, this.effectsOf(now || ts.isClassLike(code) ? startsOf(code) : [code], now));
    return known.get(code)!;
  }

  /** Everything that any member of a class, or any function in a module, can do. */
  ofAll(code: ts.Node): Effects {
    return this.effectsOf([code], false);
  }

  private effectsOf(starts: readonly ts.Node[], now: boolean): Effects {
    const effects: Effects = { reaches: new Set(), traits: new Set(), variables: [] };
    const bodies = new Set(starts);
    const note = (node: ts.Node): void => {
      effects.variables.push(...variablesReadBy(node).map((read) => ({ ...read, file: node.getSourceFile() })));
      if (readsEnvironment(node)) effects.reaches.add('environment');
      if (!isInvocation(node)) return;
      const traced = this.origins.trace(node);
      const reaches = this.ofPackage(traced);
      if (reaches) effects.reaches.add(reaches);
      const trait = traitOf(originOf(traced), libraryOf);
      if (trait) effects.traits.add(trait);
      const { runs, node: call } = traced.hops.at(-1) ?? {};
      if (runs && call === node && bodies.size < MOST_FUNCTIONS) for (const start of startsOf(runs)) bodies.add(start);
    };
    for (const body of bodies) visitCode(body, now, note);
    return effects;
  }

  private survey(specifier: string): Outside | undefined {
    if (!this.surveys.has(specifier)) this.surveys.set(specifier, surveyPackage(this.origins.root, specifier));
    return this.surveys.get(specifier);
  }

  /** A value without a type may have any method. */
  private hasMethods(made: ts.Node, async: boolean): boolean {
    const { checker } = this.origins;
    const type = checker.getAwaitedType(checker.getTypeAtLocation(made));
    if (!type || type.flags & ts.TypeFlags.Any) return true;
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayType(type)) return false;
    const answers = (owner: ts.Type, depth: number): boolean =>
      owner
        .getProperties()
        .slice(0, MOST_MEMBERS)
        .some((member) => {
          const inner = checker.getTypeOfSymbol(member);
          const signatures = inner.getCallSignatures();
          if (signatures.length === 0) return depth > 0 && answers(inner, depth - 1);
          return (
            !async ||
            signatures.some((signature) => ANSWERS_LATER.some((name) => signature.getReturnType().getProperty(name)))
          );
        });
    return answers(type, 1);
  }
}
