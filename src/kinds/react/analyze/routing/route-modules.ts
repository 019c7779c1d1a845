import { ts } from 'ts-morph';
import { ShapeBuilder } from '../../../../analysis/shapes/shape-builder';
import { exportOf } from '../../../../model/test/reference';
import { wordsOf } from '../../../../model/words/names';
import { START, namesReadBy, namesReadThrough, urlInput } from '../../../dom/analyze/addresses';
import { Footprint } from '../../../dom/analyze/footprint';
import { nodesIn } from '../../../dom/analyze/syntax';
import {
  ARGUMENT,
  type Code,
  SPREAD,
  call,
  cast,
  constant,
  element,
  giving,
  object,
  referenceTo,
} from '../../../dom/model/code';
import type { Candidate, Export } from '../candidate';
import type { Need } from '../needs';
import { propsTypeOf } from '../props';
import { queryClientOf } from '../query-client';
import { MET_BY, ROUTER, dataRouterOf, placeOf, queriedAt, whileLoading } from './react-router';

/** By the option of a route, the names under which a module exports it. */
const OPTIONS = {
  loader: { names: /^(\w+(?=L))?[lL]oader$/, client: 'clientLoader', server: 'serverLoader', type: 'LoaderFunction' },
  action: { names: /^(\w+(?=A))?[aA]ction$/, client: 'clientAction', server: 'serverAction', type: 'ActionFunction' },
};
/** The hooks that give what framework mode hands to a page as props. */
const PROPS = {
  loaderData: 'useLoaderData',
  actionData: 'useActionData',
  params: 'useParams',
  matches: 'useMatches',
  error: 'useRouteError',
};

function importsOf({ statements }: ts.SourceFile): string[] {
  return statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier }) => moduleSpecifier.getText().slice(1, -1));
}

/** Whether it is a route of React Router's framework mode, which generates types for each. */
export function isFrameworkModule(file: ts.SourceFile): boolean {
  return importsOf(file).some((module) => module.includes('/+types/'));
}

function routerIn(file: ts.SourceFile): string | undefined {
  const imported = importsOf(file).find((module) => ROUTER.test(module));
  return imported?.replace(/\/dom$/, '') ?? (isFrameworkModule(file) ? 'react-router' : undefined);
}

function takesClient({ checker }: ShapeBuilder, { symbol }: Export): boolean {
  return propsTypeOf(checker, symbol)?.getSymbol()?.name === 'QueryClient';
}

/** Whether a router takes it as a loader or an action: as it is, or made from a query client. */
function isOption(builder: ShapeBuilder, part: Export): boolean {
  const { checker, file } = builder;
  if (checker.getTypeOfSymbol(part.symbol).getCallSignatures().length === 0) return false;
  const taken = propsTypeOf(checker, part.symbol);
  return (
    !taken ||
    isFrameworkModule(file) ||
    takesClient(builder, part) ||
    /^(any|\w*FunctionArgs\b.*|\{.*\})$/.test(checker.typeToString(taken))
  );
}

/** The exports that make a route along with the file's page, by their parts in it. None unless there is a loader or an action. */
export function routeModuleOf(builder: ShapeBuilder, exports: readonly Export[]): Map<string, Export> {
  const options = routerIn(builder.file) ? exports.filter((each) => isOption(builder, each)) : [];
  const parts = Object.entries(OPTIONS).flatMap(([option, { names, client }]): [string, Export | undefined][] => [
    [option, options.find(({ reference: { name } }) => names.test(name) && name !== client)],
    [client, options.find(({ reference: { name } }) => name === client)],
  ]);
  if (parts.some(([, part]) => part))
    parts.push(['ErrorBoundary', exports.find(({ reference }) => reference.name === 'ErrorBoundary')]);
  return new Map(parts.flatMap(([name, part]) => (part ? [[name, part]] : [])));
}

function argumentOf({ reference }: Export, value: Code): Code {
  return cast(value, ['Parameters<typeof ', reference, '>[0]']);
}

function namesTakenBy({ code }: Export): string[] {
  const [first] = nodesIn(code, ts.isFunctionLike)[0]?.parameters ?? [];
  return first ? namesReadThrough(first.name) : [];
}

/** The client's version runs in place of the server's, and is handed that to call. */
function optionOf(
  builder: ShapeBuilder,
  footprint: Footprint,
  parts: ReadonlyMap<string, Export>,
  option: keyof typeof OPTIONS,
): Code | undefined {
  const { client: clientName, server: serverName, type } = OPTIONS[option];
  const [server, client] = [parts.get(option), parts.get(clientName)];
  if (server && client && namesTakenBy(client).includes(serverName)) {
    const served = call(
      server.reference,
      propsTypeOf(builder.checker, server.symbol) ? [argumentOf(server, ARGUMENT)] : [],
    );
    const args = object({ [SPREAD]: ARGUMENT, [serverName]: giving(served) });
    return { is: 'function', takesArgument: true, returns: call(client.reference, [argumentOf(client, args)]) };
  }
  const part = client ?? server;
  if (!part) return undefined;
  if (takesClient(builder, part)) return call(part.reference, [queryClientOf(builder, footprint)]);
  // The arguments that a framework types for each route are more than a router in memory promises.
  const isTyped = isFrameworkModule(builder.file) && propsTypeOf(builder.checker, part.symbol);
  return isTyped
    ? cast(referenceTo(part.reference), [exportOf(routerIn(builder.file)!, type)])
    : referenceTo(part.reference);
}

/** The page or the error page, with the props that framework mode would give it. */
function componentOf(module: string, part: Export): Code {
  const props = Object.entries(PROPS).filter(([name]) => namesTakenBy(part).includes(name));
  if (props.length === 0) return referenceTo(part.reference);
  const given = object(Object.fromEntries(props.map(([name, hook]) => [name, call(exportOf(module, hook), [])])));
  return giving(element(part.reference, { [SPREAD]: argumentOf(part, given) }, []));
}

/** A router in memory with the module's page, loader and action as one route. */
export function routeModuleNeed(builder: ShapeBuilder, footprint: Footprint, page: Candidate): Need {
  const [module, parts] = [routerIn(builder.file)!, page.route!];
  const taken = [page, ...parts.values()]
    .flatMap(({ code }) => nodesIn(code, ts.isBindingElement))
    .filter(({ propertyName, name }) => (propertyName ?? name).getText() === 'params')
    .flatMap(({ name }) => namesReadThrough(name));
  const parameters = new Set([...taken, ...namesReadBy('useParams', footprint.usesOf(ROUTER))]);
  const words = wordsOf(page.reference.name).filter((word) => !/^(page|route|component|screen|view)$/.test(word));
  const { path, url } = placeOf(words.length > 0 ? `/${words.join('-')}` : START, [...parameters]);
  const [loader, action] = [
    optionOf(builder, footprint, parts, 'loader'),
    optionOf(builder, footprint, parts, 'action'),
  ];
  const boundary = parts.get('ErrorBoundary');
  const route = object({
    path: constant(path),
    Component: componentOf(module, page),
    ...(loader && { loader }),
    ...(action && { action }),
    ...(boundary && { ErrorBoundary: componentOf(module, boundary) }),
    ...(loader && whileLoading(builder, module)),
  });
  return {
    metBy: MET_BY,
    provider: dataRouterOf(module, route, true),
    inputs: [urlInput(url, queriedAt(url, builder, footprint))],
  };
}
