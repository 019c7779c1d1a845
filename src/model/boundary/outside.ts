/** An attempt by code under test to reach beyond its process. */
export interface OutsideAccess {
  kind: 'network' | 'file-read' | 'file-write' | 'process' | 'exit' | 'native';
  /** The function of Node that was called, such as `fs.writeFileSync`, or the package whose addon was. */
  api: string;
  /** The address, path or command, or the addon's function. */
  target: string;
  blocked: boolean;
}

/**
 * Under this key, the real global object holds the function that makes the standing guard give way to the next.
 * Code that has kept one of its functions, as a timer of an ended test may have, stays guarded.
 */
export const RETIRE_GUARD = Symbol.for('uta.guard.retire');

/** Under this key, a runner may put a function that says whether the code that runs now is to be guarded. */
export const IS_GUARDED = Symbol.for('uta.guard.applies');

/** Whether a test may not depend on it. A read that ends later, in real time, would make the test's result a race. */
export function spoilsTest({ blocked, kind, api }: OutsideAccess): boolean {
  return blocked || (kind === 'file-read' && !api.endsWith('Sync'));
}
