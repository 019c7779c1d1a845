/** How a caller follows and cancels a use case. */
export interface Task {
  signal: AbortSignal;
  progress(message: string): void;
}

/** Also aborts, for `reason`, when the time is up. An `AbortSignal.timeout` in its place could be collected as garbage. */
export function limited(signal: AbortSignal, ms: number, reason: Error): AbortSignal {
  // Until its stack is read, an error holds on to the objects of its frames, such as a compiler.
  void reason.stack;
  const limit = new AbortController();
  setTimeout(() => limit.abort(reason), ms).unref();
  return AbortSignal.any([signal, limit.signal]);
}
