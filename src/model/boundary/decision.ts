import path from 'node:path';
import type { LibraryLookUp, Outside } from './library';
import { matchesMockable, patternOf, type Callee } from './mockable-pattern';
import { listedReach, traitOf, type Origin, type Trait } from './origin';
import { isInTestedSet, type TestedScope } from './tested-set';

/** The settings and the knowledge that a decision goes by. */
export interface Policy {
  mockableMethods: readonly string[];
  customStubPatterns: readonly string[];
  testedSet: TestedScope;
  external: 'auto' | 'stub' | 'real';
  libraryOf: LibraryLookUp;
}

/** Something that the code under test calls or is given, with what is known of it. */
export interface Dependency {
  origin: Origin;
  /** Every name by which a setting can match it: one for each module that passes it on. */
  names: readonly Callee[];
  /** The file that declares it. */
  file?: string;
  /** What its own code, its package's manifest or the guard shows it to reach, where the table does not say. */
  reaches?: Outside;
  /** That of a function which its own code calls. */
  trait?: Trait;
  /** Why the module that it comes from is replaced, if it is. */
  replacedBecause?: string;
  /** Why no test can put a stub in its place, if none can. */
  fixedBecause?: string;
  /** A parameter that is mostly methods. */
  isCollaborator?: boolean;
  /** Only declared, so there is nothing to run. */
  isUnwritten?: boolean;
  /** Why the subject's kind knows that it cannot run in a test. */
  unfitBecause?: string;
  /** A service that a router imports. */
  servesRoutes?: boolean;
  /** It reads the store of an `AsyncLocalStorage`. */
  readsContext?: boolean;
  /** It makes or belongs to an entity, a value object or a Result. */
  isOfDomain?: boolean;
  /** An object that a browser has and Node lacks. */
  isOfBrowser?: boolean;
  /** Every call passes it only literals, so no input of a test decides its result. */
  hasFixedArguments?: boolean;
}

export type Treatment = 'real' | 'double' | 'stub' | 'module-mock';

export interface Decision {
  treatment: Treatment;
  /** A clause without a subject, such as "reaches a database". */
  reason: string;
  /** What to put in `uta.config.json` for another decision. */
  setting?: string;
  /** A real call is stubbed after all once the guard sees it go outside, and with `coverage` also to reach more code. */
  stubbedFor?: 'evidence' | 'coverage';
  reaches?: Outside;
  /** True when a setting or a custom stub decided. */
  isByUser?: boolean;
}

const REACHING: Record<Outside, string> = {
  database: 'reaches a database',
  network: 'reaches the network',
  files: 'uses files',
  processes: 'starts processes',
  addon: 'calls a native addon',
  environment: 'reads the environment',
  log: 'writes logs',
};
const UNFIT: Record<Exclude<Trait, 'verifies'>, string> = {
  random: 'gives another result each time',
  slow: 'is salted, and slow on purpose',
  exits: 'never returns',
  scoped: 'works only inside a request',
};
/** What the guard must let through, for a real call to get anywhere. */
const TO_ALLOW: Partial<Record<Outside, string>> = {
  database: 'HOST:PORT',
  network: 'HOST:PORT',
  files: 'PATH',
  processes: 'COMMAND',
  addon: 'PACKAGE',
};

export function describeReach(reaches: Outside): string {
  return REACHING[reaches];
}

function settingToStub({ names }: Dependency): string | undefined {
  const pattern = names.map(patternOf).find((each) => each !== undefined);
  return pattern && `"mockableMethods": [${JSON.stringify(pattern)}]`;
}

export function isTested({ names, file }: Dependency, { testedSet }: Policy): boolean {
  return names.some(({ module, className }) => isInTestedSet(testedSet, { file, module, className }));
}

/** Every setting that it takes, since one alone leaves the call stubbed or blocked. */
function settingToKeepReal(dependency: Dependency, policy: Policy, reaches: Outside | undefined): string {
  const { root, subjectFile } = policy.testedSet;
  const subject = path.relative(root, subjectFile).replaceAll(path.sep, '/');
  const allowed = reaches && TO_ALLOW[reaches];
  const settings = [
    '"external": "real"',
    isTested(dependency, policy) && `"testedSet": [${JSON.stringify(subject)}]`,
    allowed && `"allow": ["${allowed}"]`,
  ];
  return settings.filter(Boolean).join(', ');
}

function byUser(dependency: Dependency, policy: Policy): Decision | undefined {
  const { names } = dependency;
  const stub = (reason: string, setting: string): Decision => ({ treatment: 'stub', reason, setting, isByUser: true });
  if (names.some((each) => matchesMockable(policy.customStubPatterns, each)))
    return stub('has a custom stub', '"stubs"');
  if (names.some((each) => matchesMockable(policy.mockableMethods, each)))
    return stub('matches a mockable method pattern', '"mockableMethods"');
  if (policy.external === 'auto' || isTested(dependency, policy)) return undefined;
  const outside = stub('is outside the Tested Set', '"testedSet" or "external"');
  return policy.external === 'stub' ? outside : { ...outside, treatment: 'real' };
}

function byNature(dependency: Dependency, policy: Policy): Decision {
  const { libraryOf } = policy;
  const { origin } = dependency;
  const trait = traitOf(origin, libraryOf) ?? dependency.trait;
  const reaches = listedReach(origin, libraryOf) ?? dependency.reaches;
  const stub = (reason: string): Decision => ({
    treatment: 'stub',
    reason,
    setting: settingToKeepReal(dependency, policy, reaches),
  });
  const real = (reason: string, stubbedFor: Decision['stubbedFor']): Decision => ({
    treatment: 'real',
    reason,
    stubbedFor,
    setting: settingToStub(dependency),
  });

  if (reaches) return { ...stub(REACHING[reaches]), reaches };
  if (dependency.unfitBecause) return stub(dependency.unfitBecause);
  if (dependency.isUnwritten) return stub('is only declared');
  if (trait && trait !== 'verifies') return stub(UNFIT[trait]);
  if (dependency.trait === 'verifies') return stub('signs or checks a token, which no invented input passes');
  if (dependency.servesRoutes) return stub('is a service behind the routes');
  if (dependency.readsContext) return real('is stubbed where a test has no request context', 'evidence');
  if (dependency.isOfDomain) return real('is a part of the domain', 'evidence');
  if (dependency.isOfBrowser) return real('is stubbed where the runner has no DOM', 'coverage');

  if (trait === 'verifies') return real('is stubbed only where no invented input passes its check', 'coverage');
  if (dependency.hasFixedArguments)
    return real('takes no input, and is stubbed only where that reaches more code', 'coverage');
  return real('is not known to reach outside', 'evidence');
}

/** Whether a test lets a dependency run. Generation, tracing, advice and fixes all ask this. */
export function decide(dependency: Dependency, policy: Policy): Decision {
  if (dependency.origin.from === 'parameter')
    return dependency.isCollaborator
      ? { treatment: 'double', reason: 'is a collaborator that the test hands in' }
      : { treatment: 'real', reason: 'is data' };

  const natural = byNature(dependency, policy);
  const decision = { ...(byUser(dependency, policy) ?? natural), reaches: natural.reaches };
  if (dependency.replacedBecause)
    return {
      treatment: 'module-mock',
      reason: dependency.replacedBecause,
      setting: '"modules": { "real": […] }',
      reaches: natural.reaches,
    };
  if (dependency.fixedBecause && (decision.treatment === 'stub' || decision.stubbedFor))
    return {
      treatment: 'real',
      reason: `${decision.reason}, and cannot be stubbed because ${dependency.fixedBecause}`,
      reaches: natural.reaches,
    };
  return decision;
}
