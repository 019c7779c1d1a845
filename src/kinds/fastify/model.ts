import type { Reference } from '../../model/test/reference';
import type { Endpoint } from '../http/model/endpoint';

/** An exported Fastify application or plugin, or a function that returns an application. Its data is a {@link FastifyExport}. */
export const FASTIFY_KIND = 'fastify';

export const FASTIFY: Reference = { module: 'fastify', exported: 'default', name: 'Fastify', path: [] };

export interface FastifyEndpoint extends Endpoint {
  /** The declared path, with its prefixes. */
  path: string;
}

export interface FastifyExport {
  form: 'application' | 'factory' | 'plugin';
  endpoints: FastifyEndpoint[];
}
