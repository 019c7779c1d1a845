import { findTests, type WrittenTest } from '../find-tests';

export interface AddedTest extends WrittenTest {
  /** The labels of its suites, and its own. */
  path: string[];
}

function testsWithPaths(text: string, file: string): AddedTest[] {
  const all = findTests(text, file);
  const pathOf = (test: WrittenTest): string[] =>
    all.filter(({ start, end }) => start <= test.start && test.end <= end).map(({ label }) => label);
  return all.filter(({ isSuite }) => !isSuite).map((test) => ({ ...test, path: pathOf(test) }));
}

/** The tests of `text` that `base` lacks. Of several with the same titles, the last are the new ones. */
export function addedTests(file: string, base: string, text: string): AddedTest[] {
  const old = testsWithPaths(base, file).map(({ path }) => JSON.stringify(path));
  return testsWithPaths(text, file).filter(({ path }) => {
    const at = old.indexOf(JSON.stringify(path));
    if (at >= 0) old.splice(at, 1);
    return at < 0;
  });
}
