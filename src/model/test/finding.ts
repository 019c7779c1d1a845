import type { Location } from '../location';

/** A suspected bug in the code under test. */
export interface Finding extends Location {
  kind:
    'crash' | 'unhandled-rejection' | 'hang' | 'broken-contract' | 'malformed-contract' | 'suspicion' | 'accessibility';
  message: string;
  /** The call that shows it, with its minimal input and stub values, as source text. */
  input?: string;
  stack?: string;
  /** False when it takes input that real callers are unlikely to pass. */
  plausible: boolean;
  /** A whole test file that fails for as long as the bug is there; **Add failing test** merges it into `testFile`. */
  reproduction?: { testFile: string; text: string };
}
