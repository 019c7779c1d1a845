import { variablesOf, type RouteNode, type RoutePart } from './route-pattern';

export const MOST_VARIANTS = 16;

/** One of the paths that a route stands for. */
export interface Variant {
  /** Such as `/houses/preview/:id`. */
  pattern: string;
  parts: RoutePart[];
  /** For each optional segment, whether this variant has it. */
  segments: Record<string, boolean>;
}

export interface RouteMatch {
  variables: Record<string, string>;
  segments: Record<string, boolean>;
}

type Optional = Extract<RouteNode, { optional: unknown }>;

function isOptional(node: RouteNode): node is Optional {
  return typeof node !== 'string' && 'optional' in node;
}

function optionalsOf(nodes: readonly RouteNode[]): Optional[] {
  return nodes.filter(isOptional).flatMap((node) => [node, ...optionalsOf(node.optional)]);
}

function segmentNames(nodes: readonly RouteNode[]): string[] {
  const names = optionalsOf(nodes).map(({ optional }) => {
    const text = optional.filter((node) => typeof node === 'string').join('');
    return /[\p{L}\d][\p{L}\d_-]*/u.exec(text)?.[0] ?? variablesOf(optional)[0]?.name ?? 'segment';
  });
  return names.map((name, index) => (names.indexOf(name) === index ? name : `${name}${index + 1}`));
}

export function countVariants(nodes: readonly RouteNode[]): number {
  return nodes.filter(isOptional).reduce((count, node) => count * (1 + countVariants(node.optional)), 1);
}

function everyChoice(nodes: readonly RouteNode[]): Optional[][] {
  return nodes
    .filter(isOptional)
    .reduce<Optional[][]>(
      (choices, node) => [
        ...choices,
        ...everyChoice(node.optional).flatMap((inner) => choices.map((choice) => [...choice, node, ...inner])),
      ],
      [[]],
    );
}

/** Two segments differ in some bit of their indexes, so each bit and its opposite give every pair all four states. */
function pairwiseChoices(nodes: readonly RouteNode[]): Optional[][] {
  const all = optionalsOf(nodes);
  const bits = Array.from({ length: Math.ceil(Math.log2(all.length)) }, (_, bit) => bit);
  const rows = bits.flatMap((bit) => [0, 1].map((state) => all.filter((_, index) => ((index >> bit) & 1) === state)));
  const withOuter = (row: Optional[]): Optional[] =>
    all.filter((node) => optionalsOf([node]).some((inner) => row.includes(inner)));
  return [[], ...rows, ...rows.map(withOuter), all];
}

function variantOf(nodes: readonly RouteNode[], chosen: readonly Optional[]): Variant {
  const present = new Set<Optional>();
  const flatten = (each: readonly RouteNode[]): RoutePart[] =>
    each.flatMap((node) => {
      if (!isOptional(node)) return [node];
      if (!chosen.includes(node)) return [];
      present.add(node);
      return flatten(node.optional);
    });
  const parts = flatten(nodes);
  const names = segmentNames(nodes);
  const text = parts.map((part) => {
    if (typeof part === 'string') return part;
    return (part.wildcard ? '*' : ':') + part.name;
  });
  return {
    pattern: text.join('') || '/',
    parts,
    segments: Object.fromEntries(optionalsOf(nodes).map((node, index) => [names[index]!, present.has(node)])),
  };
}

/** All of them, or past {@link MOST_VARIANTS} enough for every pair of segments. Of two that no request could tell apart, the first. */
export function variantsOf(nodes: readonly RouteNode[]): Variant[] {
  const choices = countVariants(nodes) > MOST_VARIANTS ? pairwiseChoices(nodes) : everyChoice(nodes);
  const distinct = new Map<string, Variant>();
  for (const variant of choices.map((chosen) => variantOf(nodes, chosen))) {
    const outline = variant.parts
      .map((part) => (typeof part === 'string' ? part : `\0${part.wildcard}${part.constraint}\0`))
      .join('');
    if (!distinct.has(outline)) distinct.set(outline, variant);
  }
  return [...distinct.values()];
}

export function pathOf({ parts }: Variant, valueOf: (name: string) => string): string {
  const texts = parts.map((part) => {
    if (typeof part === 'string') return part;
    const value = valueOf(part.name);
    return (part.wildcard ? value.split('/') : [value]).map(encodeURIComponent).join('/');
  });
  return texts.join('') || '/';
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Matches a request's path, ignoring case and a slash at the end. */
export function matchRoute(nodes: readonly RouteNode[], path: string): RouteMatch | undefined {
  const [optionals, variables] = [optionalsOf(nodes), variablesOf(nodes)];
  const source = (node: RouteNode): string => {
    if (typeof node === 'string') return node.replace(/[^\w/]/g, '\\$&');
    if (isOptional(node)) return `(?<o${optionals.indexOf(node)}>${node.optional.map(source).join('')})?`;
    return `(?<v${variables.indexOf(node)}>${node.constraint ?? (node.wildcard ? '.+' : '[^/]+?')})`;
  };
  const match = new RegExp(`^${nodes.map(source).join('')}/?$`, 'i').exec(path);
  if (!match) return undefined;
  const found = variables.map(({ name }, index) => [name, match.groups![`v${index}`]] as const);
  return {
    variables: Object.fromEntries(found.flatMap(([name, text]) => (text === undefined ? [] : [[name, decoded(text)]]))),
    segments: Object.fromEntries(
      segmentNames(nodes).map((name, index) => [name, match.groups![`o${index}`] !== undefined]),
    ),
  };
}
