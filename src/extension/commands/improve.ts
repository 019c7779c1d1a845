import path from 'node:path';
import * as vscode from 'vscode';
import type { Strength } from '../../assistant/check/check-types';
import { UserError } from '../../assistant/errors';
import type { Briefing, ImproveResult } from '../../assistant/improve/improve-types';
import { fileOf } from '../documents/files';
import { whileShowing } from '../documents/read-only-text';
import { Snapshot } from '../documents/snapshot';
import { asking, chooseModel, roomOf } from '../language-model';
import { count, execute, notify, withoutLinks } from '../messages';
import { loadProposals } from '../preview/proposals';
import { adviceOfGeneration } from '../recommendations/advice';
import type { Commands, Services } from '../services';
import { writeTests } from './generate';
import { activeScript, explorerFiles } from './targets';

const [SEND, SHOW] = ['Send', 'Show the Request'];

/** Names the files that go, and shows the very text on request. */
async function isAgreed({ files, withheld, message }: Briefing, model: vscode.LanguageModelChat): Promise<boolean> {
  const names = (list: string[]): string => list.map((file) => vscode.workspace.asRelativePath(file)).join('\n');
  const question = `Send ${count(files.length, 'file')} to ${model.name} (${model.vendor})?`;
  const detail = [
    names(files),
    'What the runs of the tests show goes too, in up to three requests. Secrets are hidden.',
    ...(withheld.length > 0 ? [`Not sent:\n${names(withheld)}`] : []),
  ].join('\n\n');
  const choice = await vscode.window.showInformationMessage(question, { modal: true, detail }, SEND, SHOW);
  if (choice !== SHOW) return choice === SEND;
  // A dialog would keep the user from reading.
  const again = withoutLinks(`Send this request to ${model.name}?`);
  return (
    (await whileShowing('Request.md', message, () => vscode.window.showWarningMessage(again, SEND, 'Cancel'))) === SEND
  );
}

function figures({ before, after }: ImproveResult): string {
  const figure = (key: keyof Strength): string => {
    const was = before && before[key].covered !== after![key].covered ? ` (was ${before[key].covered})` : '';
    return `${after![key].covered} of ${after![key].total} ${key}${was}`;
  };
  return `They cover ${figure('branches')} and kill ${figure('mutants')}.`;
}

function describeImprovement(result: ImproveResult, name: string): string {
  const { changes, findings, refused, interruption } = result;
  const unchanged =
    refused.length > 0 ? 'Nothing that the model wrote passed the checks' : 'The model improved nothing';
  return [
    changes.length > 0
      ? `The improved tests of ${name} are in the Preview. ${figures(result)}`
      : `${unchanged}, so ${name} stays as it was.`,
    findings.length > 0 && `Found ${count(findings.length, 'suspected bug')}.`,
    refused.length > 0 && (changes.length > 0 ? 'Some of its changes did not pass, and were left out.' : refused[0]),
    interruption,
  ]
    .filter(Boolean)
    .join(' ');
}

async function showImprovement(services: Services, { tests }: Briefing, result: ImproveResult): Promise<void> {
  const { changes, remarks, findings, refused, interruption } = result;
  const message = describeImprovement(result, path.basename(tests.file));
  for (const line of [message, ...refused]) services.log.info(line);
  if (changes.length > 0) {
    const { Proposal } = await loadProposals();
    await services.preview.show({
      // The gate admitted the file as a whole, so no test of it gets a box.
      proposal: new Proposal(changes, changes),
      repairs: remarks,
      apply: () => writeTests(changes[0]!, undefined, changes[1]),
    });
  }
  notify(
    findings.length > 0 || interruption || (changes.length === 0 && refused.length > 0) ? 'warning' : 'info',
    message,
    {
      ...(findings.length > 0 && { 'Show Details': execute('uta.recommendations.focus') }),
      ...(refused.length > 0 && { 'Show Log': execute('uta.showLog') }),
    },
  );
}

async function improve(services: Services, file: string): Promise<void> {
  const { engine, advice } = services;
  const model = await chooseModel();
  if (!model) return;
  // A model may think for minutes, for which other commands should not wait.
  const job = { title: `Improving the tests of ${path.basename(file)}`, file, long: true, bulk: true };
  const briefing = await engine.work(job, (perform) => perform('brief', { file, room: roomOf(model) }));
  if (!(await isAgreed(briefing, model))) return;

  const snapshot = new Snapshot();
  const result = await engine
    .work({ ...job, askModel: asking(model) }, (perform) => perform('improve', { briefing }))
    .catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(error.trouble.cause, `Nothing was changed. ${error.trouble.remedy}`);
    });
  await snapshot.include(result.findings);
  advice.replace(
    `model ${briefing.source.file}`,
    adviceOfGeneration(result, snapshot).map((each) => ({ ...each, page: 'docs/language-models.md#suspected-bugs' })),
  );
  await showImprovement(services, briefing, result);
}

export function improveCommands(services: Services): Commands {
  return {
    improve: (_clicked: unknown, explorer: unknown) =>
      improve(services, explorerFiles(explorer)?.[0] ?? fileOf(activeScript('a source or its test').document.uri)),
    improveFile: (file: string) => improve(services, file),
  };
}
