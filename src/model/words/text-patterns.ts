export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** `*` stands for any run of characters. */
export function matchesWildcards(wildcards: string, text: string): boolean {
  return new RegExp(`^${wildcards.split('*').map(escapeRegExp).join('.*')}$`).test(text);
}

/** The two parts of a regular expression as it is written in code. */
export function partsOfRegExp(literal: string): { source: string; flags: string } {
  const end = literal.lastIndexOf('/');
  return { source: literal.slice(1, end), flags: literal.slice(end + 1) };
}
