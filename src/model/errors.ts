/** The parts of a {@link UserError}, as data. */
export interface Trouble {
  cause: string;
  remedy: string;
  /** For where only one line shows: the cause again, with what matters most in front. */
  headline?: string;
}

/** A failure that the user can mend. Its message gives the cause and the remedy, and is shown without a stack. */
export class UserError extends Error {
  override readonly name = 'UserError';
  readonly trouble: Trouble;

  constructor(cause: string, remedy: string, headline?: string) {
    super(`${cause} ${remedy}`);
    this.trouble = { cause, remedy, headline };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The first line of what was thrown, without a class that says nothing and without a full stop. */
export function gistOf(message: string): string {
  return message
    .trim()
    .split('\n', 1)[0]!
    .replace(/^Error: |\.$/g, '');
}
