import { ts } from 'ts-morph';
import { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { exportOf, type Reference } from '../../../model/test/reference';
import { Footprint } from '../../dom/analyze/footprint';
import { call, type Code, constant, element, list, method, object, type Watched } from '../../dom/model/code';
import { buildsOn } from './libraries';
import type { Need } from './needs';

const QUERY = '@tanstack/react-query';
const PROVIDER = 'QueryClientProvider';
const WATCHED: Watched = { for: 'queries', type: [exportOf(QUERY, 'QueryClient')] };
/** Without retries, a failed request shows at once. */
const NO_RETRIES = object({ queries: object({ retry: constant(false) }) });
const NEW_CLIENT = call(exportOf(QUERY, 'QueryClient'), [object({ defaultOptions: NO_RETRIES })], {
  constructs: true,
  variable: 'queryClient',
  watched: WATCHED,
});

/** The client that the project exports and the code uses by that name, which the provider must then have too. */
function ownClientOf(
  { checker, references }: ShapeBuilder,
  { mentions }: Footprint,
): { reference: Reference; code: ts.Node } | undefined {
  const own = mentions.find(({ symbol }) => checker.getTypeOfSymbol(symbol).getSymbol()?.name === 'QueryClient');
  const reference = own && references.to(own.symbol);
  return reference && { reference, code: own.code };
}

export function queryClientOf(builder: ShapeBuilder, footprint: Footprint): Code {
  const own = ownClientOf(builder, footprint);
  return own ? { is: 'reference', reference: own.reference, watched: WATCHED } : NEW_CLIENT;
}

export function queryNeed(builder: ShapeBuilder, footprint: Footprint): Need[] {
  const names = footprint.packageUses.filter(({ module }) => module === QUERY).map(({ name }) => name);
  const modules = [...new Set(footprint.packageUses.map(({ module }) => module))];
  const own = ownClientOf(builder, footprint);
  const isNeeded =
    own !== undefined ||
    names.some((name) => /^(use|HydrationBoundary)/.test(name)) ||
    modules.some((module) => buildsOn(builder.root, module, QUERY));
  if (!isNeeded || names.includes(PROVIDER)) return [];
  const client = queryClientOf(builder, footprint);
  const provider = element(exportOf(QUERY, PROVIDER), { client });
  if (!own) return [{ metBy: new RegExp(`^${PROVIDER}$`), provider, inputs: [] }];
  const retries =
    names.some((name) => /Quer(y|ies)$|^queryOptions$/.test(name)) && !/\bretry: (false|0)\b/.test(own.code.getText());
  const statements = [
    method(client, 'clear', []),
    ...(retries ? [method(client, 'setQueryDefaults', [list(), object({ retry: constant(false) })])] : []),
  ];
  // A render helper's client would be another one than the code's.
  return [{ provider, inputs: [], preparations: statements.map((code) => ({ code })) }];
}
