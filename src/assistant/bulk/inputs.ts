import fs from 'node:fs';
import path from 'node:path';
import { lockFilesOf, manifestPlaces } from '../../project/packages';
import type { Project } from '../../project/project';
import { LoadFailure } from '../generation/load-failure';
import type { Workspace } from '../workspace';
import type { PlannedFile } from './plan';

function configsOf({ root, tsconfig, runner }: Project): string[] {
  return [path.join(root, 'package.json'), tsconfig, runner.configFile].filter((config) => config !== undefined);
}

async function importsOf(workspace: Workspace, { file, project }: PlannedFile, depth: number): Promise<string[]> {
  const { importedFiles } = await import(/* webpackChunkName: "compiler" */ '../../analysis/compiler/imported-files');
  return importedFiles(await workspace.programFor(project), file, depth);
}

/** The files, beside the source, whose change is a reason to generate again. */
export async function inputsOfTests(workspace: Workspace, planned: PlannedFile): Promise<string[]> {
  return [...(await importsOf(workspace, planned, 1)), ...configsOf(planned.project), planned.testFile];
}

/** The files whose change could mend a failure. Undefined when its cause may lie elsewhere, as in the environment. */
export async function inputsOfFailure(
  workspace: Workspace,
  planned: PlannedFile,
  error: unknown,
): Promise<string[] | undefined> {
  if (!(error instanceof LoadFailure)) return undefined;
  const { missingPackage, isAboutSyntax } = error;
  const { file, project } = planned;
  const places = missingPackage === undefined ? [] : manifestPlaces(path.dirname(file), missingPackage);
  // A package that is there, but not built, is mended by files that cannot be listed.
  const isAbsent = places.length > 0 && !places.some((place) => fs.existsSync(place));
  if (!isAbsent && !isAboutSyntax) return undefined;
  const imported = await importsOf(workspace, planned, Infinity);
  return [...imported, ...configsOf(project), ...lockFilesOf(project.root), ...places];
}
