import type { BulkRequest, FileOutcome } from '../bulk/bulk-types';
import { generateAll } from '../bulk/generate-all';
import { check } from '../check/check';
import { doctor } from '../doctor/doctor';
import { explain } from '../explain/explain';
import { addFailingTest } from '../fix/add-failing-test';
import { fix } from '../fix/fix';
import { testedSet } from '../fix/tested-set';
import { coverLine } from '../generation/cover-line';
import { generate } from '../generation/generate';
import { readAhead } from '../generation/read-ahead';
import { brief, improve } from '../improve/improve';
import type { ModelTask } from '../improve/improve-types';
import { applyContracts } from '../patterns/apply-contracts';
import { answerUses } from '../preview/answer-uses';
import { authors } from '../reports/authors';
import { findUnloaded } from '../run/find-unloaded';
import { run } from '../run/run';
import { saveFlow } from '../run/save-flow';
import { update } from '../update/update';
import type { Workspace } from '../workspace';

export interface EngineTask extends ModelTask {
  /** Told of each source of a folder as it is done. */
  onFile?(outcome: FileOutcome): void;
}

/** All that the editor can ask for. Each takes a workspace, a request and a task; requests and results are JSON. */
export const USE_CASES = {
  generate,
  readAhead,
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
