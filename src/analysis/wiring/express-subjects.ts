import { ts } from 'ts-morph';
import { lastName, type Reference } from '../../model/reference';
import { COMMON, type Signature } from '../../model/shape';
import type { Subject } from '../../model/subject';
import { worstOf } from '../boundary/dependencies';
import { Origins } from '../boundary/origins';
import { Reach } from '../boundary/reach';
import type { ShapeBuilder } from '../shape-builder';
import { declaredSignature } from '../signatures';
import { declarationOf, rangeOf } from '../symbols';
import { Endpoints } from './endpoints';
import { contentOf, sourceOf } from './expressions';
import { ExpressRoutes, functionOf, type ExpressRoute } from './express-routes';
import { RequestInputs } from './request-inputs';
import type { Tools } from './tools';
import { WireShapes } from './wire-shapes';

const DEEPEST = 3;

/** The function in a handler's place, also inside a wrapper such as `asyncHandler(…)`, `bind` or a middleware factory. */
function handlerFunction(
  checker: ts.TypeChecker,
  expression: ts.Node,
  depth = 0,
): ts.FunctionLikeDeclaration | undefined {
  const node = sourceOf(checker, expression);
  if (!ts.isCallExpression(node) || depth > DEEPEST) return functionOf(node);
  const callee = node.expression;
  const body = functionOf(sourceOf(checker, callee))?.body;
  const returned = body && ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;
  const isBound = ts.isPropertyAccessExpression(callee) && callee.name.text === 'bind';
  const candidates = isBound ? [callee.expression] : [...node.arguments, ...(returned ? [returned] : [])];
  return candidates.map((each) => handlerFunction(checker, each, depth + 1)).find(Boolean);
}

function handlerSignature(builder: ShapeBuilder, route: ExpressRoute): Signature | undefined {
  const last = route.handlers.at(-1)!;
  const handler = handlerFunction(builder.checker, last);
  const declared = handler && builder.checker.getSignatureFromDeclaration(handler);
  if (!declared || route.isNested || route.method === 'all' || route.registered === undefined) return undefined;
  const signature = declaredSignature(builder, declared, 0, builder.add({ kind: 'promise', element: COMMON.void }));
  // A wrapper hands errors to `next`, whether or not the handler declares it.
  const needsNext = ts.isCallExpression(last) && signature.parameters.length === 2;
  const next = { name: 'next', shape: COMMON.function, optional: false, rest: false };
  return needsNext ? { ...signature, parameters: [...signature.parameters, next] } : signature;
}

/** Middleware from another file, such as a login check, that no test of this one could get past. */
function reachesOutside({ checker, root, file }: ShapeBuilder, middleware: ts.Node): boolean {
  const source = sourceOf(checker, ts.isCallExpression(middleware) ? middleware.expression : middleware);
  const isElsewhere = source.getSourceFile() !== file && !source.getSourceFile().isDeclarationFile;
  return isElsewhere && worstOf(new Reach(new Origins(checker, root)).ofAll(source), false) !== undefined;
}

function subjectOf(
  builder: ShapeBuilder,
  tools: Tools,
  shapes: WireShapes,
  symbol: ts.Symbol,
  reference: Reference,
): Subject[] {
  const { checker } = builder;
  const reader = new ExpressRoutes(checker);
  const declaration = declarationOf(symbol);
  const router = declaration?.getSourceFile() === builder.file ? reader.routerOf(declaration) : undefined;
  if (!declaration || !router || ts.isParameter(router)) return [];
  const factory = functionOf(sourceOf(checker, contentOf(declaration) ?? declaration));
  const isApplication = reader.isApplication(router);
  const install = tools.missing(['supertest']);
  const blocker = isApplication ? undefined : reader.middlewareOf(router).find((each) => reachesOutside(builder, each));
  const isDirect = install !== undefined || blocker !== undefined;
  const found = new Endpoints(builder, tools.syntax);
  // A router from another file is tested with that file.
  const routes = reader.routesOf(router).filter(({ node }) => node.getSourceFile() === builder.file);
  for (const route of routes) {
    const inputs = new RequestInputs(shapes);
    for (const handler of route.handlers.map((each) => handlerFunction(checker, each))) {
      if (!handler?.parameters[0] || handler.parameters.length > 3) continue;
      if (handler.getSourceFile() !== builder.file) builder.usage.collect(handler);
      if (!isDirect) inputs.addUsesOf(handler.parameters[0].name);
    }
    const takes = !isDirect ? inputs : isApplication ? undefined : handlerSignature(builder, route);
    if (takes) found.add(route, route.range, takes, { registered: route.registered });
  }
  if (found.endpoints.length === 0) return [];
  const left = routes.length - found.endpoints.length - found.notes.length;
  const advice = blocker
    ? `The handlers are called directly, as the middleware ${blocker.getText()} reaches a database or the network.`
    : `The handlers are called directly. With supertest, the tests would send real requests through the routes and their middleware${left > 0 ? `, and reach ${left} more` : ''}: ${install}`;
  const signature = factory
    ? declaredSignature(builder, checker.getSignatureFromDeclaration(factory)!, 0, COMMON.unknown)
    : { parameters: [], returns: COMMON.unknown };
  const instances = {
    shape: COMMON.object,
    creators: [{ callee: reference, constructs: false, signature }],
    members: found.members,
    injected: [],
    typeArguments: [],
  };
  const web = {
    transport: isDirect ? ('direct' as const) : ('http' as const),
    endpoints: found.endpoints,
    supertest: tools.supertest,
    router: {
      isFactory: factory !== undefined,
      isApplication,
      wrapsHandlers: routes.some(({ handlers }) => ts.isCallExpression(sourceOf(checker, handlers.at(-1)!))),
    },
    failures: [],
  };
  const wiring = { web, initialisers: [], finalisers: [], notes: [...found.notes, ...(isDirect ? [advice] : [])] };
  return [{ name: lastName(reference), reference, range: rangeOf(declaration), callables: [], instances, wiring }];
}

/** The exported routers and the functions that return one, as subjects whose members are their routes. */
export function expressSubjects(builder: ShapeBuilder, tools: Tools): Subject[] {
  const shapes = new WireShapes(builder);
  return [...builder.references.exportsOfFile(builder.file)].flatMap(([symbol, reference]) =>
    subjectOf(builder, tools, shapes, symbol, reference),
  );
}
