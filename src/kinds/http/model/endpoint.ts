import type { KindTraits } from '../../../model/subject/kind';
import type { Step } from '../../../model/test/scenario';
import type { Variant } from './route-variants';

/** `path` picks a variant, and `attached` holds what earlier middleware would have put on the request, such as `user`. */
export type RequestInput = 'path' | 'params' | 'query' | 'headers' | 'body' | 'attached';

/** A route, which scenarios call as if it were the subject's method `member`. */
export interface Endpoint {
  member: string;
  /** Such as `GET /users/:id`. */
  label: string;
  /** In lower case. */
  method: string;
  variants: Variant[];
  /** What each argument of the step is. Empty for a direct call, whose arguments are the handler's own. */
  inputs: RequestInput[];
}

/** The traits of a subject that tests reach through requests. */
export const SERVED: KindTraits = { skipsPatterns: true, isServed: true };

/** The routes of an application or a router that a file exports. */
export interface ExportedRoutes<Route extends Endpoint = Endpoint> {
  endpoints: Route[];
  /** The export is a function that returns it. */
  isFactory: boolean;
}

/** The route that a step calls, if it calls one. */
export function endpointOf<Route extends Endpoint>(endpoints: readonly Route[], step: Step): Route | undefined {
  return step.kind === 'method' ? endpoints.find(({ member }) => member === step.member) : undefined;
}
