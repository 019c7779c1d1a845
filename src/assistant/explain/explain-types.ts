import type { Treatment } from '../../model/boundary/decision';

export interface ExplainRequest {
  file: string;
  /** Unsaved texts, by file. */
  overlays?: Record<string, string>;
}

/** Something that a source works with, and what generated tests do about it. */
export interface ExplainedCollaborator {
  name: string;
  decision: Treatment;
  /** A clause without a subject, such as "reaches a database". */
  reason: string;
  /** What to put in `uta.config.json` for another decision. */
  setting?: string;
  /** An absolute file or a package specifier. */
  module?: string;
  /** Of one that is handed in, when it has a type. */
  type?: string;
  /** Of the first of its ranges. Absent when the file does not name it. */
  line?: number;
  /** Where the file names it, as offsets: its uses or its parameter first, then its import. */
  ranges: [start: number, end: number][];
}

export interface ExplainResult {
  collaborators: ExplainedCollaborator[];
  /** Read while the source loads. A test gives each an invented value, or unsets it. */
  pinnedVariables: { name: string; isSet: boolean }[];
  notes: string[];
}
