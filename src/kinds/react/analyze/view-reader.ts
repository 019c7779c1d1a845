import { ts } from 'ts-morph';
import { isUntyped } from '../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature } from '../../../analysis/shapes/signatures';
import { COMMON, type Parameter } from '../../../model/subject/shape';
import { exportOf, type Reference } from '../../../model/test/reference';
import { isRoute } from '../../dom/analyze/declared-routes';
import { Footprint } from '../../dom/analyze/footprint';
import { hookFunctionsOf } from '../../dom/analyze/hook-functions';
import type { Outside } from '../../dom/analyze/outside';
import { dataShape, member, parameter } from '../../dom/analyze/shapes';
import { StorageReader } from '../../dom/analyze/storage';
import { nodesIn, tagsIn } from '../../dom/analyze/syntax';
import { CHILDREN, element, referencesIn } from '../../dom/model/code';
import { STORAGE_AREAS, type Clues } from '../../dom/model/view';
import { CREATE_ELEMENT, type Preparation, type ReactSetUp, type ReactView } from '../model/view';
import type { Candidate } from './candidate';
import { contextNeeds } from './contexts';
import { libraryNeeds } from './libraries';
import type { Need } from './needs';
import { htmlParentsOf, parentsOf } from './parents';
import { splitsRoutes } from './project-files';
import { propsByUse, propsShape, propsTypeOf } from './props';
import { cachedEntries } from './query-cache';
import { queryNeed } from './query-client';
import { reduxNeed } from './redux';
import type { RenderHelper } from './render-helper';
import { reactRouterNeed } from './routing/react-router';
import { routeModuleNeed } from './routing/route-modules';
import { fileRouteNeed, tanstackRouterNeed } from './routing/tanstack-router';
import { storesOf } from './stores';
import type { Usages } from './usages';

/** What the views of one file share. */
export interface Surroundings {
  builder: ShapeBuilder;
  outside: Outside;
  clues: Clues;
  setUp: ReactSetUp;
  helper: RenderHelper | undefined;
  storeFiles: ts.SourceFile[];
  usages: Usages;
  /** Only Vitest's copy of jsdom's window lets a test do that. */
  replacesLocation: boolean;
  /** What a data router of React Router needs in the project's test environment. */
  forDataRouter: Preparation[];
}

const EFFECTS = /^(use(Layout)?Effect|useSyncExternalStore|componentWillUnmount)$/;
const CHILDLESS = /^(input|img|textarea|hr|br|select)$/;

/** Optional children are given where the code takes them, by name or by handing on the rest of its props. */
function takesChildren(ownCode: readonly ts.Node[]): boolean {
  const handsOn = (tag: ts.JsxOpeningLikeElement): boolean =>
    ts.isJsxSelfClosingElement(tag) &&
    !CHILDLESS.test(tag.tagName.getText()) &&
    tag.attributes.properties.some(ts.isJsxSpreadAttribute);
  return ownCode.some((code) => /\bchildren\b/.test(code.getText()) || tagsIn(code).some(handsOn));
}

function ownParameters(
  builder: ShapeBuilder,
  { form, symbol, code, route }: Candidate,
  ownCode: readonly ts.Node[],
): Parameter[] {
  const { checker } = builder;
  if (route) return [];
  if (form === 'hook')
    return declaredSignature(builder, checker.getTypeOfSymbol(symbol).getCallSignatures()[0]!, 0).parameters;
  const props = propsTypeOf(checker, symbol);
  const [first] = nodesIn(code, ts.isFunctionLike)[0]?.parameters ?? [];
  const isInJavaScript = /\.[cm]?jsx?$/.test(builder.file.fileName) && first && !ts.getJSDocType(first);
  if (first && !ts.isClassLike(code) && (isInJavaScript || (props && isUntyped(props))))
    return [parameter('props', propsByUse(builder, first))];
  return props ? [parameter('props', propsShape(builder, props, takesChildren(ownCode)))] : [];
}

/** Beside the subject, the component that shows its notifications, as the application's root has it. */
function outletNeed(outlet: Reference): Need {
  const provider = element(exportOf('react', 'Fragment'), {}, [CHILDREN, element(outlet, {}, [])]);
  return { metBy: new RegExp(`^${outlet.name}$`), provider, inputs: [] };
}

/** A route's router renders the subject itself, and so comes last. */
function routeNeed(
  builder: ShapeBuilder,
  footprint: Footprint,
  candidate: Candidate,
  preparations: Preparation[],
): Need[] {
  const { route, code } = candidate;
  if (!route) return [];
  return [
    isRoute(code)
      ? fileRouteNeed(builder, footprint, candidate)
      : { ...routeModuleNeed(builder, footprint, candidate), preparations },
  ];
}

export function readView(
  { builder, outside, clues, setUp, storeFiles, usages, forDataRouter, ...shared }: Surroundings,
  candidate: Candidate,
): ReactView {
  const { form, symbol, code, reference, route } = candidate;
  const footprint = new Footprint(builder, outside.isStubbed).add(code);
  for (const part of route?.values() ?? []) footprint.add(part.code);
  const ownCode = [...footprint.code].filter((each) => each.getSourceFile() === builder.file);
  const contexts = contextNeeds(builder, footprint);
  // What the children read of the data must be there too.
  for (const each of footprint.code) if (!ownCode.includes(each)) outside.noteUsage(each);
  outside.addFrom(footprint);
  const stores = storesOf(builder, footprint, candidate);
  const all = [
    ...libraryNeeds(builder.root, footprint),
    ...queryNeed(builder, footprint),
    ...reduxNeed(builder, footprint, storeFiles),
    ...(route
      ? []
      : [...reactRouterNeed(builder, footprint, forDataRouter), ...tanstackRouterNeed(builder, footprint)]),
    ...contexts,
    ...(form === 'component' && !route ? usages.outletsOf(stores, footprint).map(outletNeed) : []),
    ...routeNeed(builder, footprint, candidate, forDataRouter),
  ];
  const supplied = referencesIn(all.flatMap(({ metBy, provider }) => (metBy ? [] : [provider]))).map(
    ({ name }) => name,
  );
  // A helper adds nothing if the test must bring each of its providers again.
  const addsNothing = supplied.length > 0 && shared.helper?.wraps.every((name) => supplied.includes(name));
  const helper = form === 'component' && !route && !addsNothing ? shared.helper : undefined;
  const needs = all.filter(({ metBy }) => !helper?.wraps.some((name) => metBy?.test(name)));
  const inputs = [...new Map(needs.flatMap((need) => need.inputs).map((each) => [each.name, each])).values()];

  const stored = new StorageReader(builder, footprint).items(inputs.map(({ name }) => name));
  const cached = cachedEntries(builder, ownCode);
  const given = dataShape(builder, [
    ...inputs.map(({ name, shape, isOptional }) => member(name, shape, isOptional)),
    ...[...stores, ...stored, ...cached].map((each) => each.member),
  ]);
  const returned = builder.checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.getReturnType();
  const [outermost] = form === 'component' && !route ? ownCode.flatMap(tagsIn) : [];
  const isAsync = form === 'component' && returned?.getSymbol()?.name === 'Promise';
  const mountsLate = needs.some((need) => need.mountsLate);
  // A project's own function to render with gives no sure way to unmount or to render again.
  const hasEffects = !helper && clues.words.some((word) => EFFECTS.test(word));
  return {
    form,
    reference,
    signature: {
      parameters: [parameter('given', given), ...ownParameters(builder, candidate, ownCode)],
      returns: COMMON.void,
    },
    isAsync,
    isRoute: route !== undefined,
    loadsApart: isRoute(code) && /\bcomponent\b/.test(code.getText()) && splitsRoutes(builder.root),
    departs: shared.replacesLocation && footprint.matches(/\blocation\.((assign|replace)\(|href = )/),
    mountsLate,
    reactsTo: { unmount: hasEffects, change: hasEffects && !isAsync && !mountsLate },
    elementFactory: CREATE_ELEMENT,
    showsErrors: route !== undefined && clues.words.some((word) => /^(errorComponent|ErrorBoundary)$/.test(word)),
    providers: [...needs.map(({ provider }) => provider), ...htmlParentsOf(outermost?.tagName.getText() ?? '')],
    preparations: needs.flatMap(({ preparations = [] }) => preparations),
    parents: [
      ...(form === 'component' && !route ? parentsOf(builder, reference.name) : []),
      ...usages.parentsFor(reference.name, footprint, form === 'component' && !route),
    ],
    children: outside.children,
    notifiers: [...outside.notifiers],
    inputs,
    stores: stores.map(({ reference: store, input }) => ({ reference: store, input })),
    storage: STORAGE_AREAS.filter(
      (area) =>
        footprint.matches(new RegExp(`\\b${area}\\b`)) || (area === 'localStorage' && footprint.matches(/\bpersist\(/)),
    ),
    stored: stored.map(({ area, pattern, input, isJson, variants }) => ({ area, pattern, input, isJson, variants })),
    cached: cached.map(({ words, input, flags }) => ({ words, input, flags })),
    functions: form === 'hook' && returned ? hookFunctionsOf(builder, returned) : [],
    mayReturnNothing: returned !== undefined && returned !== returned.getNonNullableType(),
    requests: outside.requests,
    uses: {
      timers: footprint.matches(/\bset(Timeout|Interval)\b|[dD]ebounce|[tT]hrottle/),
      date: footprint.matches(/\bDate\.now\b|\bnew Date\(\)|\b(dayjs|moment)\(\)|[tT]oNow|fromNow/),
      suspense: footprint.matches(/\buseSuspense|\blazy\(|<Await\b/),
      random: footprint.matches(/\bMath\.random\b/),
    },
    clues,
    setUp: { ...setUp, helper: helper?.reference },
  };
}
