export interface ImportedName {
  /** As in a `Reference`: a name, `default` or `*`. */
  exported: string;
  local: string;
  typeOnly: boolean;
  /** Where it starts in the braces of its statement, and where it does after a `type` of its own. */
  at?: [start: number, name: number];
  /** Where it is declared, which differs from where it is imported from when that is a barrel. */
  home?: { file: string; exported: string };
}

export interface ImportStatement {
  specifier: string;
  /** The file that the specifier resolves to. */
  file?: string;
  names: ImportedName[];
  typeOnly: boolean;
  /** Where the word `type` of `import type` starts, and where what follows it does. */
  typeKeyword?: [start: number, end: number];
  /** Where one more name can go, just after the last one in braces. */
  afterLastName?: number;
}

/** What must be known of a test file to add to it. */
export interface TestFileOutline {
  imports: ImportStatement[];
  /** The start of the line after the last import; with none, of the first line that is not a header comment. */
  importsEnd: number;
  /** Every name that the file declares at its top level. */
  declared: string[];
  /** The specifiers that it passes to `vi.mock` or `jest.mock`. */
  mockedModules: string[];
  /** The titles of its suites and tests, each with those of its enclosing suites. */
  titles: string[][];
}

export const EMPTY_OUTLINE: TestFileOutline = {
  imports: [],
  importsEnd: 0,
  declared: [],
  mockedModules: [],
  titles: [],
};
