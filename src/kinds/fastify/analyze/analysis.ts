import { ts } from 'ts-morph';
import type { KindAnalysis } from '../../../analysis/kind-analysis';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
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
import { handlerFunctions, withoutHandlers } from '../../http/analyze/handlers';
import { RequestInputs } from '../../http/analyze/request-inputs';
import { RequestShapes } from '../../http/analyze/request-shapes';
import { RequestUse } from '../../http/analyze/request-use';
import { CONSTRAINT_GROUP, type RouteSyntax } from '../../http/model/route-pattern';
import { FASTIFY_KIND, type FastifyEndpoint, type FastifyExport } from '../model';
import { FastifyRoutes } from './routes';
import { addSchemas } from './schemas';

const MENTIONS_FASTIFY = /fastify/i;

const FASTIFY_SYNTAX: RouteSyntax = {
  tokens: `(?<lead>/(?=:\\w+\\?$))?:(?<name>\\w+)(?:${CONSTRAINT_GROUP})?(?<maybe>\\?)?|(?<star>\\*)`,
};

/** What Fastify puts on a request itself. In a plugin, anything else comes from the application that registers it. */
const REQUEST_MEMBERS =
  /^(\w+Validat\w+|id|ips?|is404|log|method|originalUrl|port|protocol|raw|routeOptions|server|signal|socket|url|validat\w+)$/;
const ANY_MEMBER = /./;

/** A test gives a plugin its options, if it uses them. */
function pluginSignature(builder: ShapeBuilder, exported: OwnExport, plugin: ts.FunctionLikeDeclaration): Signature {
  const options = plugin.parameters[1];
  const isUsed = options !== undefined && new RequestUse(builder.checker).holdersOf(options.name).length > 0;
  const { parameters, returns } = creationSignature(builder, { ...exported, factory: isUsed ? plugin : undefined });
  // Fastify's default type for options has no members, whatever the plugin reads from them.
  const isDeclared = isUsed && builder.checker.getTypeAtLocation(options).getProperties().length > 0;
  const taken = parameters.slice(1, 2).map((each) => (isDeclared ? each : { ...each, shape: COMMON.unknown }));
  return { parameters: taken, returns };
}

/** Adds the functions behind the subject's routes to `served`. */
function subjectOf(shapes: RequestShapes, exported: OwnExport, served: ts.Node[]): Subject | undefined {
  const { builder } = shapes;
  const reader = new FastifyRoutes(builder.checker);
  const made = reader.instanceOf(exported.declaration);
  const application = made && !ts.isParameter(made) ? made : undefined;
  const plugin = application ? undefined : reader.pluginOf(exported.declaration);
  const instance = application ?? plugin?.parameters[0];
  if (!instance) return undefined;
  const found = new Endpoints<Pick<FastifyEndpoint, 'path'>>(builder, FASTIFY_SYNTAX);
  // A plugin from another file is tested with that file.
  for (const route of reader.routesOf(instance).filter(({ node }) => node.getSourceFile() === builder.file)) {
    const inputs = new RequestInputs(shapes);
    addSchemas(shapes, inputs, route.schema);
    const handlers = handlerFunctions(builder, route.handlers);
    if (route.paths.length > 0) served.push(...handlers);
    for (const { parameters } of handlers) inputs.addUsesOf(parameters[0]!.name, plugin ? REQUEST_MEMBERS : ANY_MEMBER);
    found.add(route, route.range, inputs, { path: route.paths[0]?.text ?? '' });
  }
  if (found.endpoints.length === 0) return undefined;
  const applicationForm = exported.factory ? 'factory' : 'application';
  const data: FastifyExport = { form: plugin ? 'plugin' : applicationForm, endpoints: found.endpoints };
  const signature = plugin ? pluginSignature(builder, exported, plugin) : creationSignature(builder, exported);
  return routesSubject(exported, signature, found, { name: FASTIFY_KIND, data });
}

export const fastifyAnalysis: KindAnalysis = {
  name: FASTIFY_KIND,
  recognise(subjects, builder, { project }) {
    if (!MENTIONS_FASTIFY.test(builder.file.text) || !installedPackage(project.root, 'fastify')) return subjects;
    const shapes = new RequestShapes(builder);
    const served: ts.Node[] = [];
    const all = withExportedRoutes(subjects, builder, (exported) => subjectOf(shapes, exported, served));
    return withoutHandlers(all, builder.file, served);
  },
};
