import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shape-builder';
import { exportOf, type Reference } from '../../../model/reference';
import { sampleStrings } from '../../../model/samples';
import { COMMON } from '../../../model/shape';
import { CHILDREN, constant, element, input, list, object, type Code } from '../model/code';
import type { Footprint, PackageUse } from './footprint';
import type { Need } from './needs';
import { callsIn, nodesIn } from './syntax';

const ROUTER = /^react-router(-dom)?(\/dom)?$/;
const IS_ROUTER = /^((Browser|Hash|Memory)Router|RouterProvider)$/;
const NEEDS_DATA_ROUTER =
  /^(Form|ScrollRestoration|use(Navigation|Submit|Fetchers?|Matches|Blocker|Revalidator|RouteError|(Route)?LoaderData|ActionData))$/;
const NAVIGATES = /^(useNavigate|Navigate)$/;
const DECLARES_ROUTES = /^(Routes|useRoutes)$/;

/** The names that code reads from the result of one call. */
function namesReadFrom(call: ts.Node): string[] {
  const { parent } = call;
  if (ts.isPropertyAccessExpression(parent)) return [parent.name.text];
  if (ts.isAsExpression(parent)) return namesReadFrom(parent);
  if (!ts.isVariableDeclaration(parent)) return [];
  const { name } = parent;
  if (ts.isObjectBindingPattern(name)) return name.elements.map((each) => (each.propertyName ?? each.name).getText());
  return nodesIn(ts.findAncestor(parent, ts.isFunctionLike) ?? parent, ts.isPropertyAccessExpression)
    .filter(({ expression }) => expression.getText() === name.getText())
    .map((access) => access.name.text);
}

function parametersOf(uses: readonly PackageUse[]): string[] {
  return [
    ...new Set(uses.filter(({ name }) => name === 'useParams').flatMap(({ node }) => namesReadFrom(node.parent))),
  ];
}

function sampleFor(name: string): string {
  return encodeURIComponent(/(^id|Id|page)$/.test(name) ? '42' : sampleStrings(name)[0]!);
}

/** The addresses with one query parameter each that the file asks for, and the paths that it mentions. */
function variantsOf(file: ts.SourceFile, url: string): string[] {
  const keys = callsIn(file, /^(get|has)$/)
    .filter(({ expression }) => /params/i.test(expression.getText()))
    .flatMap(({ arguments: [key] }) => (key && ts.isStringLiteralLike(key) ? [key.text] : []));
  const valueOf = (key: string): string => (/redirect|next|return/i.test(key) ? '/settings' : sampleFor(key));
  const paths = nodesIn(file, ts.isStringLiteral).filter(({ text }) => /^\/[\w/-]+$/.test(text));
  return [
    ...new Set([
      ...keys.map((key) => `${url}?${key}=${valueOf(key)}`),
      ...(url === '/' ? paths.map(({ text }) => text) : []),
    ]),
  ];
}

/** A router in memory, with a route for the parameters that are read and one that shows where a navigation leads. */
export function routerNeed({ file }: ShapeBuilder, footprint: Footprint): Need[] {
  const uses = footprint.usesOf(ROUTER);
  const has = (names: RegExp): boolean => uses.some(({ name }) => names.test(name));
  if (uses.length === 0 || has(IS_ROUTER)) return [];
  const named = (name: string): Reference => exportOf(uses[0]!.module.replace(/\/dom$/, ''), name);
  const parameters = parametersOf(uses);
  const start = has(NAVIGATES) && !has(DECLARES_ROUTES) ? ['start'] : [];
  const path = `/${[...start, ...parameters.map((name) => `:${name}`)].join('/')}`;
  const url = `/${[...start, ...parameters.map(sampleFor)].join('/')}`;
  const destination: Code = { is: 'destination', useLocation: named('useLocation') };
  const routes = [
    { path: constant(path === '/' ? '*' : path), element: CHILDREN },
    ...(start.length > 0 ? [{ path: constant('*'), element: destination }] : []),
  ];
  const entries = { initialEntries: list(input('url')) };
  const routed = element(
    named('Routes'),
    {},
    routes.map((route) => element(named('Route'), route, [])),
  );
  const router: Code = {
    is: 'call',
    callee: named('createMemoryRouter'),
    constructs: false,
    args: [list(...routes.map(object)), object(entries)],
  };
  return [
    {
      metBy: /Router(Provider)?$/,
      provider: has(NEEDS_DATA_ROUTER)
        ? element(named('RouterProvider'), { router }, [])
        : element(named('MemoryRouter'), entries, [path === '/' ? CHILDREN : routed]),
      inputs: [
        {
          name: 'url',
          type: ['string'],
          shape: COMMON.string,
          isOptional: true,
          fallback: url,
          variants: variantsOf(file, url),
        },
      ],
    },
  ];
}
