import type { Strength } from '../check/check-types';
import type { FileChange } from '../edits/files';
import { UserError } from '../errors';
import type { Finding } from '../generation/generation-types';
import type { Task } from '../task';
import type { Remark } from '../update/update-types';

export interface Message {
  role: 'user' | 'assistant';
  text: string;
}

/** A language model. It gives its whole answer, or throws a `UserError` that says why there is none. */
export type AskModel = (messages: Message[], signal: AbortSignal) => Promise<string>;

export function noModel(): UserError {
  return new UserError(
    'No language model is available.',
    'Sign in to one, such as GitHub Copilot, or install an extension that provides one.',
  );
}

export interface ModelTask extends Task {
  askModel?: AskModel;
}

/** In characters. Whoever reads a stream may stop past this, since a longer answer is refused. */
export const LONGEST_ANSWER = 200_000;

export interface BriefRequest {
  /** The absolute path of a source, or of its test file. */
  file: string;
  /** How many characters the model takes in one request. */
  room: number;
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
}

/** The first request to a model, ready for the user to see. Nothing has been sent. */
export interface Briefing {
  /** The very text that goes. */
  message: string;
  /** The files whose text it has. */
  files: string[];
  /** The files that the source imports and that stay here, since git ignores them or they do not fit. */
  withheld: string[];
  room: number;
  source: { file: string; text: string };
  /** The tests to improve: the file as it is, a draft where there is none, or else an empty text. */
  tests: FileChange;
  /** A new module that the draft imports. */
  fixture?: FileChange;
}

export interface ImproveRequest {
  briefing: Briefing;
  overlays?: Record<string, string>;
}

export interface ImproveResult {
  /** The test file as it passed the gate, and then what it needs. Empty when nothing did. Nothing has been written. */
  changes: FileChange[];
  /** What became of each test that changed. */
  remarks: Remark[];
  /** Where the model expected another result than the code gives. */
  findings: Finding[];
  /** Why each part of the model's answer that is not in `changes` was left out. */
  refused: string[];
  /** Why the model stopped answering, if it did. */
  interruption?: string;
  rounds: number;
  before?: Strength;
  after?: Strength;
}
