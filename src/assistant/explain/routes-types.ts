export type { RouteListing, RoutesResult } from '../../model/subject/route-listing';

export interface RoutesRequest {
  file: string;
  /** A request's path, to find the routes that answer it. */
  match?: string;
}
