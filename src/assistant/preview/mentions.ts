import { isWithin, scopeOf, type Placed } from './syntax';

const PATTERN = /^(ObjectProperty|(Object|Array|Assignment)Pattern|RestElement)$/;

function isName({ node, parent }: Placed, name: string): boolean {
  if ((node.type !== 'Identifier' && node.type !== 'JSXIdentifier') || node.name !== name) return false;
  const { key, property, computed } = Object(parent?.node) as Record<string, unknown>;
  return (key !== node && property !== node) || computed === true;
}

/** The block or function for which a name is declared here, if it is. */
function boundIn({ node, parent }: Placed): Placed | undefined {
  if (!parent) return undefined;
  const { id, params, right } = parent.node as { id?: unknown; params?: unknown[]; right?: unknown };
  if (parent.node.type === 'VariableDeclarator') return id === node ? scopeOf(parent) : undefined;
  if (PATTERN.test(parent.node.type)) return right === node ? undefined : boundIn(parent);
  return /Function|Method/.test(parent.node.type) && params?.includes(node) ? parent : undefined;
}

/** Where a name of this scope is mentioned. An inner variable or parameter of the same name hides it. */
export function mentionsOf(name: string, scope: Placed, nodes: readonly Placed[]): Placed[] {
  const all = nodes.filter((each) => isWithin(each, scope) && isName(each, name));
  const hiding = all.flatMap((each) => boundIn(each) ?? []).filter((inner) => inner !== scope);
  return all.filter((each) => !hiding.some((inner) => isWithin(each, inner)));
}
