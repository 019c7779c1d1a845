import type { TestCase } from '../../../model/test/test-case';
import type { Dialect } from '../../../render/dialects/dialect';
import { DOM_GAPS, keyOfGap } from '../model/dom-gaps';
import type { ViewTest } from '../model/view-test';

/** The statements that give the tests what they need and their DOM environment lacks, and those that take it back. */
export function printGaps(tests: readonly TestCase[], { runner }: Dialect): { before: string[]; after: string[] } {
  const needed = tests.flatMap(({ kindData }) => (kindData as ViewTest | undefined)?.gaps ?? []);
  const printed = DOM_GAPS.filter((gap) => needed.includes(keyOfGap(gap))).map((gap) =>
    gap.owner
      ? { statement: `${keyOfGap(gap)} = ${gap.standIn};`, restore: undefined }
      : runner.stubGlobal(gap.name, gap.standIn),
  );
  const statements = printed.map(({ statement }) => statement);
  return {
    before: statements.length > 0 ? ['// A browser has this, and the test environment does not.', ...statements] : [],
    after: printed.flatMap(({ restore }) => restore ?? []),
  };
}
