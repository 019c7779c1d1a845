import path from 'node:path';
import type { Command } from 'commander';
import { listRoutes } from '../assistant/explain/routes';
import type { RouteListing } from '../assistant/explain/routes-types';
import { colors } from './colors';
import { perform, shown } from './perform';

function detailsOf({ variables, segments, confirmed, shadowedBy: earlier }: RouteListing): string {
  const values = [...Object.entries(variables ?? {}), ...Object.entries(segments)];
  return [
    ...values.map(([name, value]) => `${name}=${JSON.stringify(value)}`),
    ...(confirmed === false ? [colors.red('not matched by the framework')] : []),
    ...(earlier ? [colors.yellow(`shadowed by ${earlier.method} ${earlier.route} at line ${earlier.line}`)] : []),
  ].join('  ');
}

/** Each route on a line, and below it its variants, unless it is its own only one. */
function showRoutes(routes: readonly RouteListing[]): string[] {
  const width = Math.max(...routes.map((each) => each.path.length));
  const keyOf = (each?: RouteListing): string => `${each?.method} ${each?.route} ${each?.file} ${each?.line}`;
  return routes.flatMap((each, index) => {
    const heading = `${each.method} ${each.route}  ${colors.dim(`${shown(each.file)}:${each.line}`)}`;
    if (each.path === each.route) return [`${heading}  ${detailsOf(each)}`.trimEnd()];
    const variant = `  ${each.path.padEnd(width)}  ${detailsOf(each)}`.trimEnd();
    return keyOf(routes[index - 1]) === keyOf(each) ? [variant] : [heading, variant];
  });
}

export function addRoutesCommand(program: Command): void {
  program
    .command('routes')
    .description('list every variant of the routes of a router, an application or a controller')
    .argument('<file>', 'the source file')
    .option('--match <path>', 'show the route that answers this path, and its variables')
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      '\nExamples:\n  uta routes src/houses.router.ts\n  uta routes src/houses.router.ts --match /houses/preview/7',
    )
    .action((file: string, { match, json }: { match?: string; json?: boolean }) =>
      perform(json, async (workspace) => {
        const { routes, notes } = await listRoutes(workspace, { file: path.resolve(file), match });
        const lines = routes.length > 0 || match === undefined ? showRoutes(routes) : [`No route matches ${match}.`];
        return { json: { routes, notes }, text: [...lines, ...notes].join('\n') };
      }),
    );
}
