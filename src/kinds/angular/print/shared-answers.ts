import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type MockValue } from '../../../model/test/value';
import type { PlainSteps, SetUpContext, TestContext } from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { referencedIds } from '../../../render/set-up/shared-doubles';

/** The answers of the doubles' methods. `beforeEach` gives each the one that most tests have, and a test states only another. */
export class SharedAnswers {
  private usual: Map<string, { test: TestCase; mock: MockValue }> | undefined;

  constructor(
    private readonly tests: readonly TestCase[],
    private readonly mocksOf: (test: TestCase) => { key: string; mock: MockValue }[],
  ) {}

  statements({ stepsOf, values }: SetUpContext): string[] {
    for (const [key, { test }] of this.shared) this.printOne(stepsOf(test), key);
    return values.statements.splice(0);
  }

  printOwn({ test, steps }: TestContext): void {
    const named = referencedIds(test);
    for (const { key, mock, print } of steps.stubs((each) => this.shared.has(each))) {
      const usual = this.shared.get(key)?.mock;
      const isNamed = descendants([mock]).some((part) => part !== mock && named.has(part.id!));
      if (!usual || isNamed || fingerprint(usual) !== fingerprint(mock)) print();
    }
  }

  private printOne(steps: PlainSteps, key: string): void {
    steps
      .stubs(() => false)
      .find((each) => each.key === key)
      ?.print();
  }

  private get shared(): NonNullable<SharedAnswers['usual']> {
    const all = this.tests
      .flatMap((test) => this.mocksOf(test).map((each) => ({ ...each, test })))
      .filter(({ mock }) => mock.behaviors.length === 1);
    const keys = new Set(all.map(({ key }) => key));
    const groups = [...keys].map((key) =>
      mostCommon(
        all.filter((each) => each.key === key),
        ({ mock }) => fingerprint(mock),
      ),
    );
    return (this.usual ??= new Map(groups.filter(({ length }) => length > 1).map(([first]) => [first!.key, first!])));
  }
}
