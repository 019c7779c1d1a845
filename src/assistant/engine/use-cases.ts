import { addFailingTest } from '../add-failing-test';
import { applyContracts } from '../apply-contracts';
import { authors } from '../authors';
import type { BulkRequest, FileOutcome } from '../bulk-types';
import { check } from '../check';
import { coverLine } from '../cover-line';
import { doctor } from '../doctor';
import { explain } from '../explain';
import { findUnloaded } from '../find-unloaded';
import { fix } from '../fix';
import { generate } from '../generate';
import { generateAll } from '../generate-all';
import { brief, improve } from '../improve/improve';
import type { ModelTask } from '../improve/improve-types';
import { answerUses } from '../preview/answer-uses';
import { run } from '../run';
import { saveFlow } from '../save-flow';
import { testedSet } from '../tested-set';
import { update } from '../update';
import type { Workspace } from '../workspace';

export interface EngineTask extends ModelTask {
  /** Told of each source of a folder as it is done. */
  onFile?(outcome: FileOutcome): void;
}

/** All that the editor can ask for. Each takes a workspace, a request and a task; requests and results are JSON. */
export const USE_CASES = {
  generate,
  generateAll: (workspace, request: BulkRequest, task) => generateAll(workspace, request, task, task.onFile),
  update,
  check,
  brief,
  improve,
  applyContracts,
  saveFlow,
  authors,
  coverLine,
  addFailingTest,
  run,
  fix,
  explain,
  doctor,
  testedSet,
  answerUses,
  findUnloaded,
} satisfies Record<string, UseCase>;

type UseCase = (workspace: Workspace, request: never, task: EngineTask) => Promise<unknown>;
