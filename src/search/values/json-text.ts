function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isJson(text: string): boolean {
  return parsed(text) !== undefined;
}

/** The object that a text spells in JSON, if it spells one. */
export function objectInJson(text: string): object | undefined {
  return text.startsWith('{') ? (parsed(text) as object | undefined) : undefined;
}

/** For each key of a JSON object, the text without it. */
export function jsonWithoutOneKey(text: string): string[] {
  const entries = Object.entries(objectInJson(text) ?? {});
  return entries.map((_, index) => JSON.stringify(Object.fromEntries(entries.toSpliced(index, 1))));
}
