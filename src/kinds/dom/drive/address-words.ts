const LONGEST_QUERY = 24;
const MOST_NAMES = 2;

/** A short query as it is, and a long one by the names of its parameters. Undefined for an address without one. */
export function queryWords(address: string): string | undefined {
  const [, query] = address.split('?');
  if (query === undefined || query.length <= LONGEST_QUERY) return query;
  const names = query.split('&').map((pair) => pair.split('=')[0]!);
  return names.length > MOST_NAMES
    ? `${names.slice(0, MOST_NAMES).join(', ')} and ${names.length - MOST_NAMES} more`
    : names.join(' and ');
}

export function addressWords(address: string): string {
  const [path, query = ''] = address.split('?');
  return query.length > LONGEST_QUERY ? `${path || 'the page'} with ${queryWords(address)}` : address;
}
