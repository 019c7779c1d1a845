import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { offersAtCursor } from '../../assistant/fix/fix-types';
import type { Location } from '../../assistant/run/run-types';
import { fileOf } from '../documents/files';
import { looksLikeTests } from '../documents/written-tests';
import { fixCommand, type Advice } from './advice';
import type { AdviceList, PlacedAdvice } from './advice-list';
import { diagnosticOf } from './diagnostics';

const { QuickFix, RefactorRewrite } = vscode.CodeActionKind;

function codeAction(command: vscode.Command, kind: vscode.CodeActionKind): vscode.CodeAction {
  return Object.assign(new vscode.CodeAction(command.title, kind), { command });
}

interface Offered {
  placed: PlacedAdvice;
  command: vscode.Command;
}

/** Tells an action from others of its title: by the test that it changes, or else by what it is about. */
function suffixOf({ placed: { advice } }: Offered, rivals: Offered[]): string {
  if (rivals.length === 0) return '';
  const { test, message } = advice;
  const isOwnTest = test && !rivals.some(({ placed }) => isDeepStrictEqual(placed.advice.test, test));
  return isOwnTest ? ` (in “${test.slice(-2).join(' › ')}”)` : ` (${message})`;
}

/** A recommendation whose only action is to turn it off has no preferred fix. */
function isPreferred({ placed, command }: Offered): boolean {
  const { actions } = placed.advice;
  return command === actions[0] && (actions.length > 1 || command.command !== 'uta.applyFix');
}

/** An action that several pieces of advice share is listed once. */
function quickFixes(all: PlacedAdvice[], isOnItsLine: (advice: Advice) => boolean): vscode.CodeAction[] {
  const offers = all.flatMap((placed) => placed.advice.actions.map((command) => ({ placed, command })));
  return offers.flatMap((offered) => {
    const { command } = offered;
    const namesakes = offers.filter((other) => other.command.title === command.title);
    const same = namesakes.filter((other) => isDeepStrictEqual(other.command, command));
    if (same[0] !== offered) return [];
    const title =
      command.title +
      suffixOf(
        offered,
        namesakes.filter((other) => !same.includes(other)),
      );
    return Object.assign(codeAction({ ...command, title }, QuickFix), {
      diagnostics: same.filter(({ placed }) => isOnItsLine(placed.advice)).map(({ placed }) => diagnosticOf(placed)),
      isPreferred: isPreferred(offered),
    });
  });
}

/** The lightbulb. It answers from what is already known; the engine is asked only once an action is chosen. */
export class CodeActions implements vscode.CodeActionProvider {
  static readonly metadata = { providedCodeActionKinds: [QuickFix, RefactorRewrite] };

  constructor(private readonly list: AdviceList) {}

  provideCodeActions(document: vscode.TextDocument, { start, end }: vscode.Range): vscode.CodeAction[] {
    const file = fileOf(document.uri);
    const wordRange = document.getWordRangeAtPosition(start);
    const word = wordRange ? document.getText(wordRange) : '';
    const isHere = ({ snapshot }: Advice, location: Location | undefined): boolean => {
      const line = location?.file === file ? snapshot.place(location)?.range.start.line : undefined;
      return line !== undefined && start.line <= line && line <= end.line;
    };
    // A call is also fixed from where the source makes it, and from where the test names its method.
    const isNamedHere = (advice: Advice): boolean =>
      advice.member === word && (advice.location.file === file || isHere(advice, advice.related));

    const near = this.list
      .placed()
      .filter(({ advice }) => isHere(advice, advice.location) || isNamedHere(advice))
      .sort((a, b) => a.advice.severity - b.advice.severity);
    const fixes = quickFixes(near, (advice) => isHere(advice, advice.location));
    const text = document.getText();
    const rewrites = (looksLikeTests(text) ? offersAtCursor(text, document.offsetAt(start)) : [])
      .filter(({ title }) => !fixes.some((fix) => fix.title.startsWith(title)))
      .map((offer) => codeAction(fixCommand(file, offer), RefactorRewrite));
    return [...fixes, ...rewrites];
  }
}
