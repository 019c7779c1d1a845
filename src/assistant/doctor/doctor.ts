import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../model/errors';
import { firstExisting, realPath, relativePath, SOURCE_EXTENSION } from '../../project/files/paths';
import { fileFor, loadProject } from '../../project/load-project';
import { isMonorepo, nearestPackage } from '../../project/packages';
import type { Project } from '../../project/project';
import { runnerTitle } from '../../project/runner/detect-runner';
import { codeFilesIn } from '../bulk/sources';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { Check, DoctorRequest, DoctorResult, Wall } from './doctor-types';
import { findings } from './findings';
import { generationChecks } from './sources';
import { runTrial } from './trial';
import { checkOf, wallsOf } from './walls';

function failure(label: string, error: unknown): Check {
  if (!(error instanceof UserError)) throw error;
  return { label, text: error.message, ok: false };
}

/** The packages with sources in a workspace's root. None for any other place, or where the root has sources too. */
function membersOf(place: string): string[] {
  const root = nearestPackage(realPath(place));
  if (root?.folder !== realPath(place) || !isMonorepo(root) || firstExisting(place, ['src', 'lib'])) return [];
  const files = codeFilesIn(root.folder).filter(
    (file) => !/[\\/](dist|fixtures|[\w-]*e2e)[\\/]/.test(file.slice(root.folder.length)),
  );
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  return [...new Set(folders.map((folder) => nearestPackage(folder)!.folder))]
    .filter((it) => it !== root.folder)
    .sort();
}

function workspaceCheck(root: string, members: string[]): Check {
  const names = members.map((folder) => relativePath(realPath(root), folder));
  const others = names.length > 1 ? `. To check another, name it: uta doctor ${names[1]}` : '';
  const count = `${names.length} package${names.length === 1 ? '' : 's'}`;
  return { label: 'Workspace', text: `${count}; what follows is about ${names[0]}${others}`, ok: true };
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
    const named = fs.statSync(file).isDirectory() || SOURCE_EXTENSION.test(file) ? file : path.dirname(file);
    const members = membersOf(named);
    const place = members[0] ?? named;
    if (members.length > 0) checks.push(workspaceCheck(named, members));
    const project = loadProject(place);
    const source = fileFor(place);
    checks.push(...(await findings(project, source)));
    const tried = await trial(workspace, project, source, task);
    if (tried.ok) walls.push(...(await wallsOf(workspace, project, source, task)));
    checks.push(tried, ...walls.map(checkOf));
    if (tried.ok) checks.push(...(await generationChecks(workspace, project, place, task)));
  } catch (error) {
    checks.push(failure('Project', error));
  }
  return { checks, walls };
}
