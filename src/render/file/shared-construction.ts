import { actsOnInstance, loadsAgain, valuesOf } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants } from '../../model/test/value';
import type { SuiteContext } from '../body/step-printer';
import { TestPrinter } from '../body/test-printer';
import { mostCommon } from '../most-common';

function movesClock({ scenario, runs }: TestCase): boolean {
  return (
    scenario.steps.some(({ kind }) => kind === 'wait') ||
    runs.some(({ ending, elapsedMs }) => elapsedMs > 0 || ending.startsWith('pending'))
  );
}

/** The tests whose subject is made in `beforeEach`: those with the most common construction, unless it would disturb the others. */
export function findSharing(
  context: SuiteContext,
  tests: readonly TestCase[],
  variable: string,
  draftOf: (test: TestCase) => TestPrinter,
): TestCase[] {
  const { project } = context.dialect.imports;
  const constructing = tests.filter(({ scenario }) => actsOnInstance(scenario) && !loadsAgain(context.file, scenario));
  const drafts = constructing.flatMap((test) => {
    const printer = draftOf(test);
    const text = printer.construction(variable).join('\n');
    return printer.hasDeclaredWhatItNeedsLater ? [] : [{ test, text }];
  });
  const common = mostCommon(drafts, ({ text }) => text).map(({ test }) => test);
  // A test that made a second subject would leave the first one open.
  if (context.kind?.closes) return common.length === constructing.length || context.kind.sharesByMember ? common : [];
  const isAll = common.length === tests.length;
  const isDisturbed = ({ checks, calledAtConstruction, scenario }: TestCase): boolean =>
    checks.some(({ observation }) => observation.at === 'calls' && calledAtConstruction.includes(observation.of)) ||
    // Sinon refuses to stub a method twice, node:test does not restore it, and stubs for single calls would be used up.
    (scenario.stubs.length > 0 && (project.conventions.mocks === 'sinon' || project.runner.name === 'node:test')) ||
    descendants(valuesOf(scenario)).some((value) => value.kind === 'mock' && value.behaviors.length > 1);
  const others = tests.filter((test) => !common.includes(test));
  // The shared subject's timer would fire in a test that moves the clock for its own.
  if (common.some(({ uses }) => uses.timerAtConstruction) && others.some(movesClock)) return [];
  const isQuiet =
    common.every(({ calledAtConstruction }) => calledAtConstruction.length === 0) || !others.some(isDisturbed);
  return (isAll && (common.length > 1 || context.doubles.length > 0)) ||
    (isQuiet && common.length > 1 && common.length * 5 >= constructing.length * 2)
    ? common
    : [];
}
