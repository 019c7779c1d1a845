import type { Reference } from '../../../model/test/reference';
import type { Endpoint, ExportedRoutes } from '../../http/model/endpoint';

/** An exported Express router or application, or a function that returns one. Its data is an {@link ExpressRouter}. */
export const EXPRESS_KIND = 'express';

export const EXPRESS: Reference = { module: 'express', exported: '=', name: 'express', path: [] };

export interface ExpressEndpoint extends Endpoint {
  /** The path as Express keeps it, when the source shows that. */
  registered?: string | string[] | RegExp;
}

export interface ExpressRouter extends ExportedRoutes<ExpressEndpoint> {
  isApplication: boolean;
  /** A handler may be in a wrapper that returns before its work is done. */
  wrapsHandlers: boolean;
  /** The function that starts a request. Without it, tests call the handlers with doubles of the request and the response. */
  supertest: Reference | undefined;
}
