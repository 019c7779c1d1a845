import { messageOf, UserError } from '../../model/errors';
import { offersAtCursor, offersForCall } from '../../model/trace/offers';
import { visitFlow } from '../../model/trace/trace';
import { realPath } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import type { FileChange } from '../edits/files';
import { PendingFiles, saveChanges } from '../edits/pending-files';
import { run } from '../run/run';
import type { RunResult } from '../run/run-types';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { fix } from './fix';
import type { FixName, FixOffer } from './fix-types';

export interface FixFileRequest {
  file: string;
  fix: FixName;
  /** Only in tests whose title contains this. */
  title?: string;
  /** On the calls with this label in the flow, in place of where the fix is recommended. */
  call?: string;
  /** At this line, for a fix that needs a cursor. */
  line?: number;
  isolate: boolean;
  write: boolean;
}

export interface FixFileResult {
  files: FileChange[];
  applied: string[];
  /** The reasons why the fix was not applied where it was offered. */
  withheld: string[];
  /** The last run, which saw every applied fix. */
  outcome: RunResult;
}

/** One fix can uncover the next, as when a test gets past its first mock. */
const MOST_ROUNDS = 20;

function offersIn({ tests, recommendations }: RunResult, { fix: name, call }: FixFileRequest): FixOffer[] {
  const offers = call === undefined ? recommendations.flatMap((advice) => advice.offers) : [];
  for (const test of tests) {
    visitFlow(test.flow, (node, stack) => {
      // A command sent to a mock is what a test verifies; a query shows in the result.
      const isWanted = call === undefined ? name === 'verify-call' && node.discarded : node.label === call;
      if (isWanted) offers.push(...offersForCall(test, node, stack));
    });
  }
  return offers.filter((offer) => offer.fix === name);
}

function offersOnLine(text: string, { fix: name, line }: FixFileRequest): FixOffer[] {
  const lines = text.split('\n');
  const own = lines[line! - 1] ?? '';
  const column = Math.max(name === 'instantiate' ? own.search(/\b(null|undefined)\b|\{\}/) : -1, own.search(/\S/));
  const offset = lines.slice(0, line! - 1).reduce((sum, each) => sum + each.length + 1, 0) + column;
  const offers = offersAtCursor(text, offset).filter((offer) => offer.fix === name);
  if (offers.length > 0) return offers;
  throw new UserError(
    `"${name}" is not offered on line ${line}.`,
    'Name the line of the test, the stub or the placeholder.',
  );
}

function doesNotLoad(file: string, { errors }: RunResult, remedy = 'Correct it and try again.'): UserError {
  return new UserError(`${file} does not load: ${errors[0]?.message}`, remedy);
}

/**
 * Applies one fix wherever a run offers it in a test file. A test that goes outside may pass when it is not isolated, so
 * if its mocks leave it failing, the work is done again with that test `spared`.
 */
export async function fixFile(
  workspace: Workspace,
  request: FixFileRequest,
  task: Task,
  spared: string[] = [],
): Promise<FixFileResult> {
  const file = realPath(request.file);
  const { text } = readTextFile(file);
  const pending = new PendingFiles();
  const [applied, withheld, tried] = [[] as string[], new Set<string>(), new Set<string>()];
  const runNow = (): Promise<RunResult> =>
    run(workspace, { files: [file], title: request.title, isolate: request.isolate, overlays: pending.overlays }, task);
  const identityOf = ({ target: { test, call, line, name, kind } }: FixOffer): string =>
    JSON.stringify([test, call?.label, call?.site, call?.kind, line?.text, name, kind]);

  const cutOff = new Set<string>();
  let outcome = await runNow();
  if (outcome.tests.length === 0 && offersIn(outcome, request).length === 0) throw doesNotLoad(file, outcome);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = applied.length;
    for (const offer of request.line === undefined ? offersIn(outcome, request) : offersOnLine(text, request)) {
      const title = offer.target.test?.join(' › ') ?? '';
      if (tried.has(identityOf(offer)) || spared.includes(title)) continue;
      tried.add(identityOf(offer));
      try {
        const result = await fix(workspace, { file, ...offer, overlays: pending.overlays }, task);
        pending.add(result.files);
        if (result.files.length > 0) applied.push(result.summary);
        if (result.files.length > 0 && offer.fix === 'mock-it' && offer.target.call?.kind === 'real') cutOff.add(title);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        withheld.add(messageOf(error));
      }
    }
    if (applied.length === before) break;
    outcome = await runNow();
  }
  const failing = outcome.tests.flatMap(({ status, titles }) => (status === 'failed' ? titles.join(' › ') : []));
  const spoiled = request.call === undefined ? failing.filter((title) => cutOff.has(title)) : [];
  if (spoiled.length > 0) return fixFile(workspace, request, task, [...spared, ...spoiled]);
  for (const title of spared)
    withheld.add(
      `"${title}" was left as it is, because no mocks were found with which it passes. Name a call with --call to get a guess.`,
    );
  if (request.fix === 'accept-new-value')
    for (const { change, line, message } of outcome.recommendations)
      if (change?.leftBecause) withheld.add(`Line ${line}: ${message}`);
  task.signal.throwIfAborted();
  if (outcome.tests.length === 0) throw doesNotLoad(file, outcome, [...withheld][0]);
  if (request.write) saveChanges(pending.files);
  return { files: pending.files, applied, withheld: [...withheld], outcome };
}
