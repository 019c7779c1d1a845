import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../model/errors';
import { runnerTitle } from '../project/detect-runner';
import { fileFor, loadProject } from '../project/load-project';
import { CODE_EXTENSION } from '../project/paths';
import type { Project } from '../project/project';
import { findings } from './doctor-findings';
import { runTrial } from './doctor-trial';
import type { Check, DoctorRequest, DoctorResult, Wall } from './doctor-types';
import { checkOf, wallsOf } from './doctor-walls';
import type { Task } from './task';
import type { Workspace } from './workspace';

function failure(label: string, error: unknown): Check {
  if (!(error instanceof UserError)) throw error;
  return { label, text: error.message, ok: false };
}

/** Runs an empty test where a real one would go, without writing it. */
async function trial(workspace: Workspace, project: Project, source: string, task: Task): Promise<Check> {
  const [label, title] = ['Trial run', runnerTitle(project.runner.name)];
  task.progress(`Starting ${title}`);
  const remedy = `Check the config and the set-up files of ${title}: the project's own test command should fail likewise.`;
  try {
    const problem = await runTrial(workspace, project, source, task);
    if (problem === undefined) return { label, text: `${title} ran an empty test`, ok: true };
    return { label, text: `An empty test does not run: ${problem}`, ok: false, remedy };
  } catch (error) {
    return failure(label, error);
  }
}

/** Says what was detected in the project that owns a file, and what keeps the assistant from working there. */
export async function doctor(workspace: Workspace, { file }: DoctorRequest, task: Task): Promise<DoctorResult> {
  if (!fs.existsSync(file)) throw new UserError(`${file} does not exist.`, 'Name a file or folder of the project.');
  const checks: Check[] = [{ label: 'Node', text: `${process.version} at ${process.execPath}`, ok: true }];
  const walls: Wall[] = [];
  try {
    const place = fs.statSync(file).isDirectory() || CODE_EXTENSION.test(file) ? file : path.dirname(file);
    const project = loadProject(place);
    const source = fileFor(place);
    checks.push(...(await findings(project, source)));
    const tried = await trial(workspace, project, source, task);
    if (tried.ok) walls.push(...(await wallsOf(workspace, project, source, task)));
    checks.push(tried, ...walls.map(checkOf));
  } catch (error) {
    checks.push(failure('Project', error));
  }
  return { checks, walls };
}
