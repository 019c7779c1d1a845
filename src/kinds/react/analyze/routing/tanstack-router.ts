import { ts } from 'ts-morph';
import { isUntyped } from '../../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../../analysis/shapes/shape-builder';
import { exportOf, globalReference, memberOf, type Reference } from '../../../../model/test/reference';
import { installedPackage } from '../../../../project/packages';
import { isAtLeast } from '../../../../project/runner/runner-names';
import { namesReadBy, pathsIn, sampleFor, START, urlInput, withQuery } from '../../../dom/analyze/addresses';
import { optionOf, routeIdOf, TANSTACK_ROUTER, textOf } from '../../../dom/analyze/declared-routes';
import type { Footprint } from '../../../dom/analyze/footprint';
import { calledName, callsIn, makingCallOf, nodesIn } from '../../../dom/analyze/syntax';
import {
  call,
  CHILDREN,
  constant,
  element,
  giving,
  input,
  list,
  method,
  object,
  type Code,
} from '../../../dom/model/code';
import { URL_INPUT } from '../../../dom/model/view';
import type { Export } from '../candidate';
import { inputOf, type Need } from '../needs';
import { queryClientOf } from '../query-client';

/** These work without a matched route, and so with no wait for the router to load. */
const NEEDS_NO_MATCH = /^(Link|Navigate|redirect|notFound|linkOptions|use(Navigate|Router|Location|CanGoBack))$/;
/** In older versions a link may ask for its route. */
const LINKS_NEED_NO_MATCH = '1.170';
const MET_BY = /^Router(Context)?Provider$/;
const MOST_OPTIONS = 3;

const named = (name: string): Reference => exportOf(TANSTACK_ROUTER, name);
/** A test sees where a navigation leads by the address alone. */
const ROOT = call(
  named('createRootRoute'),
  [object({ component: { is: 'reference', reference: named('Outlet') }, notFoundComponent: giving(constant(null)) })],
  { variable: 'root' },
);

/** Layouts and groups are part of an id, and not of an address. */
function pathOf(id: string): string {
  const segments = id.split('/').filter((segment) => !/^(_.*|\(.*\))$/.test(segment));
  return segments.map((segment) => segment.replace(/_$/, '')).join('/') || START;
}

function urlOf(path: string): string {
  const filled = path.replace(/\{-?\$(\w*)\}|\$(\w*)/g, (_, braced?: string, bare?: string) =>
    sampleFor(braced || bare || 'name'),
  );
  return `/${filled.split('/').filter(Boolean).join('/')}`;
}

function routerOf(routeTree: Code, context: Record<string, Code> = {}, after?: Code): Code {
  const history = call(named('createMemoryHistory'), [object({ initialEntries: list(input(URL_INPUT)) })]);
  const options = { routeTree, history, ...(Object.keys(context).length > 0 && { context: object(context) }) };
  return call(named('createRouter'), [object(options)], {
    variable: 'router',
    after,
    watched: { for: 'location', members: ['href'], type: [named('AnyRouter')] },
  });
}

function typeAt({ checker }: ShapeBuilder, type: ts.Type | undefined, ...members: string[]): ts.Type | undefined {
  return members.reduce((owner, name) => {
    const member = owner?.getNonNullableType().getProperty(name);
    return member && checker.getTypeOfSymbol(member);
  }, type);
}

function samplesOf({ checker }: ShapeBuilder, key: ts.Symbol): string[] {
  const type = checker.getTypeOfSymbol(key).getNonNullableType();
  if (type.flags & ts.TypeFlags.BooleanLike) return ['true'];
  if (type.flags & ts.TypeFlags.Number) return ['2'];
  if (type.flags & ts.TypeFlags.Object) return [];
  const literals = (type.isUnion() ? type.types : [type]).flatMap((each) => (each.isLiteral() ? [each.value] : []));
  return literals.length > 0
    ? literals.slice(0, MOST_OPTIONS).map((each) => encodeURIComponent(String(each)))
    : [sampleFor(key.name)];
}

/** The ordinary address has the query parameters that the guard names. Each other has one more or less. */
function addressesOf(builder: ShapeBuilder, making: ts.CallExpression, path: string): Need['inputs'][number] {
  const option = optionOf(making, 'validateSearch');
  const validator = option && builder.checker.getTypeAtLocation(option);
  const search =
    typeAt(builder, validator, '~standard', 'types', 'output') ??
    (typeAt(builder, validator, 'parse') ?? validator)?.getCallSignatures()[0]?.getReturnType();
  const pairs = (search?.getProperties() ?? []).flatMap((key) =>
    samplesOf(builder, key).map((value) => [key.name, value] as const),
  );
  const guard = optionOf(making, 'beforeLoad')?.parent;
  const guarded = guard && /\bsearch\b/.test(guard.getText()) ? nodesIn(guard, ts.isIdentifier) : [];
  const usual = pairs.filter(
    (pair) => guarded.some(({ text }) => text === pair[0]) && pairs.find(([key]) => key === pair[0]) === pair,
  );
  const others = pairs.map((pair) => [
    ...usual.filter(([key]) => key !== pair[0]),
    ...(usual.includes(pair) ? [] : [pair]),
  ]);
  return urlInput(
    withQuery(urlOf(path), usual),
    others.map((query) => withQuery(urlOf(path), query)),
  );
}

/** What the code reads of the context that the application and the parent routes would give it. */
function contextOf(
  builder: ShapeBuilder,
  footprint: Footprint,
  context: ts.Type | undefined,
): { fields: Record<string, Code>; inputs: Need['inputs'] } {
  const { checker } = builder;
  const words = [...footprint.code]
    .flatMap((code) => nodesIn(code, ts.isIdentifier))
    .filter((node) => !ts.findAncestor(node, ts.isTypeNode))
    .map(({ text }) => text);
  const read = (context?.getProperties() ?? []).filter(({ name }) => words.includes(name));
  const isClient = (member: ts.Symbol): boolean => checker.getTypeOfSymbol(member).getSymbol()?.name === 'QueryClient';
  const inputs = read
    .filter((member) => !isClient(member))
    .map((member) => inputOf(builder, member.name, checker.getTypeOfSymbol(member).getNonNullableType()));
  const fields = read.map(
    (member) => [member.name, isClient(member) ? queryClientOf(builder, footprint) : input(member.name)] as const,
  );
  return { fields: Object.fromEntries(fields), inputs };
}

function newRoute(path: string, options: Record<string, Code> = {}): Code {
  return call(named('createRoute'), [object({ getParentRoute: giving(ROOT), path: constant(path), ...options })]);
}

function treeOf(route: Code): Code {
  return method(ROOT, 'addChildren', [list(route)]);
}

/** A router in memory that has this one route, placed as the generated tree would, without the layouts above it. */
export function fileRouteNeed(builder: ShapeBuilder, footprint: Footprint, { code, reference }: Export): Need {
  const making = makingCallOf(code)!;
  const maker = calledName(making);
  const id = routeIdOf(code) ?? START;
  const route: Code = { is: 'reference', reference };
  const { fields, inputs } = contextOf(
    builder,
    footprint,
    typeAt(builder, builder.checker.getTypeAtLocation(code), 'types', 'allContext'),
  );
  const need = (path: string, tree: Code, after?: Code): Need => ({
    metBy: MET_BY,
    provider: element(named('RouterProvider'), { router: routerOf(tree, fields, after) }, []),
    inputs: [addressesOf(builder, making, path), ...inputs],
  });
  if (maker.includes('Root')) return need('/', route);
  if (maker.includes('Lazy')) {
    const loading = giving(call(globalReference('Promise', 'resolve'), [route]));
    return need(id, treeOf(method(newRoute(id), 'lazy', [loading])));
  }
  const path = maker.includes('File') ? pathOf(id) : id;
  const place = { ...(id !== path && { id: constant(id) }), path: constant(path), getParentRoute: giving(ROOT) };
  const options: Code = { is: 'reference', reference: memberOf(reference, 'options') };
  return need(path, treeOf(route), call(globalReference('Object', 'assign'), [options, object(place)]));
}

/** The id of the route whose data the code reads, if it names one. */
function routeReadBy(footprint: Footprint): string | undefined {
  const calls = [...footprint.code].flatMap((code) =>
    callsIn(code, /^(getRouteApi|use(Search|Params|Match|LoaderData|RouteContext))$/),
  );
  const ids = [
    ...calls.map((each) => textOf(optionOf(each, 'from') ?? each.arguments[0])),
    ...footprint.routes.map(routeIdOf),
  ];
  return ids.find((id) => id?.startsWith('/'));
}

/** What the code takes a hook's result for. Unless the project registers its router, only the route itself tells. */
function typeReadBy(builder: ShapeBuilder, footprint: Footprint, hook: RegExp, member: string): ts.Type | undefined {
  const { checker } = builder;
  const [read] = [...footprint.code].flatMap((code) => callsIn(code, hook));
  const [route] = footprint.routes;
  const type = read && checker.getTypeAtLocation(read);
  return type && isUntyped(type) && route ? typeAt(builder, checker.getTypeAtLocation(route), 'types', member) : type;
}

/** A router in memory for a component or a hook, with the route that it reads from. */
export function tanstackRouterNeed(builder: ShapeBuilder, footprint: Footprint): Need[] {
  const uses = footprint.packageUses.filter(({ module }) => module === TANSTACK_ROUTER);
  if (uses.length + footprint.routes.length === 0 || uses.some(({ name }) => MET_BY.test(name))) return [];
  const parameters = namesReadBy('useParams', uses).map((name) => `$${name}`);
  const path = routeReadBy(footprint) ?? (parameters.length > 0 ? [START, ...parameters].join('/') : undefined);
  const url = urlOf(path ?? START);
  const readsAddress = uses.some(({ name }) => /^use(Location|RouterState|MatchRoute)$/.test(name));
  const others = [
    ...namesReadBy('useSearch', uses).map((key) => withQuery(url, [[key, sampleFor(key)]])),
    ...(readsAddress && !path ? pathsIn(builder.file) : []),
  ];
  const data = typeReadBy(builder, footprint, /^useLoaderData$/, 'loaderData');
  const loaded = path && data ? [inputOf(builder, 'loaderData', data)] : [];
  const loading = loaded.map(({ name }) => ['loader', giving(input(name))] as const);
  const tree = path ? treeOf(newRoute(path, Object.fromEntries(loading))) : call(named('createRootRoute'), []);
  const version = String(installedPackage(builder.root, TANSTACK_ROUTER)?.manifest.version);
  const mountsLate =
    path !== undefined ||
    !isAtLeast({ version }, LINKS_NEED_NO_MATCH) ||
    uses.some(({ name }) => !NEEDS_NO_MATCH.test(name));
  const context = contextOf(builder, footprint, typeReadBy(builder, footprint, /^useRouteContext$/, 'allContext'));
  const router = routerOf(tree, context.fields);
  const provider = mountsLate
    ? element(named('RouterProvider'), { router, defaultComponent: giving(CHILDREN) }, [])
    : element(named('RouterContextProvider'), { router });
  return [{ metBy: MET_BY, provider, inputs: [urlInput(url, others), ...loaded, ...context.inputs], mountsLate }];
}
