import fs from 'node:fs';
import { UserError } from '../../model/errors';
import { contractFiles } from '../../project/conventions/contract-suites';
import { sourceFilesIn } from '../../project/files/declaring-files';
import { realPath } from '../../project/files/paths';
import { writeTextFile } from '../../project/files/text-file';
import { loadProject } from '../../project/load-project';
import type { Finding, GenerateResult } from '../generation/generation-types';
import { circumstancesOf, openJob } from '../generation/job';
import { unchangedResult } from '../generation/unchanged-result';
import type { Task } from '../task';
import type { Workspace } from '../workspace';

export interface ApplyContractsRequest {
  /** A file of reusable contracts, or any other file or folder of a package for all of its contracts. */
  target: string;
  overlays?: Record<string, string>;
  /** False returns the texts and leaves the disk alone. */
  write: boolean;
}

export interface ApplyContractsResult {
  /** One for each source file with a class that is under a contract. */
  files: GenerateResult[];
  /** The `@uta.contract` tags that name no type. */
  malformed: Finding[];
}

/** Adds each reusable contract to the tests of every class that implements or extends its type. */
export async function applyContracts(
  workspace: Workspace,
  { target, overlays = {}, write }: ApplyContractsRequest,
  task: Task,
): Promise<ApplyContractsResult> {
  if (!fs.existsSync(target)) throw new UserError(`${target} does not exist.`, 'Check the path.');
  const project = loadProject(target);
  const all = contractFiles(project);
  const suiteFiles = all.includes(realPath(target)) ? [realPath(target)] : all;
  const sources = sourceFilesIn(project.root).filter(
    (file) => !all.includes(file) && /\bclass\b/.test(overlays[file] ?? fs.readFileSync(file, 'utf8')),
  );
  task.progress('Looking for implementations');
  const program = await workspace.programFor(project, overlays);
  const { ANALYSES, analyze, ContractSuites, withSuitesIn } = await import(
    /* webpackChunkName: "compiler" */ './reusable-contracts'
  );
  const suites = new ContractSuites(program, project.root, suiteFiles, suiteFiles.length > 0 ? sources : []);
  if (suites.isEmpty && suites.malformed.length === 0)
    throw new UserError(
      `There is no reusable contract in ${project.root}.`,
      'Export a function with the tag "@uta.contract TypeName" from a file named *.contract.ts.',
    );
  const files: GenerateResult[] = [];
  for (const source of sources.filter((file) => suites.concern(file))) {
    const job = openJob(workspace, { file: source, overlays, write }, task);
    const { testFile, previousText } = job;
    // The drafts that were checked must not stand in for a test file when the next source is analysed.
    const fresh = await workspace.programFor(project, overlays);
    const file = analyze(fresh, job.project, source, circumstancesOf(job), ANALYSES);
    const result = await withSuitesIn(suiteFiles, job, fresh, file, [...file.subjects.keys()], unchangedResult(job));
    task.signal.throwIfAborted();
    if (write && result.status !== 'unchanged') writeTextFile(testFile, result.text, { expected: previousText });
    files.push(result);
  }
  return { files, malformed: suites.malformed };
}
