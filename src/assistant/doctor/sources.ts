import fs from 'node:fs';
import { messageOf, UserError } from '../../model/errors';
import { NothingToTest } from '../../model/nothing-to-test';
import { importsOf } from '../../project/conventions/imported-files';
import { realPath, relativePath } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { packageOf } from '../../project/load-project';
import type { Project } from '../../project/project';
import { readTsconfig, tsconfigAliases } from '../../project/tsconfig';
import { skipReason, skipReasonOfPlace } from '../bulk/skip-reason';
import { findSources } from '../bulk/sources';
import { generate } from '../generation/generate';
import { gotNoTests } from '../generation/generation-types';
import { LoadFailure } from '../generation/load-failure';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { Check } from './doctor-types';

const LABEL = 'Generation';
/** What goes wrong for a whole project shows with the first few tests. */
const BUDGET_SECONDS = 2;

function sourcesIn({ root }: Project, folder: string): string[] {
  try {
    return findSources({ targets: [folder], cwd: folder })
      .map(({ file }) => file)
      .filter((file) => packageOf(file).folder === root && !skipReasonOfPlace(relativePath(root, file)));
  } catch (error) {
    // A new project has none yet.
    if (error instanceof UserError) return [];
    throw error;
  }
}

/** The smallest source of each sort that asks more of a set-up: with an alias, with JSX, with decorators. Else any. */
function samplesIn(project: Project, folder: string): string[] {
  const { tsconfig } = project;
  const aliases = tsconfig ? tsconfigAliases(tsconfig, readTsconfig(tsconfig)) : [];
  const sources = sourcesIn(project, folder)
    .map((file) => ({ file, text: readTextFile(file).text }))
    .sort((a, b) => a.text.length - b.text.length);
  const smallest = (isOfSort: (text: string, file: string) => boolean): string[] => {
    const found = sources.find(({ file, text }) => isOfSort(text, file) && !skipReason(text, file));
    return found ? [found.file] : [];
  };
  const special = [
    ...smallest((text) => importsOf(text).some((name) => aliases.some(({ prefix }) => name.startsWith(prefix)))),
    ...smallest((text, file) => /\.[jt]sx$/.test(file) && /^export\b/m.test(text)),
    ...smallest((text) => /^\s*@\w+\(/m.test(text)),
  ];
  return special.length > 0 ? [...new Set(special)] : smallest((text) => /\bexports?\b/.test(text));
}

/** A fault of one source's own code is the project's only if that source was asked about. */
async function tryOut(
  workspace: Workspace,
  { root }: Project,
  file: string,
  isNamed: boolean,
  task: Task,
): Promise<Check> {
  const name = relativePath(root, file);
  const problem = (text: string, isOfSetUp: boolean): Check =>
    isNamed || isOfSetUp
      ? { label: LABEL, text: `${name}: ${text}`, ok: false }
      : { label: LABEL, text: `${name}: ${text}`, ok: true, remedy: 'To try another source, name it.' };
  task.progress(`Trying ${name}`);
  try {
    const request = { file, write: false, budgetSeconds: BUDGET_SECONDS };
    const result = await generate(workspace, request, { ...task, progress: () => {} });
    if (gotNoTests(result)) return problem(result.notes.join('\n'), result.dropped > 0);
    return {
      label: LABEL,
      text: `${name} ${result.tests.length > 0 ? 'would get tests' : 'needs no more tests'}`,
      ok: true,
    };
  } catch (error) {
    if (error instanceof NothingToTest) return { label: LABEL, text: `${name} has nothing to test`, ok: true };
    if (!(error instanceof UserError)) throw error;
    return problem(messageOf(error), !(error instanceof LoadFailure) || error.isAboutSetUp);
  }
}

/** Generates for a source, or for a few of a folder's, and writes nothing. */
export async function generationChecks(
  workspace: Workspace,
  project: Project,
  place: string,
  task: Task,
): Promise<Check[]> {
  const isNamed = !fs.statSync(place).isDirectory();
  const checks: Check[] = [];
  for (const file of isNamed ? [realPath(place)] : samplesIn(project, place))
    checks.push(await tryOut(workspace, project, file, isNamed, task));
  return checks;
}
