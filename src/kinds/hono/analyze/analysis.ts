import type { ts } from 'ts-morph';
import type { KindAnalysis } from '../../../analysis/kind-analysis';
import type { Subject } from '../../../model/subject/subject';
import { Endpoints } from '../../http/analyze/endpoints';
import {
  creationSignature,
  routesSubject,
  withExportedRoutes,
  type OwnExport,
} from '../../http/analyze/exported-routes';
import { handlerFunctions, withoutHandlers } from '../../http/analyze/handlers';
import { RequestInputs } from '../../http/analyze/request-inputs';
import { RequestShapes } from '../../http/analyze/request-shapes';
import { listTables } from '../../http/analyze/route-listing';
import type { ExportedRoutes } from '../../http/model/endpoint';
import { HONO_KIND } from '../model';
import { addContextReads } from './context-reads';
import { HONO_SYNTAX, HonoRoutes } from './routes';

const IMPORTS_HONO = /['"]hono(\/\w+)?['"]/;

/** Adds the functions behind the subject's routes to `served`. */
function subjectOf(shapes: RequestShapes, exported: OwnExport, served: ts.Node[]): Subject | undefined {
  const { builder } = shapes;
  const reader = new HonoRoutes(builder.checker);
  const app = reader.appOf(exported.declaration);
  if (!app) return undefined;
  const found = new Endpoints(builder, HONO_SYNTAX);
  // An application from another file is tested with that file.
  for (const route of reader.routesOf(app.origin).filter(({ node }) => node.getSourceFile() === builder.file)) {
    const inputs = new RequestInputs(shapes);
    const handlers = handlerFunctions(builder, route.handlers);
    if (route.paths.length > 0) served.push(...handlers);
    for (const { parameters } of handlers) addContextReads(shapes, inputs, parameters[0]!.name);
    found.add(route, route.range, inputs, {});
  }
  if (found.endpoints.length === 0) return undefined;
  const data: ExportedRoutes = { endpoints: found.endpoints, isFactory: exported.factory !== undefined };
  return routesSubject(exported, creationSignature(builder, exported), found, { name: HONO_KIND, data });
}

export const honoAnalysis: KindAnalysis = {
  name: HONO_KIND,
  recognise(subjects, builder) {
    if (!IMPORTS_HONO.test(builder.file.text)) return subjects;
    const shapes = new RequestShapes(builder);
    const served: ts.Node[] = [];
    const all = withExportedRoutes(subjects, builder, (exported) => subjectOf(shapes, exported, served));
    return withoutHandlers(all, builder.file, served);
  },
  listRoutes(source, checker, _root, match) {
    const reader = new HonoRoutes(checker);
    return listTables(
      reader.appsIn(source).map((app) => ({ routes: reader.routesOf(app), syntax: HONO_SYNTAX })),
      match,
    );
  },
};
