import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../model/errors';
import { sampleTests } from '../../project/conventions/existing-tests';
import { CODE_EXTENSION } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { baseOf, lastCommitOf, textAt } from '../../report/git';
import { isSourceIn } from '../bulk/sources';
import { publicGap, totalStrength } from '../check/strength';
import { currentText } from '../edits/files';
import { resultsOf } from '../reports/report-items';
import { testFilesOf, type ProjectTests } from '../run/test-files';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { Gate, type Verdict } from './gate';
import type { VerifyRequest, VerifyResult } from './verify-types';

function existingFolderOf(file: string): string {
  const folder = path.dirname(file);
  return fs.existsSync(folder) ? folder : existingFolderOf(folder);
}

function earlierVersionOf(file: string, { since, against }: VerifyRequest): { name: string; text: string } | undefined {
  if (against !== undefined) return { name: against, text: readTextFile(against).text };
  const folder = existingFolderOf(file);
  const base = since === undefined ? lastCommitOf(folder) : baseOf(folder, since, '--since');
  const text = base && textAt(base, file);
  return text === undefined ? undefined : { name: since ?? 'HEAD', text };
}

function refuseMisuse(groups: ProjectTests[], { since, against }: VerifyRequest): void {
  const all = groups.flatMap(({ project, files }) => files.map((file) => ({ file, root: project.root })));
  for (const { file, root } of all) {
    if (!CODE_EXTENSION.test(file) || (fs.existsSync(file) && isSourceIn(root, file) && !sampleTests([file]).length))
      throw new UserError(`${file} is no test file.`, 'Name the file that holds its tests.');
  }
  if (against === undefined) return;
  if (since !== undefined)
    throw new UserError('The earlier version is named twice, by a commit and by a file.', 'Leave one of them out.');
  if (all.length > 1)
    throw new UserError(`${against} can be the earlier version of only one test file.`, 'Name that one alone.');
  if (!fs.statSync(against, { throwIfNoEntry: false })?.isFile())
    throw new UserError(`The earlier version ${against} is no file.`, 'Check the path.');
}

export async function verifyFiles(workspace: Workspace, request: VerifyRequest, task: Task): Promise<VerifyResult> {
  const { overlays = {} } = request;
  const groups = testFilesOf(request.files, overlays);
  refuseMisuse(groups, request);
  const versions = new Map(groups.flatMap(({ files }) => files).map((file) => [file, earlierVersionOf(file, request)]));
  const verdicts: Verdict[] = [];
  for (const { project, files } of groups) {
    const earlier = files.flatMap((file) => (versions.get(file) ? [[file, versions.get(file)!.text]] : []));
    const gate = new Gate({ workspace, task, project, overlays }, Object.fromEntries(earlier));
    verdicts.push(await gate.judge(Object.fromEntries(files.map((file) => [file, currentText(file, overlays)!]))));
  }
  const measured = verdicts.flatMap(({ sources }) => sources);
  const { score, ...strength } = totalStrength(measured);
  return {
    files: [...versions].map(([file, version]) => ({ file, earlier: version?.name })),
    sources: measured.map(({ file, branches, mutants }) => ({ file, branches, mutants })),
    ...strength,
    score: measured.length > 0 ? score : undefined,
    problems: verdicts.flatMap(({ problems }) => problems),
    warnings: verdicts.flatMap(({ warnings }) => warnings),
    gaps: measured.flatMap(({ gaps }) => gaps).map(publicGap),
    results: resultsOf({ tests: verdicts.flatMap(({ tests }) => tests) }),
    notes: verdicts.flatMap(({ notes }) => notes),
  };
}
