/** How a framework writes paths. */
export interface RouteSyntax {
  /**
   * A regular expression for what is not plain text. Its groups: `open` and `close` around an optional part; a variable's
   * `name` or `quoted` name, its `constraint`, `star` for a wildcard, `maybe` if it is optional, and then its `lead`ing
   * separator; an optional `letter`.
   */
  tokens: string;
}

export interface RouteVariable {
  name: string;
  /** It may span several segments. */
  wildcard: boolean;
  /** The regular expression that it must match. */
  constraint?: string;
}

export type RoutePart = string | RouteVariable;
export type RouteNode = RoutePart | { optional: RouteNode[] };

export const VARIABLE_NAME = '[\\p{ID_Start}$_][\\p{ID_Continue}$]*';
/** A `constraint` in parentheses. */
export const CONSTRAINT_GROUP = '\\((?<constraint>(?:\\\\.|\\([^()]*\\)|[^()])*)\\)';

export const BRACKETS: RouteSyntax = {
  tokens: `(?<open>\\[)|(?<close>\\])|(?<star>\\{\\*\\*\\})|[{](?<name>${VARIABLE_NAME})[}]|:(?<quoted>${VARIABLE_NAME})`,
};

/** Whether a path can only be in the bracket form. `/{id}` alone is an optional word to Express 5. */
export function hasBrackets(path: string): boolean {
  return /\[\/[^\]]+\]|\[[^\]]+\/\]|\{\*\*\}/.test(path);
}

function isPattern(constraint: string): boolean {
  try {
    new RegExp(constraint);
    return true;
  } catch {
    // Express 4 reads a lone star as anything.
    return constraint === '*';
  }
}

/** Splits a path into text, variables and optional parts. What is not understood stays text, so the framework's matcher will not confirm it. */
export function parseRoute(path: string, syntax: RouteSyntax): RouteNode[] {
  const stack: RouteNode[][] = [[]];
  const add = (node: RouteNode): void => {
    const nodes = stack.at(-1)!;
    const last = nodes.at(-1);
    if (typeof node === 'string' && typeof last === 'string') nodes[nodes.length - 1] = last + node;
    else nodes.push(node);
  };
  let unnamed = 0;
  for (const { 0: text, groups } of path.matchAll(new RegExp(`\\\\(?<escaped>.)|${syntax.tokens}|.`, 'gsu'))) {
    const { escaped, open, close, lead, name, quoted, constraint, maybe, star, letter } = groups!;
    if (open) stack.push([]);
    else if (close && stack.length > 1) add({ optional: stack.pop()! });
    else if (letter) add({ optional: [letter] });
    else if (constraint && !isPattern(constraint)) add(text);
    else if (star || name || quoted || constraint) {
      const variable = {
        name: name ?? quoted ?? String(unnamed++),
        wildcard: star !== undefined || /^\.?\*$/.test(constraint ?? ''),
        ...(constraint && !/^\.?\*$/.test(constraint) && { constraint }),
      };
      if (lead && !maybe) add(lead);
      if (maybe) add({ optional: lead ? [lead, variable] : [variable] });
      else add(variable);
    } else add(escaped ?? text);
  }
  return stack.flat();
}

export function variablesOf(nodes: readonly RouteNode[]): RouteVariable[] {
  return nodes.flatMap((node) => {
    if (typeof node === 'string') return [];
    return 'optional' in node ? variablesOf(node.optional) : [node];
  });
}

/** A prefix and a path as one, with one slash between them and none at the end. */
export function joinPaths(...paths: string[]): string {
  const joined = paths
    .map((path) => path.replace(/\/+$/, ''))
    .map((path) => (path === '' || /^[{[(]?\//.test(path) ? path : `/${path}`))
    .join('');
  return joined === '' ? '/' : joined;
}
