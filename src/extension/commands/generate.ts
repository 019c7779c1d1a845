import path from 'node:path';
import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import { UserError } from '../../assistant/errors';
import {
  gotNoTests,
  INJECTIONS,
  type Finding,
  type GenerateRequest,
  type GenerateResult,
  type Location,
} from '../../assistant/generation/generation-types';
import { EditConflict } from '../documents/apply-changes';
import { fileOf } from '../documents/files';
import { Snapshot } from '../documents/snapshot';
import { writeChanges } from '../documents/write-changes';
import type { Perform } from '../engine';
import { availableModels } from '../language-model';
import { execute, notify, type Buttons } from '../messages';
import { previewsAlways, propose } from '../preview/proposals';
import { adviceOfGeneration } from '../recommendations/advice';
import type { Commands, Services } from '../services';
import { generateSelection } from './generate-all';
import { describeGeneration } from './generation-message';
import { installButton } from './install-button';
import { runTests } from './run';
import { activeScript, explorerFiles } from './targets';

type Subject = Pick<GenerateRequest, 'file' | 'offset' | 'skeleton' | 'injection' | 'from'>;

/** Puts new tests into their file and shows them. If the user's own edits are in the way, both texts survive. */
export async function writeTests(change: FileChange, firstTitle?: string, fixture?: FileChange): Promise<void> {
  try {
    await writeChanges(fixture ? [change, fixture] : [change], firstTitle);
  } catch (error) {
    if (!(error instanceof EditConflict)) throw error;
    const language = /\.[cm]?tsx?$/.test(change.file) ? 'typescript' : 'javascript';
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content: change.text }));
    throw new UserError(
      `${path.basename(change.file)} changed where the new tests belong, and was left as you have it.`,
      'The generated text is in the untitled editor.',
    );
  }
}

async function showResult({ log }: Services, result: GenerateResult, buttons: Buttons): Promise<void> {
  const { status, testFile, tests, notes, findings } = result;
  if (status !== 'unchanged') await writeTests({ ...result, file: testFile }, tests[0]?.at(-1), result.fixture);
  const message = describeGeneration(result);
  for (const line of [message, ...notes]) log.info(line);
  const leavesSome = gotNoTests(result) || result.account?.some(({ outcome }) => outcome === 'untested');
  notify(findings.length > 0 || leavesSome ? 'warning' : 'info', message, {
    ...installButton(result.installCommand, result.source),
    ...buttons,
  });
}

async function previewResult(
  services: Services,
  perform: Perform,
  result: GenerateResult,
  buttons: Buttons,
): Promise<void> {
  const { testFile: file, previousText, text, fixture } = result;
  const proposal = await propose(perform, [{ file, previousText, text }, ...(fixture ? [fixture] : [])]);
  await services.preview.show({
    proposal,
    apply: async ({ changes: [change], kept }) => {
      if (!change) return;
      // The figures are those of all the tests together.
      const fewer = { text: change.text, tests: kept.map((test) => test.path), measures: undefined };
      await showResult(services, { ...result, ...(kept.length < proposal.tests.length && fewer) }, buttons);
    },
  });
}

function runButton({ testFile, status, previousText, installCommand }: GenerateResult): Buttons {
  const exists = status !== 'unchanged' || previousText !== undefined;
  return exists && !installCommand
    ? { 'Run Isolated': execute('uta.runIsolated', { file: testFile, titles: [] }) }
    : {};
}

function improveButton({ source, installCommand }: GenerateResult): Buttons {
  return installCommand ? {} : { 'Improve with a Language Model': execute('uta.improveFile', source) };
}

export function generate(services: Services, subject: Subject, previews = previewsAlways(subject.file)): Promise<void> {
  const { file, skeleton } = subject;
  const title = `Generating ${skeleton ? 'a skeleton' : 'tests'} for ${path.basename(file)}`;
  return services.engine.work({ title, file, long: true }, async (perform) => {
    const snapshot = new Snapshot();
    // A provider may be slow to list its models, and the result never waits for it.
    let hasModel = false;
    if (!skeleton) void availableModels().then((models) => (hasModel = models.length > 0));
    const result = await perform('generate', { ...subject, write: false });
    if (skeleton) {
      await showResult(services, result, {});
      if (!result.installCommand)
        await runTests(services, perform, { file: result.testFile, titles: [] }, { isolate: true });
      return;
    }
    // The figures of one call say nothing about the file.
    if (subject.from?.call) result.measures = undefined;
    const advice = adviceOfGeneration(result, snapshot);
    await snapshot.include(advice.map(({ location }) => location));
    if (!subject.from?.call) services.advice.replace(file, advice);
    const details: Buttons = advice.length > 0 ? { 'Show Details': execute('uta.recommendations.focus') } : {};
    const buttons = { ...runButton(result), ...details, ...(hasModel ? improveButton(result) : {}) };
    if (previews && result.status !== 'unchanged') await previewResult(services, perform, result, buttons);
    else await showResult(services, result, buttons);
  });
}

function coverLine(services: Services, file: string, line: number): Promise<void> {
  const title = `Covering line ${line} of ${path.basename(file)}`;
  return services.engine.work({ title, file, long: true }, async (perform) => {
    const result = await perform('coverLine', { file, line });
    // The figures of a search for one line say nothing about the file.
    await showResult(services, { ...result, measures: undefined }, runButton(result));
    if (result.status === 'unchanged') return;
    services.advice.remove(
      ({ location, snapshot, actions }) =>
        location.file === file &&
        actions[0]?.command === 'uta.coverPlace' &&
        snapshot.place(location)?.range.start.line === line - 1,
    );
  });
}

function addFailingTest(services: Services, finding: Finding): Promise<void> {
  return services.engine.work({ title: 'Adding a failing test', file: finding.file }, async (perform) => {
    const change = await perform('addFailingTest', { finding });
    await writeTests(change);
    if (change.text === change.previousText) notify('info', `${path.basename(change.file)} already has this test.`);
  });
}

function subjectOf(chosenFiles: string[] | undefined): Subject {
  if (chosenFiles) return { file: chosenFiles[0]! };
  const { document, selection } = activeScript('the file to test');
  return { file: fileOf(document.uri), offset: document.offsetAt(selection.active) };
}

export function generateCommands(services: Services): Commands {
  const command = (skeleton: boolean) => async (_clicked: unknown, explorer: unknown) => {
    const files = explorerFiles(explorer);
    if (files && files.length > 1) return generateSelection(services, files, skeleton);
    return generate(services, { ...subjectOf(files), skeleton });
  };
  return {
    generate: command(false),
    generateSkeleton: command(true),
    generateWithPreview: (_clicked: unknown, explorer: unknown) =>
      generate(services, subjectOf(explorerFiles(explorer)), true),
    generateAt: (file: string, offset: number) => generate(services, { file, offset }),
    generateWithInjection: async (_clicked: unknown, explorer: unknown) => {
      const subject = subjectOf(explorerFiles(explorer));
      const mode = await vscode.window.showQuickPick(INJECTIONS, { title: 'How should the doubles get in?' });
      if (mode) await generate(services, { ...subject, injection: mode.label });
    },
    addFailingTest: (finding: Finding) => addFailingTest(services, finding),
    // The menu on a line number names its line; the editor's own menu means the cursor.
    coverLine: (gutter?: { uri?: vscode.Uri; lineNumber?: number }) => {
      if (gutter?.uri && gutter.lineNumber) return coverLine(services, fileOf(gutter.uri), gutter.lineNumber);
      const { document, selection } = activeScript('a source file');
      return coverLine(services, fileOf(document.uri), selection.active.line + 1);
    },
    coverPlace: (snapshot: Snapshot, location: Location) =>
      coverLine(services, location.file, (snapshot.place(location)?.range.start.line ?? location.line - 1) + 1),
  };
}
