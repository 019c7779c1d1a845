/** How shared code must treat a subject of some kind. */
export interface KindTraits {
  /** The kind makes up its instance and members, so the export's declared type and documentation say nothing of them. */
  isNoClass?: boolean;
  /** Its members answer in the kind's own terms, such as HTTP responses, to which no test pattern applies. */
  skipsPatterns?: boolean;
  /** Imports of the project that are asynchronous or named like a service are stubbed. */
  stubsServices?: boolean;
  /** A server stands before it: arguments are the parts of a request, and a crash shows only as an error response. */
  isServed?: boolean;
  /** What can be done to it shows only while it runs. Its driver has `findTests`, and its printer `body`. */
  findsOwnSteps?: boolean;
  /** Though it finds its own steps, `beforeEach` makes the doubles that it is created with. */
  sharesDoubles?: boolean;
  /** Another subject stands for the same export and comes first. Of its own tests, those stay that add a goal or a killed mutant. */
  complements?: { title: string };
  /** The runner's environment that its tests must ask for, as the project's config does not. */
  environment?: string;
}

/** Marks a subject that takes more than `new` and a call to build and reach. */
export interface SubjectKind<Data = unknown> extends KindTraits {
  /** Picks the driver and the printer. */
  name: string;
  /** What the analysis tells them. It crosses processes, so it holds no functions. */
  data: Data;
}

/** What the `describe` block of a subject is called. */
export function suiteTitleOf({ name, kind }: { name: string; kind?: SubjectKind }): string {
  return kind?.complements?.title ?? name;
}

/** The environment that a test file of these subjects must ask for. */
export function environmentOf(subjects: readonly { kind?: SubjectKind }[]): string | undefined {
  return subjects.find(({ kind }) => kind?.environment)?.kind?.environment;
}

/** The analysis, driver or printer that is for a subject's kind, with the data that it takes. */
export function partFor<Part extends { name: string }>(
  parts: readonly Part[],
  kind: SubjectKind | undefined,
): { part: Part; data: unknown } | undefined {
  if (!kind) return undefined;
  const part = parts.find(({ name }) => name === kind.name);
  if (!part) throw new Error(`The kind "${kind.name}" is missing from a list in src/kinds.`);
  return { part, data: kind.data };
}
