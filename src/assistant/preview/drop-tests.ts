import { listTests, type ListedTest } from './added-tests';
import { withoutAll, type Cut } from './cuts';
import { defaultAnswersIn, spansOfAnswer, type AnswerUse } from './default-answers';
import { Leftovers, type Texts } from './leftovers';
import { isWithin, type Span } from './syntax';

/** The default answers that only the dropped tests got. */
function unheardAnswers(texts: Texts, dropped: readonly ListedTest[], rest: ListedTest[], uses: AnswerUse[]): Span[] {
  const { file, text } = texts;
  const isAmong = (tests: readonly ListedTest[], titles: string[]): boolean =>
    tests.some(({ path }) => JSON.stringify(path) === JSON.stringify(titles));
  const unheard = uses.filter(
    ({ users }) => users.length > 0 && users.every((titles) => isAmong(dropped, titles) && !isAmong(rest, titles)),
  );
  const restCode = rest.map((test) => text.slice((test.table ?? test).start, (test.table ?? test).end)).join('\n');
  const { isAdded } = new Leftovers(texts, text);
  return defaultAnswersIn(text, file)
    .filter((answer) => isAdded(answer) && unheard.some(({ span }) => span.end === answer.end))
    .flatMap((answer) => spansOfAnswer(answer, restCode));
}

/** Removes added tests, and the suites, set-up, constants and imports that were added for them alone. */
export function dropTests(texts: Texts, dropped: readonly ListedTest[], uses: AnswerUse[]): string {
  const { file, text } = texts;
  if (dropped.length === 0) return text;
  const rest = listTests(text, file).filter((test) => !dropped.some(({ start }) => start === test.start));
  const cutOf = (test: ListedTest): Cut => {
    const { table } = test;
    return table && rest.some((other) => isWithin(other, table)) ? { ...test, isElement: true } : (table ?? test);
  };
  let left = text;
  let cuts = [...dropped.map(cutOf), ...unheardAnswers(texts, dropped, rest, uses)];
  while (cuts.length > 0) {
    left = withoutAll(left, cuts);
    cuts = new Leftovers(texts, left).next();
  }
  return left;
}
