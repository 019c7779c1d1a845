import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type MockValue } from '../../../model/test/value';
import { creationStepOf, type PlainSteps, type SetUpContext, type TestContext } from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { referencedIds, type SharedDouble } from '../../../render/set-up/shared-doubles';
import { access } from '../../../render/values/syntax';

/** The answers of the doubles' methods. `beforeEach` gives each the one that most tests have, and a test states only another. */
export class SharedAnswers {
  private usual: Map<string, { test: TestCase; mock: MockValue }> | undefined;

  constructor(
    private readonly tests: readonly TestCase[],
    private readonly doubles: readonly SharedDouble[],
    /** Leaves other mocks to be printed as usual. */
    private readonly isWanted: (test: TestCase, mock: MockValue) => boolean = () => true,
  ) {}

  statements({ stepsOf, values }: SetUpContext): string[] {
    for (const [key, { test }] of this.shared) this.printOne(stepsOf(test), key);
    return values.statements.splice(0);
  }

  printOwn({ test, steps }: TestContext): void {
    const named = referencedIds(test);
    for (const { key, mock, print } of steps.stubs((each) => this.shared.has(each))) {
      if (!this.isWanted(test, mock)) continue;
      const usual = this.shared.get(key)?.mock;
      const isNamed = descendants([mock]).some((part) => part !== mock && named.has(part.id!));
      if (!usual || isNamed || fingerprint(usual) !== fingerprint(mock)) print();
    }
  }

  private mocksOf(test: TestCase): { key: string; mock: MockValue }[] {
    return this.doubles.flatMap(({ name, values }) =>
      creationStepOf(test)
        .args.flatMap((value) => (values.has(value) && value.kind === 'object' ? value.entries : []))
        .flatMap(({ key, value: mock }) =>
          mock.kind === 'mock' && this.isWanted(test, mock) ? [{ key: access(name, key), mock }] : [],
        ),
    );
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
