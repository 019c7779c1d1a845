import fs from 'node:fs';
import { ts } from 'ts-morph';
import { isUntyped } from '../../../../analysis/compiler/symbols';
import type { ShapeBuilder } from '../../../../analysis/shapes/shape-builder';
import { exportOf, globalReference, type Reference } from '../../../../model/test/reference';
import { camelCase, wordsOf } from '../../../../model/words/names';
import { installedPackage } from '../../../../project/packages';
import type { Project } from '../../../../project/project';
import { isAtLeast } from '../../../../project/runner/runner-names';
import { namesReadBy, pathsIn, sampleFor, START, urlInput, withQuery } from '../../../dom/analyze/addresses';
import { textOf } from '../../../dom/analyze/declared-routes';
import type { Footprint, PackageUse } from '../../../dom/analyze/footprint';
import { setUpFiles } from '../../../dom/analyze/project-files';
import { callsIn } from '../../../dom/analyze/syntax';
import {
  call,
  CHILDREN,
  constant,
  element,
  giving,
  input,
  list,
  object,
  referenceTo,
  type Code,
} from '../../../dom/model/code';
import { URL_INPUT, type Input } from '../../../dom/model/view';
import type { Preparation } from '../../model/view';
import { inputOf, inputWith, type Need } from '../needs';

export const ROUTER = /^react-router(-dom)?(\/dom)?$/;
const IS_ROUTER = /^((Browser|Hash|Memory)Router|RouterProvider)$/;
const NEEDS_DATA_ROUTER =
  /^(Form|ScrollRestoration|use(Navigation|Submit|Fetchers?|Matches|Blocker|Revalidator|RouteError|(Route)?LoaderData|ActionData))$/;
const NAVIGATES = /^(useNavigate|Navigate)$/;
const DECLARES_ROUTES = /^(Routes|useRoutes)$/;
export const MET_BY = /Router(Provider)?$/;
const SUPPLIES_REQUEST = /\bRequest\b|-fetch\b|fetch-mock|undici|fixed-jsdom|happy-dom/;
const NOTHING = giving(constant(null));

/** The parameters that a schema wants, where the code hands it all that the address has. */
function parsedQuery({ checker }: ShapeBuilder, footprint: Footprint): [string, string][] {
  const [parsing] = [...footprint.code]
    .filter((code) => /\bfromEntries\(\w*params/i.test(code.getText()))
    .flatMap((code) => callsIn(code, /^(safeP|p)arse$/));
  const schema =
    parsing && ts.isPropertyAccessExpression(parsing.expression)
      ? checker.getTypeAtLocation(parsing.expression.expression)
      : undefined;
  const parse = schema?.getProperty('parse');
  const members =
    (parse && checker.getTypeOfSymbol(parse).getCallSignatures()[0]?.getReturnType().getProperties()) ?? [];
  return members.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => [name, sampleFor(name)]);
}

/** The addresses with one query parameter each that the file asks for, and one with all that a schema wants. */
export function queriedAt(url: string, builder: ShapeBuilder, footprint: Footprint): string[] {
  const asked = callsIn(builder.file, /^(get|has)$/)
    .filter(({ expression }) => /params/i.test(expression.getText()))
    .flatMap(({ arguments: [key] }) =>
      key && ts.isStringLiteralLike(key) ? [withQuery(url, [[key.text, sampleFor(key.text)]])] : [],
    );
  return [...asked, withQuery(url, parsedQuery(builder, footprint))];
}

export function placeOf(start: string, parameters: readonly string[]): { path: string; url: string } {
  const joined = (parts: string[]): string => [start, ...parts].join('/') || '/';
  return { path: joined(parameters.map((name) => `:${name}`)), url: joined(parameters.map(sampleFor)) };
}

function isVersionAtLeast({ root }: ShapeBuilder, module: string, least: string): boolean {
  return isAtLeast({ version: String(installedPackage(root, module)?.manifest.version) }, least);
}

/** From version 7 a route that loads warns unless it has something to show meanwhile. */
export function whileLoading(builder: ShapeBuilder, module: string): Record<string, Code> {
  return isVersionAtLeast(builder, module, '7') ? { HydrateFallback: NOTHING } : {};
}

/** The provider of a router in memory that has this route, and whose address a test can read. */
export function dataRouterOf(module: string, route: Code, hasOthers: boolean): Code {
  const create = exportOf(module, 'createMemoryRouter');
  const routes = list(route, ...(hasOthers ? [object({ path: constant('*'), Component: NOTHING })] : []));
  const router = call(create, [routes, object({ initialEntries: list(input(URL_INPUT)) })], {
    variable: 'router',
    watched: { for: 'location', members: ['pathname', 'search'], type: ['ReturnType<typeof ', create, '>'] },
  });
  return element(exportOf(module, 'RouterProvider'), { router }, []);
}

/** A data router makes a `Request` for each navigation. Node's takes only Node's own signals and bodies. */
export function dataRouterPreparations(project: Project): Preparation[] {
  const { configFile, name } = project.runner;
  const setUp = [...setUpFiles(project), ...(configFile ? [configFile] : [])].map((file) =>
    fs.readFileSync(file, 'utf8'),
  );
  if (name !== 'jest' || setUp.some((text) => SUPPLIES_REQUEST.test(text))) return [];
  const ofNode = call(exportOf('node:vm', 'runInThisContext'), [
    constant('({ Request, Response, Headers, URLSearchParams, AbortController })'),
  ]);
  const code = call(globalReference('Object', 'assign'), [referenceTo(globalReference('globalThis')), ofNode]);
  return [{ code, comment: "The router needs these, and Jest's jsdom hides the ones that Node has." }];
}

/** What a loader of another file would give, as the code takes it. Where that picks members, there are only those. */
function loaderInput(builder: ShapeBuilder, reads: readonly ts.Node[], name: string): Need['inputs'][number] {
  const { checker } = builder;
  const results = reads.map((read) => (ts.isAsExpression(read.parent) ? read.parent : read));
  const type = checker.getTypeAtLocation(results[0]!);
  const picked = results
    .map((result) => {
      const pattern = ts.isVariableDeclaration(result.parent) ? result.parent.name : undefined;
      const owner = checker.getTypeAtLocation(result);
      const elements = pattern && ts.isObjectBindingPattern(pattern) ? pattern.elements : undefined;
      return elements?.map((each) => owner.getProperty((each.propertyName ?? each.name).getText())) ?? [undefined];
    })
    .flat();
  const members = new Map(picked.toReversed().flatMap((each) => (each ? [[each.name, each]] : [])));
  return picked.includes(undefined)
    ? inputOf(builder, name, isUntyped(type) ? type : type.getNonNullableType())
    : inputWith(builder, name, [...members.values()].reverse());
}

/** The routes above the subject's whose data it reads, by their ids. */
function routesAbove(builder: ShapeBuilder, uses: readonly PackageUse[]): Map<string, Need['inputs'][number]> {
  return new Map(
    uses.flatMap(({ name, node: { parent } }) => {
      const id = name === 'useRouteLoaderData' && ts.isCallExpression(parent) ? textOf(parent.arguments[0]) : undefined;
      return id === undefined
        ? []
        : [[id, loaderInput(builder, [parent], camelCase([...wordsOf(id.split('/').at(-1)!), 'data']))]];
    }),
  );
}

function setsSearch({ name, node }: PackageUse): boolean {
  const declaration = node.parent.parent;
  return (
    name === 'useSearchParams' &&
    ts.isVariableDeclaration(declaration) &&
    ts.isArrayBindingPattern(declaration.name) &&
    declaration.name.elements.length > 1
  );
}

/** A router in memory, with a route for the parameters that are read, in which a test sees where a navigation leads. */
export function reactRouterNeed(builder: ShapeBuilder, footprint: Footprint, preparations: Preparation[]): Need[] {
  const uses = footprint.usesOf(ROUTER);
  const has = (names: RegExp): boolean => uses.some(({ name }) => names.test(name));
  if (uses.length === 0 || has(IS_ROUTER)) return [];
  const module = uses[0]!.module.replace(/\/dom$/, '');
  const leaves = has(NAVIGATES) && !has(DECLARES_ROUTES);
  const { path, url } = placeOf(leaves ? START : '', namesReadBy('useParams', uses));
  const address = urlInput(url, [...queriedAt(url, builder, footprint), ...(url === '/' ? pathsIn(builder.file) : [])]);
  const own = { path: constant(path === '/' ? '*' : path), element: CHILDREN };
  if (!has(NEEDS_DATA_ROUTER) && !(uses.some(setsSearch) && isVersionAtLeast(builder, module, '6.4'))) {
    const named = (name: string): Reference => exportOf(module, name);
    const destination: Code = { is: 'destination', useLocation: named('useLocation') };
    const routes = [own, ...(leaves ? [{ path: constant('*'), element: destination }] : [])];
    const routed = element(
      named('Routes'),
      {},
      routes.map((route) => element(named('Route'), route, [])),
    );
    const provider = element(named('MemoryRouter'), { initialEntries: list(input(URL_INPUT)) }, [
      path === '/' ? CHILDREN : routed,
    ]);
    return [{ metBy: MET_BY, provider, inputs: [address] }];
  }
  const reads = uses.filter(({ name }) => name === 'useLoaderData').map(({ node }) => node.parent);
  const loaded = reads.length > 0 ? loaderInput(builder, reads, 'loaderData') : undefined;
  const above = routesAbove(builder, uses);
  const loading = ({ name }: Input): Record<string, Code> => ({
    loader: giving(input(name)),
    ...whileLoading(builder, module),
  });
  const route = [...above].reduce(
    (inner, [id, data]) => object({ id: constant(id), ...loading(data), children: list(inner) }),
    object({ ...own, ...(loaded && loading(loaded)) }),
  );
  const data = [...(loaded ? [loaded] : []), ...above.values()];
  return [
    {
      metBy: MET_BY,
      provider: dataRouterOf(module, route, leaves),
      inputs: [address, ...data],
      mountsLate: data.length > 0,
      preparations,
    },
  ];
}
