import * as vscode from 'vscode';
import { applyEdits, type FileChange } from '../../assistant/edits/files';
import { UserError } from '../../assistant/errors';
import {
  callTarget,
  FIX_TITLES,
  matchesMockable,
  offer,
  offersForCall,
  patternOf,
  type FixName,
  type FixOffer,
  type FixResult,
  type FixTarget,
} from '../../assistant/fix/fix-types';
import type { WrittenTest } from '../../assistant/outline/find-tests';
import { visitFlow, type Location } from '../../assistant/run/run-types';
import { canBe, isSelected, writtenTestOf } from '../../assistant/run/test-selection';
import { applyChanges, type AppliedChange } from '../documents/apply-changes';
import { fileOf, SCRIPTS, showAt, uriOf } from '../documents/files';
import { Snapshot } from '../documents/snapshot';
import { writtenTests } from '../documents/written-tests';
import type { FlowRow } from '../flow/call-row';
import type { RanCall, RanTest } from '../flow/runs';
import { notify, withoutLinks } from '../messages';
import type { AdviceRow } from '../recommendations/recommendations-view';
import type { Commands, Services } from '../services';
import { runTests } from './run';

const SUMMARY_MS = 8000;

/** The test file stays unsaved, like after any quick fix. What else was changed is saved, since the test needs it. */
async function settle(testFile: string, applied: AppliedChange[]): Promise<void> {
  for (const { document, maySave, firstLine } of applied) {
    const place = new vscode.Position(firstLine, 0);
    if (fileOf(document.uri) === testFile) {
      if (vscode.window.activeTextEditor?.document !== document) await showAt(document, place);
      continue;
    }
    if (maySave) await document.save();
    // A custom stub is there to be filled in.
    if (vscode.languages.match(SCRIPTS, document)) {
      await showAt(document, place, { viewColumn: vscode.ViewColumn.Beside, preview: false, preserveFocus: true });
    }
  }
}

/** Its offsets are in the text that the fix made, which the user may have typed around. */
async function select({ file, start, end }: NonNullable<FixResult['selection']>, changes: FileChange[]): Promise<void> {
  const { text } = changes.find((change) => change.file === file)!;
  const snapshot = new Snapshot();
  snapshot.assume([{ file, text }]);
  const document = await vscode.workspace.openTextDocument(uriOf(file));
  const [from, to] = [start, end].map((offset) => {
    const lines = text.slice(0, offset).split('\n');
    return snapshot.place({ file, line: lines.length, column: lines.at(-1)!.length + 1 })?.range.start;
  });
  if (from && to) await showAt(document, from, { selection: new vscode.Range(from, to) });
}

/** A row of a table stands for the whole table, since its rows share their code. */
function selectionAfter(written: WrittenTest[], titles: string[], { testLine }: FixTarget): string[] {
  return writtenTestOf(written, titles, testLine)?.pattern ?? titles;
}

/** Only tests that the user has run against the outside world may reach it again. */
function mayGoOutside(written: WrittenTest[], earlier: RanTest[], selection: string[]): boolean {
  const selected = written.filter(({ pattern, isSuite }) => !isSuite && isSelected(pattern, selection));
  const ran = earlier.filter(({ test }) => isSelected(test.titles, selection));
  return (
    selection.length > 0 &&
    ran.length > 0 &&
    ran.every(({ mode }) => !mode.isolate) &&
    selected.every((each) => ran.some(({ test }) => canBe(each, test.titles)))
  );
}

/** Computes a fix on the current text, applies it as one step of undo, and runs the test again. */
async function applyFix(services: Services, file: string, { fix, target, title }: FixOffer): Promise<void> {
  await services.engine.work({ title, file }, async (perform) => {
    const { files, summary, note, selection, test = [] } = await perform('fix', { file, fix, target });
    const changes = files.map((change) => ({ ...change, text: applyEdits(change.previousText ?? '', change.edits) }));
    // The status bar is easy to miss, so it gets only what needs no reading.
    if (selection) notify('warning', summary);
    else if (note || changes.length === 0) notify('info', summary);
    else vscode.window.setStatusBarMessage(`$(check) ${summary}`, SUMMARY_MS);
    if (fix === 'turn-off') {
      await settle(file, await applyChanges(changes));
      return services.advice.remove(({ kind }) => kind === target.kind);
    }

    const written = (await writtenTests(await vscode.workspace.openTextDocument(uriOf(file)))) ?? [];
    const titles = selectionAfter(written, test, target);
    const isolate = !mayGoOutside(written, services.runs.testsIn(file), titles);
    await services.history.track(changes, async () => {
      await settle(file, await applyChanges(changes));
      if (selection) await select(selection, changes);
      await runTests(services, perform, { file, titles }, { isolate });
    });
  });
}

/** Only a warning: a function that is exported again has more names than the run saw. */
function mismatchOf(pattern: string, { node }: RanCall): string | undefined {
  return matchesMockable([pattern], node.callee) ? undefined : `${pattern} does not match ${patternOf(node.callee)}.`;
}

async function askForPattern(call: RanCall): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title: 'Add mockable method pattern',
    prompt: 'Calls that match are always mocked. Forms: Class.method, Class.*, *Service.get*, new Class, module#export',
    value: patternOf(call.node.callee),
    validateInput: (text) => {
      if (text.trim() === '') return 'Enter a pattern.';
      const message = mismatchOf(text.trim(), call);
      return message && { message: withoutLinks(message), severity: vscode.InputBoxValidationSeverity.Warning };
    },
  });
  return typed?.trim();
}

async function fixCall(services: Services, fix: FixName, call: RanCall): Promise<void> {
  const chosen = offersForCall(call.test, call.node, call.stack).find((offered) => offered.fix === fix);
  if (!chosen) throw new UserError(`${FIX_TITLES[fix]} does not apply to ${call.node.label}.`, 'Choose another call.');
  if (fix !== 'add-mockable-method-pattern') return applyFix(services, call.test.file, chosen);
  const pattern = await askForPattern(call);
  if (pattern === undefined) return;
  await applyFix(services, call.test.file, { ...chosen, target: { ...chosen.target, pattern } });
  const mismatch = mismatchOf(pattern, call);
  if (mismatch) notify('warning', `${mismatch} It is saved in uta.config.json, but may not apply to this call.`);
}

async function trackChanges(services: Services, { test, node, mode, snapshot }: RanCall): Promise<void> {
  const start = snapshot.place(node.site!)?.range.start;
  if (!start) throw new UserError(`The call of ${node.label} has been edited away.`, 'Run the test again first.');
  const site: Location = { file: node.site!.file, line: start.line + 1, column: start.character + 1 };

  await services.engine.work({ title: `Tracking ${node.label}`, file: test.file }, async (perform) => {
    const run = await runTests(services, perform, test, { isolate: mode.isolate }, [site]);
    const tracked: RanCall[] = [];
    for (const ran of services.runs.testsIn(test.file, run.titles)) {
      visitFlow(ran.test.flow, (found, stack) => found.tracked && tracked.push({ ...ran, node: found, stack }));
    }
    // One site may be passed many times, and start more than one call of a chain.
    const same = tracked.filter((call) => call.node.label === node.label);
    const call = same.find((candidate) => candidate.node.id === node.id) ?? same[0];
    if (!call) throw new UserError(`The test no longer calls ${node.label}.`, 'Choose a call in the new flow tree.');
    services.variables.show(call);
    await services.variables.tree.reveal();
  });
}

async function addAssertions(services: Services): Promise<void> {
  const { call, chosenChanges: changes } = services.variables;
  if (!call || changes.length === 0) {
    throw new UserError('No change is ticked.', 'Choose Track Changes on a call, then tick the changes to assert.');
  }
  const target = { ...callTarget(call.test, call.node, call.stack), changes };
  await applyFix(services, call.test.file, offer('add-assertions', target));
}

async function chooseFix({ data: advice }: AdviceRow): Promise<void> {
  const items = advice!.actions.map((action) => ({ label: action.title, action }));
  const chosen = await vscode.window.showQuickPick(items, { placeHolder: advice!.message });
  if (chosen) await vscode.commands.executeCommand(chosen.action.command, ...(chosen.action.arguments ?? []));
}

export function fixCommands(services: Services): Commands {
  const onCalls = (Object.keys(FIX_TITLES) as FixName[]).map((fix) => [
    `fix.${fix}`,
    (row: FlowRow) => fixCall(services, fix, row.data as RanCall),
  ]);
  return {
    ...Object.fromEntries(onCalls),
    applyFix: (file: string, chosen: FixOffer) => applyFix(services, file, chosen),
    trackChanges: (row: FlowRow) => trackChanges(services, row.data as RanCall),
    addAssertions: () => addAssertions(services),
    chooseFix,
  };
}
