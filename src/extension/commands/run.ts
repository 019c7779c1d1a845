import path from 'node:path';
import * as vscode from 'vscode';
import { gistOf, UserError } from '../../assistant/errors';
import { visitFlow, type Location, type RunResult } from '../../assistant/run/run-types';
import { isSelected } from '../../assistant/run/test-selection';
import { fileOf } from '../documents/files';
import { Snapshot } from '../documents/snapshot';
import { writtenTests } from '../documents/written-tests';
import type { Perform } from '../engine';
import { showTrouble } from '../errors/show-error';
import type { FlowRow } from '../flow/call-row';
import { filesOf, isWithin, type FinishedRun, type RunMode, type TestSelection } from '../flow/runs';
import { adviceOfRecommendation, type Advice } from '../recommendations/advice';
import type { Commands, Services } from '../services';
import { activeScript, explorerFiles } from './targets';

function locationsIn({ tests, errors, recommendations }: RunResult): (Location | undefined)[] {
  const locations = [...tests, ...errors, ...tests.flatMap((test) => test.errors)].map(({ location }) => location);
  for (const { flow } of tests) visitFlow(flow, (node) => locations.push(node.site, node.declaration));
  return [...locations, ...recommendations, ...recommendations.map(({ related }) => related)];
}

function recordAdvice({ advice }: Services, run: FinishedRun): void {
  const files = filesOf(run);
  // Gaps in coverage lie in the source, so they go with the run as a whole.
  const originOf = ({ file }: Location): string => (files.includes(file) ? file : files.at(-1)!);
  const hasRun = (test: string[]): boolean =>
    isSelected(test, run.titles) || run.tests.some(({ titles }) => isWithin(test, titles));
  const isStillTrue = ({ test, kind }: Advice): boolean =>
    kind === 'uncovered-code' ? !run.coverage && run.titles.length > 0 : !!test && !hasRun(test);
  for (const file of files) {
    const fresh = run.recommendations.filter((recommendation) => originOf(recommendation) === file);
    const converted = fresh.map((recommendation) => adviceOfRecommendation(recommendation, file, run.snapshot));
    advice.replace(file, converted, isStillTrue);
  }
}

/** Runs tests as one step of a job, and puts the outcome into our own views without opening any. */
export async function recordRun(
  services: Services,
  perform: Perform,
  { file, titles }: TestSelection,
  mode: RunMode,
  track?: Location[],
): Promise<FinishedRun> {
  const snapshot = new Snapshot();
  const result = await perform('run', { files: [file], test: titles.length > 0 ? titles : undefined, ...mode, track });
  await snapshot.include(locationsIn(result));
  const run = { ...result, file, titles, mode, snapshot };
  services.variables.show(undefined);
  services.runs.record(run);
  recordAdvice(services, run);
  for (const { message, stack } of run.errors) services.log.error(stack ?? message);
  const [error] = run.errors;
  if (error)
    showTrouble(
      {
        cause: `${gistOf(error.message)}.`,
        remedy: `It happened outside any test of ${path.basename(error.file ?? file)}.`,
      },
      error.location,
    );
  return run;
}

/** Runs tests as one step of a job, and shows the outcome in every view. */
export async function runTests(
  services: Services,
  perform: Perform,
  selection: TestSelection,
  mode: RunMode,
  track?: Location[],
): Promise<FinishedRun> {
  void services.flow.tree.reveal();
  const run = await recordRun(services, perform, selection, mode, track);
  await services.testing.show(run);
  if (!run.coverage) void services.flow.reveal(run.file, run.titles);
  return run;
}

async function selectionAt(document: vscode.TextDocument, offset: number): Promise<TestSelection> {
  const around = (await writtenTests(document))?.findLast(({ start, end }) => start <= offset && offset <= end);
  return { file: fileOf(document.uri), titles: around?.titles ?? [] };
}

function selectionAtCursor(): Promise<TestSelection> {
  const { document, selection } = activeScript('a test file');
  return selectionAt(document, document.offsetAt(selection.active));
}

/** An item of any extension's tree is known by its place. */
async function selectionOfItem({ uri, range, label }: vscode.TestItem): Promise<TestSelection> {
  if (!uri) throw new UserError(`${label} belongs to no file.`, 'Choose a file or a test.');
  if (!range) return { file: fileOf(uri), titles: [] };
  const document = await vscode.workspace.openTextDocument(uri);
  const { line } = range.start;
  return selectionAt(
    document,
    document.offsetAt(new vscode.Position(line, document.lineAt(line).firstNonWhitespaceCharacterIndex)),
  );
}

/** A run is asked for by a CodeLens, a row of the flow tree, the Explorer, the Test Explorer, or at the cursor. */
type RunSource = TestSelection | FlowRow | vscode.Uri | vscode.TestItem | undefined;

async function selectionsOf(source: RunSource, explorer: unknown): Promise<TestSelection[]> {
  if (source && 'titles' in source) return [source];
  if (source && 'canResolveChildren' in source) return [await selectionOfItem(source)];
  if (source && 'data' in source && source.data) {
    return [{ file: source.data.file, titles: source.data.test?.titles ?? [] }];
  }
  return explorerFiles(explorer)?.map((file) => ({ file, titles: [] })) ?? [await selectionAtCursor()];
}

export function runCommands(services: Services): Commands {
  const run = (selection: TestSelection, mode: RunMode): Promise<unknown> => {
    const title = `Running ${selection.titles.at(-1) ?? path.basename(selection.file)}`;
    return services.engine.work({ title, file: selection.file }, (perform) =>
      runTests(services, perform, selection, mode),
    );
  };
  const command = (mode: RunMode) => async (source: RunSource, explorer: unknown) => {
    for (const selection of await selectionsOf(source, explorer)) await run(selection, mode);
  };
  return {
    run: command({ isolate: false }),
    runIsolated: command({ isolate: true }),
    runWithCoverage: command({ isolate: false, coverage: true }),
    // A test that ran isolated stays isolated when its row's button runs it again.
    runRow: (row: FlowRow) => {
      const isolate = row.data?.mode?.isolate ?? services.runs.testsIn(row.data!.file).some(({ mode }) => mode.isolate);
      return command({ isolate })(row, undefined);
    },
    runAgain: () => {
      const { last } = services.runs;
      if (!last) throw new UserError('No test has run yet.', 'Choose Run with the Assistant in a test file.');
      return run(last, last.mode);
    },
  };
}
