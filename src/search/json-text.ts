/** The object that a text spells in JSON, if it spells one. */
export function objectInJson(text: string): object | undefined {
  try {
    return text.startsWith('{') ? (JSON.parse(text) as object) : undefined;
  } catch {
    return undefined;
  }
}

/** For each key of a JSON object, the text without it. */
export function jsonWithoutOneKey(text: string): string[] {
  const entries = Object.entries(objectInJson(text) ?? {});
  return entries.map((_, index) => JSON.stringify(Object.fromEntries(entries.toSpliced(index, 1))));
}
