import type { ts } from 'ts-morph';
import { majorVersionOf } from '../../../analysis/compiler/installed-packages';
import { declarationOf } from '../../../analysis/compiler/symbols';
import type { KindRequest } from '../../../analysis/kind-analysis';
import { describeMember } from '../../../analysis/shapes/object-shape';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import type { Parameter, ShapeId } from '../../../model/subject/shape';
import { exportOf, type Reference } from '../../../model/test/reference';
import { existingTests, sampleTests } from '../../../project/conventions/existing-tests';
import { readTextFileIfExists } from '../../../project/files/text-file';
import { installedPackage } from '../../../project/packages';
import { readRunnerConfig } from '../../../project/runner/runner-config';
import type { Bed, Double } from '../model/test-bed';
import { angularCalls, isFrameworkType } from './angular-syntax';
import { dataShape } from './framework-shapes';
import { injectedIn, type Injected } from './injected';
import { requestSitesIn, serverParameter, type AnsweredSite } from './requests';

/** Angular's own machinery, which runs for real. Its other services lead to the browser or to the rest of the application. */
const REAL_MODULES = /^@angular\/(core|forms|common\/http|cdk\/.*)$/;
const REAL_NAMES = /^(DOCUMENT|DomSanitizer|UrlSerializer|\w+Pipe)$/;

const STARTS_TEST_BED = /initTestEnvironment|setupTestBed|setupZone(less)?TestEnv|jest-preset-angular\/setup-jest/;
const NAVIGATING = ['navigate', 'navigateByUrl'];
const BUILDS_URLS = /\.(createUrlTree|parseUrl|serializeUrl)\(/;
const READS_CLOCK =
  /\bDate\.now\b|\bnew Date\(\)|\b(dayjs|moment)\(\)|\b(set(Timeout|Interval)|timer|interval|delay|timeout|retry|(debounce|throttle|audit|sample|buffer)Time)\(/;

/** A subject's bed, with the parameters of the step that creates the subject. */
export interface PlannedBed {
  bed: Bed;
  parameters: Parameter[];
}

interface BedOptions {
  /** Requests that are sent on the subject's behalf. */
  requests?: AnsweredSite[];
  /** The links of a page need the real router. */
  hasPage?: boolean;
  /** What stays real, beside Angular's machinery. */
  isReal?(injected: Injected): boolean;
}

function isMachinery({ fromAngular }: Injected): boolean {
  return fromAngular !== undefined && (REAL_MODULES.test(fromAngular.module) || REAL_NAMES.test(fromAngular.name));
}

/** A service that builds forms and depends on nothing else stays real, since no double could stand for a form. */
function onlyMakesForms(builder: ShapeBuilder, { type }: Injected): boolean {
  const declaration = declarationOf(type.getSymbol());
  if (!declaration || !builder.isLocal(type.getSymbol())) return false;
  const results = type
    .getProperties()
    .filter((member) => builder.usage.uses(member))
    .flatMap((member) => builder.checker.getTypeOfSymbol(member).getCallSignatures());
  return (
    results.some((each) => isFrameworkType(each.getReturnType(), /^(Untyped)?Form(Group|Array)$/)) &&
    injectedIn(builder, [declaration]).every((each) => each.fromAngular?.module === '@angular/forms')
  );
}

/** Nothing where the builder or a set-up file starts TestBed, unless the project's own tests show that this does not serve. */
function environmentOf({ project, file }: KindRequest, major: number): Bed['environment'] {
  const { runner, root } = project;
  if (runner.builder || runner.jestBuilder) return undefined;
  const setUp = readRunnerConfig(runner).setupFiles.map((each) => readTextFileIfExists(each)?.text ?? '');
  const tests = sampleTests(existingTests(root, file));
  const isStarted =
    setUp.some((text) => STARTS_TEST_BED.test(text)) ||
    (setUp.length === 0 && tests.some(({ text }) => text.includes('TestBed')));
  if (isStarted && !tests.some(({ text }) => STARTS_TEST_BED.test(text))) return undefined;
  const [module, name] = major >= 20 ? ['platform-browser', 'Browser'] : ['platform-browser-dynamic', 'BrowserDynamic'];
  return [`${name}TestingModule`, `platform${name}Testing`].map((each) =>
    exportOf(`@angular/${module}/testing`, each),
  ) as [Reference, Reference];
}

/** Decides what TestBed provides for the subject whose code this is. */
export function planBed(
  builder: ShapeBuilder,
  request: KindRequest,
  code: readonly ts.Node[],
  options: BedOptions = {},
): PlannedBed {
  const { checker } = builder;
  const injected = injectedIn(builder, code);
  const formMakers = injected.filter((each) => onlyMakesForms(builder, each));
  const running = [...code, ...formMakers.map(({ type }) => declarationOf(type.getSymbol())!)];
  const text = running.map((node) => node.getText()).join('\n');
  const replaced = injected.filter(
    (each) => !isMachinery(each) && !formMakers.includes(each) && !options.isReal?.(each),
  );
  const sites = [...(options.requests ?? []), ...requestSitesIn(builder, code)];
  const usesHttp =
    sites.length > 0 || injected.some(({ fromAngular }) => fromAngular?.module === '@angular/common/http');
  const major = majorVersionOf(request.project.root, '@angular/core') ?? 0;
  const environment = environmentOf(request, major);
  // The resource of a base class is that one's to test.
  const hasEffects =
    angularCalls(checker, code, /^(effect|toObservable)$/).length > 0 ||
    angularCalls(checker, code.slice(0, 1), /^\w*[rR]esource\b/).length > 0;
  const doubles = replaced.map(({ token, fromAngular }): Double => {
    const needsReal = fromAngular?.name === 'Router' && (options.hasPage || BUILDS_URLS.test(text));
    return needsReal ? { token, laidOver: NAVIGATING.filter((name) => text.includes(`.${name}(`)) } : { token };
  });
  const parameters = replaced.map(({ name, type }, index): Parameter => {
    const { laidOver } = doubles[index]!;
    return {
      name,
      shape: laidOver ? withOnly(builder, type, laidOver) : builder.idOf(type),
      optional: false,
      rest: false,
    };
  });
  return {
    bed: {
      doubles,
      provided: injected.flatMap((each) =>
        each.fromAngular?.name.endsWith('Pipe') || formMakers.includes(each) ? (each.token as Reference[]) : [],
      ),
      requests: usesHttp ? sites.map(({ method, pattern, member }) => ({ method, pattern, member })) : undefined,
      environment,
      preloaded: environment
        ? ['@angular/compiler', ...(major < 21 && installedPackage(request.project.root, 'zone.js') ? ['zone.js'] : [])]
        : [],
      resetsByHand: !readRunnerConfig(request.project.runner).globals,
      storage: ['localStorage', 'sessionStorage'].filter((area) => text.includes(area)),
      runsEffects: hasEffects ? (['flushEffects', 'tick'] as const)[Number(major >= 20)] : undefined,
      uses: { clock: READS_CLOCK.test(text), random: text.includes('Math.random') },
    },
    parameters: [...parameters, ...(usesHttp ? [serverParameter(builder, sites)] : [])],
  };
}

function withOnly(builder: ShapeBuilder, type: ts.Type, methods: readonly string[]): ShapeId {
  const members = methods.map((name) => describeMember(builder, type, type.getProperty(name)!, 0));
  return builder.add(dataShape(members, { role: 'collaborator', nominal: true, local: false }));
}
