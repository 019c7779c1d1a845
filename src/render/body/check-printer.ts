import {
  actionIndex,
  actionOf,
  ALL_FIELDS,
  childrenOfExpected,
  valuesOf,
  type Check,
  type Expected,
  type Observation,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants } from '../../model/test/value';
import { shownEntries } from '../values/completeness';
import { ExpectedPrinter } from '../values/expected-printer';
import { partsOfResponse, readsResponse } from '../values/readings';
import { access, printCall } from '../values/syntax';
import { ValuePrinter } from '../values/value-printer';
import { absenceOf, StepPrinter, type SuiteContext } from './step-printer';

/** Prints the assertions of one test: finds the expression for each observation, and compares it with what is expected. */
export class CheckPrinter {
  constructor(
    private readonly suite: SuiteContext,
    private readonly test: TestCase,
    private readonly values: ValuePrinter,
    private readonly steps: StepPrinter,
    private readonly expected: ExpectedPrinter,
  ) {}

  /** `result` is the expression or variable that holds what the action gave. */
  assert({ observation, expected }: Check, result: string): string[] {
    switch (observation.at) {
      case 'calls':
        return this.expected.assertCalls(
          childrenOfExpected(expected).length > 1 && !observation.as
            ? this.values.nameOfMock(observation.of)
            : this.values.nameOf(observation.of),
          this.steps.seams.foreignMocks.get(observation.of) ?? this.suite.dialect.mocks,
          expected,
          observation.as === 'look-up',
        );
      case 'value':
        return this.expected.assert(this.values.nameOf(observation.of), expected);
      case 'member': {
        if (observation.member === ALL_FIELDS)
          return this.expected.assert(`{ ...${this.values.nameOf(observation.of)} }`, expected);
        if (observation.isWritten && !observation.args) return this.assertWritten(observation, expected);
        const isUnsure =
          this.suite.dialect.imports.typed &&
          absenceOf(
            this.suite.file.shapes,
            this.test.scenario.steps.find((step) => step.id === observation.of),
          );
        const member = access('', observation.member);
        const target = this.values.nameOf(observation.of) + (isUnsure ? member.replace(/^\.?/, '?.') : member);
        return this.expected.assert(
          observation.args
            ? printCall(
                target,
                observation.args.map((value) => this.values.inner(value, 'key')),
              )
            : target,
          expected,
        );
      }
      default:
        return this.assertResult(result, expected);
    }
  }

  /** The code may write a member that the object's type lacks. Once the compiler has refused it, the object is asserted. */
  private assertWritten({ of, member }: Observation & { at: 'member' }, expected: Expected): string[] {
    const owner = descendants(valuesOf(this.test.scenario)).find(({ id }) => id === of);
    const name = this.values.nameOf(of);
    const isGiven = owner?.kind === 'object' && shownEntries(owner).some(({ key }) => key === member);
    const isUnset = expected.kind === 'literal' && expected.value === undefined;
    if (owner && this.values.castLevelOf(owner) > Number(isGiven) && !isUnset) {
      const holder: Expected = { kind: 'object', partial: true, entries: [[member, expected]] };
      // A partial match would also let an inner object have more than it should.
      return expected.kind === 'object' && !expected.partial
        ? [this.suite.dialect.assertions.equal(name, this.expected.value(holder), true)]
        : this.expected.assert(name, holder);
    }
    return this.expected.assert(
      owner ? this.values.marked(owner, access(name, member)) : access(name, member),
      expected,
    );
  }

  private assertResult(result: string, expected: Expected): string[] {
    const { scenario, runs } = this.test;
    const run = runs[actionIndex(scenario)]!;
    if (!readsResponse(run)) return this.expected.assert(result, expected);
    const dot = absenceOf(this.suite.file.shapes, actionOf(scenario)) ? '?.' : '.';
    return partsOfResponse(result, dot, run, expected).flatMap(([actual, part]) => this.expected.assert(actual, part));
  }
}
