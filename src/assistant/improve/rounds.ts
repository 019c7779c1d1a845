import path from 'node:path';
import { UserError } from '../../model/errors';
import { loadProject } from '../../project/load-project';
import { currentText } from '../edits/files';
import type { Workspace } from '../workspace';
import { Examiner } from './admission';
import { testFileIn } from './answer';
import {
  noModel,
  type Briefing,
  type ImproveRequest,
  type ImproveResult,
  type Message,
  type ModelTask,
} from './improve-types';
import { Improvement } from './improvement';
import { Outbound } from './outbound';

const MOST_ROUNDS = 3;

function requireUnchanged({ source, tests }: Briefing, overlays: Record<string, string>): void {
  const versions = [source, { file: tests.file, text: tests.previousText }];
  const changed = versions.find(({ file, text }) => currentText(file, overlays) !== text);
  if (changed)
    throw new UserError(
      `${path.basename(changed.file)} has changed since the request was made ready.`,
      'Run the command again.',
    );
}

/** A later request holds only the latest answer, and as much of the feedback as fits. */
function followUp({ message, room }: Briefing, answer: string, feedback: string): Message[] {
  const left = room - message.length - answer.length;
  if (left < feedback.indexOf('\n\n'))
    throw new UserError("The model's answer is too long to be sent back to it.", 'Choose a model that takes more.');
  return [
    { role: 'assistant', text: answer },
    { role: 'user', text: feedback.slice(0, left) },
  ];
}

export async function improveTests(
  workspace: Workspace,
  request: ImproveRequest,
  task: ModelTask,
): Promise<ImproveResult> {
  const { briefing } = request;
  const { source, tests, fixture } = briefing;
  const { askModel } = task;
  if (!askModel) throw noModel();
  requireUnchanged(briefing, request.overlays ?? {});
  const overlays = { ...request.overlays, ...(fixture && { [fixture.file]: fixture.text }) };
  const setting = { workspace, task, project: loadProject(source.file), overlays };
  const outbound = new Outbound(setting.project, workspace.secrets);
  for (const file of [...briefing.files, ...briefing.withheld])
    if (file !== tests.file) outbound.noteKeysIn(currentText(file, overlays) ?? '');
  const examiner = new Examiner(setting, source.file, tests.file, tests.text);

  let improvement: Improvement | undefined;
  let last: [answer: string, feedback: string] | undefined;
  let [rounds, interruption] = [0, undefined as string | undefined];
  while (rounds < MOST_ROUNDS) {
    task.progress(`Asking the model, round ${++rounds} of at most ${MOST_ROUNDS}`);
    let answer: string, proposed: string | undefined;
    try {
      answer = await askModel(
        [{ role: 'user', text: briefing.message }, ...(last ? followUp(briefing, ...last) : [])],
        task.signal,
      );
      proposed = testFileIn(answer);
    } catch (error) {
      task.signal.throwIfAborted();
      if (!(error instanceof UserError) || !improvement) throw error;
      interruption = error.trouble.cause;
      break;
    }
    if (proposed === undefined) break;
    improvement ??= new Improvement(setting, briefing, examiner, await examiner.judge(tests.text), outbound);
    const feedback = await improvement.take(proposed);
    if (feedback === undefined || answer === last?.[0]) break;
    last = [answer, feedback];
  }
  const nothing = { changes: [], remarks: [], findings: [], refused: [] };
  return { ...(improvement?.result() ?? nothing), rounds, interruption };
}
