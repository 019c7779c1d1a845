import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../../analysis/shapes/shape-builder';
import { exportOf, type Reference } from '../../../../model/test/reference';
import { wordsOf } from '../../../../model/words/names';
import { installedPackage } from '../../../../project/packages';
import { isAtLeast } from '../../../../project/runner/runner-names';
import {
  namesReadBy,
  namesReadThrough,
  pathsIn,
  sampleFor,
  START,
  urlInput,
  withQuery,
} from '../../../dom/analyze/addresses';
import type { Footprint, PackageUse } from '../../../dom/analyze/footprint';
import { callsIn, nodesIn } from '../../../dom/analyze/syntax';
import { call, CHILDREN, constant, element, giving, input, list, object, type Code } from '../../../dom/model/code';
import { URL_INPUT } from '../../../dom/model/view';
import type { Export } from '../candidate';
import { QUERY_CLIENT } from '../libraries';
import { inputOf, type Need } from '../needs';
import { propsTypeOf } from '../props';

const ROUTER = /^react-router(-dom)?(\/dom)?$/;
const IS_ROUTER = /^((Browser|Hash|Memory)Router|RouterProvider)$/;
const NEEDS_DATA_ROUTER =
  /^(Form|ScrollRestoration|use(Navigation|Submit|Fetchers?|Matches|Blocker|Revalidator|RouteError|(Route)?LoaderData|ActionData))$/;
const NAVIGATES = /^(useNavigate|Navigate)$/;
const DECLARES_ROUTES = /^(Routes|useRoutes)$/;
const MET_BY = /Router(Provider)?$/;
const NOTHING = giving(constant(null));
/** By the option of a route, the names under which a module exports it. */
const OPTIONS = { loader: /^(client|\w+(?=L))?[lL]oader$/, action: /^(client|\w+(?=A))?[aA]ction$/ };

function moduleIn({ statements }: ts.SourceFile): string | undefined {
  return statements
    .filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier }) => moduleSpecifier.getText().slice(1, -1))
    .find((module) => ROUTER.test(module));
}

/** A loader or an action as a router takes it: as it is, or made from a query client. */
function optionOf({ checker }: ShapeBuilder, { symbol, reference }: Export): Code | undefined {
  if (checker.getTypeOfSymbol(symbol).getCallSignatures().length === 0) return undefined;
  const taken = propsTypeOf(checker, symbol);
  if (taken?.getSymbol()?.name === 'QueryClient') return call(reference, [QUERY_CLIENT]);
  // The arguments that a framework types for each route are more than a router in memory promises.
  const isPlain = !taken || /^(any|\w*FunctionArgs\b.*|\{.*\})$/.test(checker.typeToString(taken));
  return isPlain ? { is: 'reference', reference } : undefined;
}

/** The exports that make a route along with the file's page, by the route's options. None unless there is a loader or an action. */
export function routeModuleOf(builder: ShapeBuilder, exports: readonly Export[]): Map<string, Export> {
  const options = Object.entries(OPTIONS).flatMap(([option, names]): [string, Export][] => {
    const found = exports.find((each) => names.test(each.reference.name) && optionOf(builder, each));
    return found && moduleIn(builder.file) ? [[option, found]] : [];
  });
  const boundary = exports.find(({ reference }) => reference.name === 'ErrorBoundary');
  return new Map(options.length > 0 && boundary ? [...options, ['ErrorBoundary', boundary]] : options);
}

/** The addresses with one query parameter each that the file asks for. */
function queriedAt(url: string, file: ts.SourceFile): string[] {
  return callsIn(file, /^(get|has)$/)
    .filter(({ expression }) => /params/i.test(expression.getText()))
    .flatMap(({ arguments: [key] }) =>
      key && ts.isStringLiteralLike(key) ? [withQuery(url, [[key.text, sampleFor(key.text)]])] : [],
    );
}

function placeOf(start: string, parameters: readonly string[]): { path: string; url: string } {
  const joined = (parts: string[]): string => [start, ...parts].join('/') || '/';
  return { path: joined(parameters.map((name) => `:${name}`)), url: joined(parameters.map(sampleFor)) };
}

/** From version 7 a route that loads warns unless it has something to show meanwhile. */
function whileLoading({ root }: ShapeBuilder, module: string): Record<string, Code> {
  const version = String(installedPackage(root, module)?.manifest.version);
  return isAtLeast({ version }, '7') ? { HydrateFallback: NOTHING } : {};
}

/** A router in memory with the module's page, loader and action as one route. */
export function routeModuleNeed(
  builder: ShapeBuilder,
  footprint: Footprint,
  page: Reference,
  parts: ReadonlyMap<string, Export>,
): Need {
  const module = moduleIn(builder.file)!.replace(/\/dom$/, '');
  const taken = [...parts.values()]
    .flatMap(({ code }) => nodesIn(code, ts.isBindingElement))
    .filter(({ propertyName, name }) => (propertyName ?? name).getText() === 'params')
    .flatMap(({ name }) => namesReadThrough(name));
  const parameters = new Set([...taken, ...namesReadBy('useParams', footprint.usesOf(ROUTER))]);
  const words = wordsOf(page.name).filter((word) => !/^(page|route|component|screen|view)$/.test(word));
  const { path, url } = placeOf(words.length > 0 ? `/${words.join('-')}` : START, [...parameters]);
  const options = [...parts].map(([option, part]): [string, Code] => [
    option,
    option in OPTIONS ? optionOf(builder, part)! : { is: 'reference', reference: part.reference },
  ]);
  const route = object({
    path: constant(path),
    Component: { is: 'reference', reference: page },
    ...Object.fromEntries(options),
    ...(parts.has('loader') && whileLoading(builder, module)),
  });
  const create = exportOf(module, 'createMemoryRouter');
  const routes = list(route, object({ path: constant('*'), Component: NOTHING }));
  const router = call(create, [routes, object({ initialEntries: list(input(URL_INPUT)) })], {
    variable: 'router',
    watched: { for: 'location', members: ['pathname', 'search'], type: ['ReturnType<typeof ', create, '>'] },
  });
  return {
    metBy: MET_BY,
    provider: element(exportOf(module, 'RouterProvider'), { router }, []),
    inputs: [urlInput(url, queriedAt(url, builder.file))],
  };
}

/** What a loader of another file would give, as the type that the code takes it for. */
function loaderInputs(builder: ShapeBuilder, uses: readonly PackageUse[]): Need['inputs'] {
  const read = uses.find(({ name }) => name === 'useLoaderData')?.node.parent;
  if (!read) return [];
  const type = builder.checker.getTypeAtLocation(ts.isAsExpression(read.parent) ? read.parent : read);
  return [inputOf(builder, 'loaderData', type)];
}

/** A router in memory, with a route for the parameters that are read and one that shows where a navigation leads. */
export function reactRouterNeed(builder: ShapeBuilder, footprint: Footprint): Need[] {
  const uses = footprint.usesOf(ROUTER);
  const has = (names: RegExp): boolean => uses.some(({ name }) => names.test(name));
  if (uses.length === 0 || has(IS_ROUTER)) return [];
  const module = uses[0]!.module.replace(/\/dom$/, '');
  const named = (name: string): Reference => exportOf(module, name);
  const leaves = has(NAVIGATES) && !has(DECLARES_ROUTES);
  const { path, url } = placeOf(leaves ? START : '', namesReadBy('useParams', uses));
  const loaded = loaderInputs(builder, uses);
  const loading = loaded.length > 0 && { loader: giving(input(loaded[0]!.name)), ...whileLoading(builder, module) };
  const destination: Code = { is: 'destination', useLocation: named('useLocation') };
  const routes: Record<string, Code>[] = [
    { path: constant(path === '/' ? '*' : path), element: CHILDREN, ...loading },
    ...(leaves ? [{ path: constant('*'), element: destination }] : []),
  ];
  const entries = { initialEntries: list(input(URL_INPUT)) };
  const routed = element(
    named('Routes'),
    {},
    routes.map((route) => element(named('Route'), route, [])),
  );
  const router = call(named('createMemoryRouter'), [list(...routes.map(object)), object(entries)]);
  return [
    {
      metBy: MET_BY,
      provider: has(NEEDS_DATA_ROUTER)
        ? element(named('RouterProvider'), { router }, [])
        : element(named('MemoryRouter'), entries, [path === '/' ? CHILDREN : routed]),
      inputs: [
        urlInput(url, [...queriedAt(url, builder.file), ...(url === '/' ? pathsIn(builder.file) : [])]),
        ...loaded,
      ],
      mountsLate: loaded.length > 0,
    },
  ];
}
