import { findTests } from '../outline/find-tests';
import { isWithin, spanOf, type Span } from './syntax';

/** A test as a runner counts it, so each row of a table is one. */
export interface ListedTest extends Span {
  label: string;
  /** The labels of its suites, and its own. */
  path: string[];
  /** A text that its line holds. */
  anchor: string;
  /** Of a row: the whole test. */
  table?: Span;
}

export function listTests(text: string, file: string): ListedTest[] {
  const all = findTests(text, file);
  return all
    .filter(({ isSuite }) => !isSuite)
    .flatMap((test) => {
      const suites = all.filter((suite) => suite.isSuite && isWithin(test, suite)).map(({ label }) => label);
      const listed = (span: Span, label: string, anchor: string): ListedTest => ({
        ...spanOf(span),
        ...{ label, anchor, path: [...suites, label] },
      });
      return (
        test.rows?.map((row) => ({ ...listed(row, row.label, row.caption ?? test.label), table: spanOf(test) })) ??
        listed(test, test.label, test.label)
      );
    });
}

/** The tests of `text` that `base` lacks. Of several with the same titles, the last are the new ones. */
export function addedTests(file: string, base: string, text: string): ListedTest[] {
  const old = listTests(base, file).map(({ path }) => JSON.stringify(path));
  return listTests(text, file).filter(({ path }) => {
    const at = old.indexOf(JSON.stringify(path));
    if (at >= 0) old.splice(at, 1);
    return at < 0;
  });
}
