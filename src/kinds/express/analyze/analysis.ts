import { ts } from 'ts-morph';
import { worstOf } from '../../../analysis/boundary/dependencies';
import { Origins } from '../../../analysis/boundary/origins';
import { Reach } from '../../../analysis/boundary/reach';
import { commandForMissing, majorVersionOf } from '../../../analysis/compiler/installed-packages';
import type { KindAnalysis, KindRequest } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { declaredSignature } from '../../../analysis/shapes/signatures';
import { sourceOf } from '../../../analysis/syntax/expressions';
import { COMMON, type Signature } from '../../../model/subject/shape';
import type { Subject } from '../../../model/subject/subject';
import { installedPackage } from '../../../project/packages';
import { Endpoints } from '../../http/analyze/endpoints';
import {
  creationSignature,
  routesSubject,
  withExportedRoutes,
  type OwnExport,
} from '../../http/analyze/exported-routes';
import { handlerFunction, handlerFunctions } from '../../http/analyze/handlers';
import { RequestInputs } from '../../http/analyze/request-inputs';
import { RequestShapes } from '../../http/analyze/request-shapes';
import { listTables } from '../../http/analyze/route-listing';
import type { RouteSyntax } from '../../http/model/route-pattern';
import { EXPRESS_4, EXPRESS_5 } from '../model/route-syntax';
import { EXPRESS_KIND, type ExpressEndpoint, type ExpressRouter } from '../model/router';
import { expressMatcher } from './matcher';
import { EXPRESS_REQUEST_MEMBERS } from './request-members';
import { ExpressRoutes, type ExpressRoute } from './routes';
import { supertestFor } from './supertest';

const IMPORTS_EXPRESS = /['"]express['"]/;

/** The parameters of a route's own handler, for a test that calls it directly. */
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

function syntaxIn(root: string): RouteSyntax {
  return (majorVersionOf(root, 'express') ?? 5) < 5 ? EXPRESS_4 : EXPRESS_5;
}

/** Whether it is middleware from another file, such as a login check, that no test of this one could get past. */
function reachesOutside({ checker, root, file }: ShapeBuilder, middleware: ts.Node): boolean {
  const source = sourceOf(checker, ts.isCallExpression(middleware) ? middleware.expression : middleware);
  const isElsewhere = source.getSourceFile() !== file && !source.getSourceFile().isDeclarationFile;
  return isElsewhere && worstOf(new Reach(new Origins(checker, root)).ofAll(source), false) !== undefined;
}

function subjectOf(shapes: RequestShapes, exported: OwnExport, { program, project }: KindRequest): Subject | undefined {
  const { builder } = shapes;
  const reader = new ExpressRoutes(builder.checker);
  const router = reader.routerOf(exported.declaration);
  if (!router || ts.isParameter(router)) return undefined;
  const isApplication = reader.isApplication(router);
  const missing = commandForMissing(project.root, ['supertest']);
  const blocker = isApplication ? undefined : reader.middlewareOf(router).find((each) => reachesOutside(builder, each));
  const isDirect = missing !== undefined || blocker !== undefined;
  const inputsOf = (route: ExpressRoute): RequestInputs | Signature | undefined => {
    const handlers = handlerFunctions(builder, route.handlers);
    if (isDirect) return isApplication ? undefined : handlerSignature(builder, route);
    const inputs = new RequestInputs(shapes);
    for (const { parameters } of handlers) inputs.addUsesOf(parameters[0]!.name, EXPRESS_REQUEST_MEMBERS);
    return inputs;
  };
  const found = new Endpoints<Pick<ExpressEndpoint, 'registered'>>(builder, syntaxIn(project.root));
  // A router from another file is tested with that file.
  const routes = reader.routesOf(router).filter(({ node }) => node.getSourceFile() === builder.file);
  for (const route of routes) {
    const takes = inputsOf(route);
    if (takes) found.add(route, route.range, takes, { registered: route.registered });
  }
  if (found.endpoints.length === 0) return undefined;
  if (blocker)
    found.notes.push(
      `The handlers are called directly, as the middleware ${blocker.getText()} reaches a database or the network.`,
    );
  else if (missing) {
    const left = routes.length - found.endpoints.length - found.notes.length;
    found.notes.push(
      `The handlers are called directly. With supertest, the tests would send real requests through the routes and their middleware${left > 0 ? `, and reach ${left} more` : ''}: ${missing}`,
    );
  }
  const data: ExpressRouter = {
    endpoints: found.endpoints,
    isFactory: exported.factory !== undefined,
    isApplication,
    wrapsHandlers: routes.some(({ handlers }) => ts.isCallExpression(sourceOf(builder.checker, handlers.at(-1)!))),
    supertest: isDirect ? undefined : supertestFor(program.options),
  };
  return routesSubject(exported, creationSignature(builder, exported), found, {
    name: EXPRESS_KIND,
    data,
    isServed: !isDirect,
  });
}

export const expressAnalysis: KindAnalysis = {
  name: EXPRESS_KIND,
  recognise(subjects, builder, request) {
    if (!IMPORTS_EXPRESS.test(builder.file.text)) return subjects;
    const shapes = new RequestShapes(builder);
    return withExportedRoutes(subjects, builder, (exported) => subjectOf(shapes, exported, request));
  },
  listRoutes(source, checker, root, match) {
    const reader = new ExpressRoutes(checker);
    const express = installedPackage(root, 'express');
    const tables = reader.routersIn(source).map((router) => ({
      routes: reader.routesOf(router),
      syntax: syntaxIn(root),
      confirms: express && expressMatcher(express),
    }));
    return listTables(tables, match);
  },
};
