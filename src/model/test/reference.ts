/** Something that a test can name: an export or a global, and a path of properties from it. */
export interface Reference {
  /** An absolute file or a package specifier. Absent for a global. */
  module?: string;
  /** The export's name; `default`, `*` for the module's namespace, or `=` for `module.exports` itself. */
  exported?: string;
  /** The name to give it in a test. */
  name: string;
  path: string[];
  /** An export that is only declared, so that its module does not have it when it runs. */
  unwritten?: true;
  /** A function that its holder's type does not show. A test takes it out once, under this name. */
  boundAs?: string;
  /** A function that the source gave to a stand-in while it loaded: which argument of which call it was. */
  given?: { registry: string; call: number; argument: number };
}

/** A type as source text, with the names in it that need an import. */
export type TypeText = (string | Reference)[];

export function globalReference(name: string, ...path: string[]): Reference {
  return { name, path };
}

export function exportOf(module: string, name: string): Reference {
  return { module, exported: name, name, path: [] };
}

export function memberOf(reference: Reference, member: string): Reference {
  return { ...reference, path: [...reference.path, member] };
}

export function lastName(reference: Reference): string {
  return reference.path.at(-1) ?? reference.name;
}

export function dottedName(reference: Reference): string {
  return [reference.name, ...reference.path].join('.');
}
