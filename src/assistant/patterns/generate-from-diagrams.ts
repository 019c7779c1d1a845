import path from 'node:path';
import { UserError } from '../../model/errors';
import type { Diagram } from '../../model/subject/diagram';
import { classNamesOf } from '../../patterns/diagrams/interactions';
import { readDiagrams } from '../../patterns/diagrams/read-diagrams';
import { testFileFor } from '../../project/conventions/test-location';
import { declaringFiles } from '../../project/files/declaring-files';
import { realPath } from '../../project/files/paths';
import { readTextFile, writeTextFile } from '../../project/files/text-file';
import { loadProject, packageOf } from '../../project/load-project';
import type { GenerateRequest, GenerateResult } from '../generation/generation-types';
import { openJob } from '../generation/job';
import { unchangedResult } from '../generation/unchanged-result';
import type { Task } from '../task';
import type { Workspace } from '../workspace';

export { DIAGRAM_EXTENSION } from '../../model/subject/diagram';

/** Each diagram's title for its `describe` block, no two alike. */
function titlesOf(diagrams: readonly Diagram[], file: string): string[] {
  const titles = diagrams.map(({ title }) => title ?? path.parse(file).name);
  return titles.map((title, index) => {
    const earlier = titles.slice(0, index).filter((other) => other === title).length;
    return earlier === 0 ? title : `${title}, diagram ${earlier + 1}`;
  });
}

/** Generates a test for each path through each sequence diagram in a file. */
export async function generateFromDiagrams(
  workspace: Workspace,
  request: GenerateRequest,
  task: Task,
): Promise<GenerateResult> {
  const file = realPath(request.file);
  const { diagrams, problems } = readDiagrams(request.overlays?.[file] ?? readTextFile(file).text);
  const [problem] = problems;
  if (problem)
    throw new UserError(
      `${file}:${problem.line} cannot be read: ${problem.message}`,
      'Correct the diagram and generate again.',
    );
  if (diagrams.length === 0)
    throw new UserError(`${file} holds no sequence diagram.`, 'Start one with "sequenceDiagram" or "@startuml".');

  const participants = diagrams.flatMap((diagram) => diagram.participants).filter(({ isActor }) => !isActor);
  const root = packageOf(file).folder;
  const places = declaringFiles(root, participants.flatMap(classNamesOf), file, request.overlays);
  const [anchor] = [...places.values()].flat();
  if (anchor === undefined) {
    const list = participants.map(({ label, line }) => `${label} (line ${line})`).join(', ');
    throw new UserError(
      `No participant in ${file} matches a class or interface in ${root}: ${list}.`,
      'Name them as the code does.',
    );
  }
  // The test goes where that of a source beside the first participant would.
  const namesake = path.join(path.dirname(anchor), `${path.parse(file).name}.use-case${path.extname(anchor)}`);
  const out = request.out ?? testFileFor(loadProject(anchor, { mocks: request.mocks, standIn: true }), namesake);
  const job = openJob(workspace, { ...request, file: anchor, out }, task);

  task.progress('Reading types');
  const program = await workspace.programFor(job.project, job.overlays);
  const { castOf, DiagramStage } = await import(/* webpackChunkName: "compiler" */ './diagram-stage');
  const stage = new DiagramStage(job, program, castOf(program, root, places), file);
  const { testFile, previousText } = job;
  let result: GenerateResult = { ...unchangedResult(job), source: file };
  for (const [index, title] of titlesOf(diagrams, file).entries())
    result = await stage.add(result, diagrams[index]!, title);
  task.signal.throwIfAborted();
  if (request.write && result.status !== 'unchanged') writeTextFile(testFile, result.text, { expected: previousText });
  return result;
}
