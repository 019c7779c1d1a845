import type { Location } from '../location';

/** One variant of a route. */
export interface RouteListing extends Location {
  /** In upper case. */
  method: string;
  /** The path as declared, with its prefixes. */
  route: string;
  /** The variant, such as `/houses/preview/:id`. */
  path: string;
  /** For each optional segment, whether this variant has it. */
  segments: Record<string, boolean>;
  /** Whether the project's framework matches it too. Absent when there is none to ask, or a helper rewrites the path. */
  confirmed?: boolean;
  /** An earlier route that takes its requests. */
  shadowedBy?: Location & { method: string; route: string };
  /** What `match` gives the route's variables. */
  variables?: Record<string, string>;
}

export interface RoutesResult {
  /** With `match`, the first route of each method that answers it. */
  routes: RouteListing[];
  notes: string[];
}
