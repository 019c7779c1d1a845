import { sampleOf } from '../../../analysis/samples/pattern-sample';
import type { Location } from '../../../model/location';
import type { RouteListing, RoutesResult } from '../../../model/subject/route-listing';
import { normalPath } from '../../../project/files/paths';
import { variablesOf, type RouteSyntax } from '../model/route-pattern';
import {
  countVariants,
  matchRoute,
  MOST_VARIANTS,
  pathOf,
  type RouteMatch,
  type Variant,
} from '../model/route-variants';
import { nodesOf, shownPath, variantsOfPath, type DeclaredRoute, type RoutePath } from './declared-route';

/** Routes that compete for the same requests, in the order in which they are tried. */
export interface RouteTable {
  routes: DeclaredRoute[];
  syntax: RouteSyntax;
  /** Asks the installed framework whether a route takes a path. */
  confirms?: (route: string, path: string) => boolean;
}

/** Two sets of values for a path's variables. They differ, so only a route that takes anything in a place takes both. */
const PROBES = [
  { plain: '7', wildcard: '7' },
  { plain: 'x-probe', wildcard: 'x/y/probe' },
];

/** One path of one route. */
interface Entry {
  declared: Location & { method: string; route: string };
  path: RoutePath;
}

function probesOf(variant: Variant): string[] {
  const variables = variablesOf(variant.parts);
  return PROBES.map(({ plain, wildcard }) =>
    pathOf(variant, (name) => {
      const { constraint, wildcard: isWildcard } = variables.find((each) => each.name === name)!;
      if (constraint) return sampleOf(new RegExp(constraint));
      return isWildcard ? wildcard : plain;
    }),
  );
}

class RouteListings {
  private readonly notes: string[] = [];
  private readonly entries: Entry[];

  constructor(private readonly table: RouteTable) {
    this.entries = table.routes.flatMap(({ method, paths, node }) => {
      const source = node.getSourceFile();
      const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
      const place = { file: normalPath(source.fileName), line: line + 1, column: character + 1 };
      if (paths.length === 0)
        this.notes.push(`The path of the route at ${place.file}:${place.line} is known only at run time.`);
      return paths.map((path) => ({
        declared: { method: method.toUpperCase(), route: shownPath(path), ...place },
        path,
      }));
    });
  }

  all(): RoutesResult {
    const routes = this.entries.flatMap(({ declared, path }, index) => {
      const variants = variantsOfPath(path, this.table.syntax);
      const count = countVariants(nodesOf(path, this.table.syntax));
      if (count > MOST_VARIANTS)
        this.notes.push(
          `${declared.route} has ${count} variants; the ${variants.length} listed cover every pair of optional segments.`,
        );
      return variants.map((variant): RouteListing => {
        const probes = probesOf(variant);
        const shadow = this.entries
          .slice(0, index)
          .find(
            (earlier) =>
              ['ALL', declared.method].includes(earlier.declared.method) &&
              probes.every((probe) => this.match(earlier.path, probe)),
          );
        const { pattern, segments } = variant;
        return {
          ...declared,
          path: pattern,
          segments,
          confirmed: this.confirms(path, probes[0]!),
          shadowedBy: shadow?.declared,
        };
      });
    });
    return { routes, notes: this.notes };
  }

  matching(wanted: string): RoutesResult {
    const methods = new Set<string>();
    const routes = this.entries.flatMap(({ declared, path }): RouteListing[] => {
      const match = this.match(path, wanted);
      if (!match || methods.has(declared.method) || methods.has('ALL')) return [];
      methods.add(declared.method);
      return [{ ...declared, path: wanted, ...match, confirmed: this.confirms(path, wanted) }];
    });
    return { routes, notes: this.notes };
  }

  private confirms({ text, brackets, expression }: RoutePath, path: string): boolean | undefined {
    return brackets || expression ? undefined : this.table.confirms?.(text, path);
  }

  private match(route: RoutePath, path: string): RouteMatch | undefined {
    const nodes = nodesOf(route, this.table.syntax);
    if (!route.expression) return this.confirms(route, path) === false ? undefined : matchRoute(nodes, path);
    const cut = route.text === '/' ? 1 : route.text.split('/').length;
    const parts = path.split('/');
    const prefix = matchRoute(nodes, parts.slice(0, cut).join('/'));
    const found = route.expression.exec(`/${parts.slice(cut).join('/')}`);
    if (!prefix || !found) return undefined;
    return {
      ...prefix,
      variables: { ...prefix.variables, ...(found.groups ?? Object.fromEntries(found.slice(1).entries())) },
    };
  }
}

/** Every variant in each table that has routes, or with `match` the routes that answer that path. */
export function listTables(tables: readonly RouteTable[], match: string | undefined): RoutesResult[] {
  return tables
    .filter(({ routes }) => routes.length > 0)
    .map((table) => new RouteListings(table))
    .map((listings) => (match === undefined ? listings.all() : listings.matching(match)));
}
