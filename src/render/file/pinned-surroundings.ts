import { loadsAgain } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { PINNED_NOW, PINNED_RANDOM } from '../../model/words/samples';
import type { SuiteContext } from '../body/step-printer';
import { printPrimitive, quote } from '../values/syntax';

/** The statements that pin the clock, `Math.random` and the environment for a suite, and those that release them. */
export function pinSurroundings(
  { dialect, file, kind }: SuiteContext,
  tests: readonly TestCase[],
): { pin: () => string[]; release: () => string[] } {
  const { mocks, runner } = dialect;
  const usesClock = tests.some(({ uses }) => uses.clock);
  const usesRandom = tests.some(({ uses }) => uses.random);
  const reloads = tests.some(({ scenario }) => loadsAgain(file, scenario));
  const pinned = reloads ? file.pinnedVariables.map(({ name }) => name) : [];
  const variables = [...new Set([...tests.flatMap(({ uses }) => uses.environment), ...pinned])].sort();
  const baseline = (name: string): string =>
    printPrimitive(file.pinnedVariables.find((each) => each.name === name)?.value);
  const now = `new Date(${quote(new Date(PINNED_NOW).toISOString())})`;
  return {
    pin: () => [
      ...(usesClock ? [kind?.pinClock?.(dialect, now) ?? runner.pinClock(now)] : []),
      ...(usesRandom
        ? [`${mocks.stub(mocks.spyOn('Math', 'random'), [{ does: 'return', value: String(PINNED_RANDOM) }])};`]
        : []),
      ...runner.setVariables(variables.map((name) => [name, baseline(name)])),
    ],
    release: () => [
      ...(usesRandom ? [mocks.restoreAll()] : []),
      ...(variables.length > 0 ? [runner.releaseVariables()] : []),
      ...(usesClock ? [runner.releaseClock()] : []),
    ],
  };
}
