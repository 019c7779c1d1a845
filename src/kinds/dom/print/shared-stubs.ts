import type { Reference } from '../../../model/test/reference';
import type { Scenario } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import { childrenOf, descendants, fingerprint, isFailure, type Value } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import type { SetUpContext, TestContext } from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { referencedIds } from '../../../render/set-up/shared-doubles';
import type { ViewTest } from '../model/view-test';

export type Stub = Scenario['stubs'][number];

const FEWEST_TESTS = 2;

function calleeOf({ kindData }: TestCase, seam: string): Reference | undefined {
  return (kindData as ViewTest | undefined)?.callees?.[seam];
}

/** A failure is what its test is about, however many have it. */
function isOrdinary({ behaviors }: Stub['mock']): boolean {
  return !behaviors.some((each) => isFailure(each) || each.does === 'stay-pending');
}

/** Sinon refuses to stub a method again, so there no test could depart from a shared answer. */
function mayShare({ imports }: Dialect): boolean {
  return imports.project.conventions.mocks === 'native';
}

/** The answers that several tests of a subject give alike, which `beforeEach` gives for them. */
export class SharedStubs {
  private readonly groups: { test: TestCase; stub: Stub }[][];

  /** The seams that are `watched` have no answer, so one spy serves all tests. */
  constructor(tests: readonly TestCase[], watched: readonly string[]) {
    const unnamed = tests.flatMap((test) => {
      const named = referencedIds(test);
      // A test can name a stub by the import that it stands in for, but nothing in its answer.
      const stubs = test.scenario.stubs.filter(
        ({ mock }) => isOrdinary(mock) && descendants([mock]).every((part) => part === mock || !named.has(part.id!)),
      );
      return stubs.map((stub) => ({ test, stub }));
    });
    this.groups = [...new Set(unnamed.map(({ stub }) => stub.seam))]
      .map((seam) =>
        mostCommon(
          unnamed.filter(({ stub }) => stub.seam === seam),
          ({ stub }) => fingerprint(stub.mock),
        ),
      )
      .filter((group) => watched.includes(group[0]!.stub.seam) || group.length >= FEWEST_TESTS);
  }

  statements({ dialect, stepsOf, values }: SetUpContext): string[] {
    for (const [first] of mayShare(dialect) ? this.groups : []) stepsOf(first!.test).stub(first!.stub);
    return values.statements.splice(0);
  }

  /** The stubs that a test must make itself. It names the others by their imports. */
  ownOf({ dialect, test, values, steps }: TestContext): Stub[] {
    const grouped = mayShare(dialect) ? this.groups.flat().map(({ stub }) => stub) : [];
    const answersOf = ({ mock }: Stub): Value[] => childrenOf(mock);
    // Printing an answer that the tests share names its parts, and takes no statement.
    const alike = test.scenario.stubs.filter(
      (stub) =>
        grouped.some(({ seam, mock }) => seam === stub.seam && fingerprint(mock) === fingerprint(stub.mock)) &&
        answersOf(stub).every((answer) => values.isExample(answer)),
    );
    for (const answer of alike.flatMap(answersOf)) values.print(answer, { name: 'answer' });
    const shared = [...grouped, ...alike];
    for (const { seam, mock } of test.scenario.stubs.filter((stub) => shared.includes(stub))) {
      const callee = calleeOf(test, seam);
      // The part of a stand-in gets its name, and no statement, from a stub without an answer.
      if (!callee) steps.stub({ seam, mock: { ...mock, behaviors: [] } });
      else if (values.isReferenced(mock)) values.setName(mock.id, dialect.imports.value(callee));
    }
    return test.scenario.stubs.filter((stub) => !shared.includes(stub));
  }
}
