import { UserError } from '../../model/errors';
import { ALLOW_VARIABLE } from '../../model/exchange/search';
import type { Project } from '../../project/project';
import { permissionWallFor, whyNoPermissionWall } from '../../runners/permission-wall';
import { builtFile } from '../built-file';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { Check, Wall } from './doctor-types';
import { runTrial } from './trial';

const LABELS: Record<Wall['name'], string> = { guard: 'Guard', addons: 'Addons', 'permission-model': 'Second wall' };
const GIVEN_UP = "the project's set-up does not load under it";

/** As text, since the project may have no types for `process`. */
const NEEDS_THE_MODEL = `if (!Function('return process.permission')()) throw new Error("${GIVEN_UP}");`;

function guardWall({ settings: { allow } }: Project): Wall {
  const sqlite = process.allowedNodeEnvironmentFlags.has('--experimental-sqlite') ? ' node:sqlite,' : '';
  const except = allow.length > 0 ? `, except ${allow.join(', ')}` : '';
  const text = `blocks changes to files, open ones too,${sqlite} WASI, the network and processes${except}`;
  return { name: 'guard', stands: true, text };
}

/** Runs a test as generation does, to see whether the model holds there. */
async function permissionProblem(
  workspace: Workspace,
  project: Project,
  source: string,
  task: Task,
): Promise<string | undefined> {
  task.progress("Trying Node's permission model");
  try {
    const problem = await runTrial(workspace, project, source, task, {
      body: NEEDS_THE_MODEL,
      wall: permissionWallFor(project),
      preloads: [builtFile('verify')],
      env: { [ALLOW_VARIABLE]: JSON.stringify(project.settings.allow) },
    });
    return problem === undefined || problem === GIVEN_UP ? problem : `an empty test fails when isolated: ${problem}`;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error.message;
  }
}

/** The walls around invented input, for this Node and the project's runner. */
export async function wallsOf(workspace: Workspace, project: Project, source: string, task: Task): Promise<Wall[]> {
  const problem = whyNoPermissionWall(project) ?? (await permissionProblem(workspace, project, source, task));
  const model =
    problem === undefined
      ? "Node's permission model denies the file writes that get past the guard, but not those of addons or node:sqlite"
      : `Node's permission model does not stand, because ${problem}`;
  return [
    guardWall(project),
    {
      name: 'addons',
      stands: true,
      text: 'may load; calls into them are blocked, unless allowed or known to be harmless',
    },
    { name: 'permission-model', stands: problem === undefined, text: model },
  ];
}

/** A wall that does not stand is no failure: generation works without it. */
export function checkOf({ name, stands, text }: Wall): Check {
  return { label: LABELS[name], text, ok: true, ...(!stands && { remedy: 'Generation relies on the guard alone.' }) };
}
