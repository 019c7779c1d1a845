import { parseProgram } from '../../instrument/parse';
import { UserError } from '../../model/errors';
import type { ScopedSource } from './scope';

/** A source that is half written would pass for one whose members were all removed. */
export function requireSyntax({ sources }: { sources: Pick<ScopedSource, 'file' | 'text'>[] }): void {
  for (const { file, text = '' } of sources) {
    try {
      parseProgram(text, file);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      const [, cause = error.message, line = '1'] = /^(.*?)\.? \((\d+):\d+\)$/.exec(error.message) ?? [];
      throw new UserError(`${file}:${line} has a syntax error: ${cause}.`, 'Correct it and try again.');
    }
  }
}
