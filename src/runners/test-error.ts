import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import type { Location } from '../model/location';
import { MATCH_HELPER } from '../model/words/vocabulary';
import { normalPath } from '../project/files/paths';
import type { RunOutcome, TestError } from './runner';

export interface RawError {
  name?: string;
  message?: string;
  stack?: string;
  expected?: unknown;
  actual?: unknown;
}

const FRAME = /^(\s*at (?:async |.*? \()??)((?:file:|\/|[a-z]:[\\/]).*):(\d+):(\d+)(?=\)?$)/gim;

/** Neither a dependency's file nor one of ours, which all share this folder. */
export function isProjectFile(file: string): boolean {
  return !/[\\/]node_modules[\\/]/.test(file) && !file.startsWith(normalPath(__dirname) + path.sep);
}

function placeOf(file: string, line: string, column: string): Location {
  return {
    file: normalPath(file.startsWith('file:') ? fileURLToPath(file) : file),
    line: Number(line),
    column: Number(column),
  };
}

/** Without those inside our matching helper, whose call is the assertion. */
export function framesOf(stack = ''): Location[] {
  return [...stack.matchAll(FRAME)]
    .filter(([, start]) => !start!.endsWith(` ${MATCH_HELPER} (`))
    .map(([, , file, line, column]) => placeOf(file!, line!, column!));
}

/** The same stack, with each of its places moved. */
export function mapStack(stack: string, move: (place: Location) => Location): string {
  return stack.replace(FRAME, (_, start: string, ...[file, line, column]: string[]) => {
    const place = move(placeOf(file!, line!, column!));
    return `${start}${place.file}:${place.line}:${place.column}`;
  });
}

/** The error is placed at its frame in the test file, or else at its first one in the project. */
export function toTestError(error: RawError, testFile?: string, frames: Location[] = framesOf(error.stack)): TestError {
  const own = frames
    .map(({ file, line, column }) => ({ file: normalPath(file), line, column }))
    .filter(({ file }) => isProjectFile(file));
  const message = stripVTControlCharacters(String(error.message ?? error.name ?? 'Unknown error'));
  const named = error.name && !/^(Assertion)?Error$/.test(error.name) && !message.startsWith(error.name);
  const { expected, actual } = error;
  return {
    message: named ? `${error.name}: ${message}` : message,
    stack: error.stack && stripVTControlCharacters(error.stack),
    ...(typeof expected === 'string' && typeof actual === 'string' && expected !== actual && { expected, actual }),
    location: own.find(({ file }) => file === testFile) ?? own[0],
  };
}

/** What to report when the process that ran the tests is gone without an answer. */
export function deathError(cause: string, errorOutput: string): TestError {
  const output = stripVTControlCharacters(errorOutput).trim();
  const detail = /FATAL ERROR.*/.exec(output)?.[0] ?? output.split('\n').slice(-20).join('\n');
  return { message: `The process that ran the tests ended unexpectedly (${cause}).\n${detail}`.trim() };
}

/** Whether a run's process died, in the words of `deathError` or of Vitest's pools. */
export function lostItsProcess({ errors }: Pick<RunOutcome, 'errors'>): boolean {
  return errors.some(({ message }) => /ran the tests ended unexpectedly|Worker exited|Channel closed/.test(message));
}

/** A process may be killed from outside, so one death is not held against a run. */
export async function retriedIfLost<Outcome extends Pick<RunOutcome, 'errors'>>(
  run: () => Promise<Outcome>,
): Promise<Outcome> {
  const outcome = await run();
  return lostItsProcess(outcome) ? run() : outcome;
}
