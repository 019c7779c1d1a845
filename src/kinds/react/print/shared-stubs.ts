import type { Scenario, TestCase } from '../../../model/scenario';
import { descendants, fingerprint } from '../../../model/value';
import type { Dialect } from '../../../render/dialects/dialect';
import type { SetUpContext, TestContext } from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { referencedIds } from '../../../render/set-up/shared-doubles';

export type Stub = Scenario['stubs'][number];

const FEWEST_TESTS = 3;

/** Sinon refuses to stub a method again, so there no test could depart from a shared answer. */
function mayShare({ imports }: Dialect): boolean {
  return imports.project.conventions.mocks === 'native';
}

/** The answers that most tests of a subject give alike and do not look at, which `beforeEach` gives for them. */
export class SharedStubs {
  private readonly groups: { test: TestCase; stub: Stub }[][];

  constructor(tests: readonly TestCase[]) {
    const unnamed = tests.flatMap((test) => {
      const named = referencedIds(test);
      const stubs = test.scenario.stubs.filter(({ mock }) => !descendants([mock]).some(({ id }) => named.has(id!)));
      return stubs.map((stub) => ({ test, stub }));
    });
    this.groups = [...new Set(unnamed.map(({ stub }) => stub.seam))]
      .map((seam) =>
        mostCommon(
          unnamed.filter(({ stub }) => stub.seam === seam),
          ({ stub }) => fingerprint(stub.mock),
        ),
      )
      .filter(({ length }) => length >= FEWEST_TESTS && length * 2 > tests.length);
  }

  statements({ dialect, stepsOf, values }: SetUpContext): string[] {
    for (const [first] of mayShare(dialect) ? this.groups : []) stepsOf(first!.test).stub(first!.stub);
    return values.statements.splice(0);
  }

  ownOf({ dialect, test }: TestContext): Stub[] {
    const shared = mayShare(dialect) ? this.groups.flat().map(({ stub }) => stub) : [];
    return test.scenario.stubs.filter((stub) => !shared.includes(stub));
  }
}
