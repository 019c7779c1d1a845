import { ts } from 'ts-morph';
import { applyEdits, editBetween } from '../../model/location';
import type { FixResult } from '../../model/trace/fix-offer';
import { GUESS } from '../../model/trace/offers';
import { isStubMethod } from '../../model/words/vocabulary';
import type { FixContext } from '../context';
import { Layout } from '../editing/layout';
import { calledName, findAll, gist, stepAround } from '../editing/syntax';
import { findTest } from '../editing/tests';

/** The value of the stub that a text has and the test file has not. */
function newAnswer(context: FixContext, edited: ts.SourceFile): ts.Node | undefined {
  const stubsIn = (file: ts.SourceFile): ts.CallExpression[] =>
    findAll(findTest(file, context.target)?.call ?? file, ts.isCallExpression).filter((call) =>
      isStubMethod(calledName(call) ?? ''),
    );
  const old = stubsIn(context.file).map((call) => gist(call.getText()));
  const stub = stubsIn(edited).find((call) => !old.includes(gist(call.getText())));
  const given = stub?.arguments.at(-1);
  const variable =
    stub &&
    given &&
    findAll(stepAround(stub).parent, ts.isVariableDeclaration).find(({ name }) => name.getText() === given.getText());
  return variable?.initializer ?? given;
}

/** Marks a new stub's value as a guess, so that no expectation is changed to suit it, and selects it for the user. */
export function asGuess(context: FixContext, { files, summary }: FixResult): FixResult {
  const { file, project } = context;
  const own = files.find(({ previousText }) => previousText === file.text);
  const text = applyEdits(file.text, own?.edits ?? []);
  const edited = ts.createSourceFile(file.fileName, text, ts.ScriptTarget.Latest, true);
  const answer = newAnswer(context, edited);
  const told = `${summary} Its value is a guess, and the test fails with it: enter the right one.`;
  if (!own || !answer) return { files, summary: told };
  const { end } = stepAround(answer);
  const isLineEnd = new Layout(project, edited).lineEndAfter(end) === end;
  const marked = isLineEnd ? `${text.slice(0, end)} // ${GUESS}${text.slice(end)}` : text;
  return {
    files: files.map((each) => (each === own ? { ...own, edits: [editBetween(file.text, marked)] } : each)),
    summary: told,
    selection: { file: own.file, start: answer.getStart(), end: answer.end },
  };
}
