import { addFailingTest } from '../add-failing-test';
import { applyContracts } from '../apply-contracts';
import { authors } from '../authors';
import { check } from '../check';
import { coverLine } from '../cover-line';
import { doctor } from '../doctor';
import { explain } from '../explain';
import { fix } from '../fix';
import { generate } from '../generate';
import { generateAll } from '../generate-all';
import { run } from '../run';
import { saveFlow } from '../save-flow';
import type { Task } from '../task';
import { testedSet } from '../tested-set';
import { update } from '../update';
import type { Workspace } from '../workspace';

/** All that the editor can ask for. Each takes a workspace, a request and a task; requests and results are JSON. */
export const USE_CASES = {
  generate,
  generateAll,
  update,
  check,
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
} satisfies Record<string, UseCase>;

type UseCase = (workspace: Workspace, request: never, task: Task) => Promise<unknown>;
