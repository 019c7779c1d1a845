const OF_CONSOLE = ['debug', 'dir', 'error', 'info', 'log', 'table', 'trace', 'warn'];
/** Enough for a stack to differ from machine to machine, as it will in the test. Runners ask for a hundred. */
const STACK_FRAMES = 6;

/** Drops what the code prints and shortens its stacks, which nobody reads and which cost most of some searches. Returns the undoing. */
export function quieten(): () => void {
  const write = (...args: unknown[]): boolean => {
    const done = args.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
  const changes: [owner: object, key: string, value: unknown][] = [
    ...OF_CONSOLE.map((method): [object, string, unknown] => [console, method, (): void => {}]),
    [process.stdout, 'write', write],
    [process.stderr, 'write', write],
    [Error, 'stackTraceLimit', STACK_FRAMES],
    // The runner would map the stack of each error to the source, and no test asserts a stack.
    [Error, 'prepareStackTrace', undefined],
  ];
  const originals = changes.map(([owner, key]) => Reflect.get(owner, key) as unknown);
  for (const change of changes) Reflect.set(...change);
  return () => changes.forEach(([owner, key], index) => Reflect.set(owner, key, originals[index]));
}
