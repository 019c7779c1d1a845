/** One thing that a mock does, with its value already printed. `fake` takes a whole function. */
export interface Stubbing {
  does: 'return' | 'resolve' | 'throw' | 'reject' | 'return-this' | 'fake';
  value: string;
  /** Set for a thrown or rejected value that is no object. */
  isLiteral?: boolean;
}

/** Stand-ins for values of which only a part is asserted. */
export interface Matchers {
  any(type: string): string;
  anything(): string;
  containing(object: string): string;
  /** `text` is not yet printed. */
  textContaining(text: string): string;
  textMatching(pattern: string): string;
}

/** How one mock library says things. */
export interface MockDialect {
  matchers: Matchers;
  /** `inTypedPlace` when what it is assigned to gives it a type. */
  newMock(inTypedPlace?: boolean): string;
  /** The mock with its answers: each stubbing serves one call, and the last serves the rest. */
  stub(mock: string, stubbings: readonly Stubbing[]): string;
  /** The mock, cast so that it takes any answer. */
  loosened(mock: string, cast: string): string;
  spyOn(owner: string, member: string): string;
  /** The mock that `spyOn` made earlier. */
  restub(owner: string, member: string): string;
  restoreAll(): string;
  /** The list of argument lists that a mock has recorded. */
  callsOf(mock: string): string;
  /** The type of a mock that takes and returns anything. */
  looseType(): string;
  /** The type of a mock of a function, where a new mock takes no answers until it is given one. */
  exactType?(functionType: string): string;
  /** The type of a double that has these methods of `type`. */
  doubleType(type: string, methods: readonly string[]): string;
  /** The type of a double that passes for the whole of `type`. Absent where the library has none. */
  wholeDoubleType?(type: string): string;
  /** `calls` holds the printed arguments of every call. `isLoose` when no deep comparison can check them. */
  expectCalls(mock: string, calls: readonly string[][], isLoose?: boolean): string[];
  /** Some call had these arguments, or the first where the library cannot say that. */
  expectCalledWith(mock: string, args: readonly string[], isLoose?: boolean): string;
  expectCallCount(mock: string, count: number): string;
}
