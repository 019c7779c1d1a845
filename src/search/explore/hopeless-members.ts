import type { Fault } from '../../model/exchange/search';
import type { ObjectShape } from '../../model/subject/shape';
import { nameOfStep, originOf, valuesOf } from '../../model/test/scenario';
import { descendants } from '../../model/test/value';
import type { Case } from '../case';
import { succeeds } from '../oracle/test-case';
import type { Search } from '../search';
import { reproductionOf } from './faults';

/** An entity, or other code that it calls, objects although all that the member was given is real and valid. */
function isObjectedTo({ file }: Search, { scenario, execution }: Case): boolean {
  const { threw, ending, world } = execution;
  const hasEntity = descendants(valuesOf(scenario)).some(
    (value) => value.kind === 'call' && value.shape !== undefined && (file.shapes[value.shape] as ObjectShape).isEntity,
  );
  return threw && ending === 'interrupted' && hasEntity && !world.offContract && !world.hasDoubted;
}

/** Sets apart the tests of each member that fails with every real object. They would freeze what may be a bug. */
export function withoutHopeless<Test extends Case>(
  search: Search,
  tests: readonly Test[],
): { kept: Test[]; faults: Fault[] } {
  const isHopeless = (test: Test): boolean =>
    isObjectedTo(search, test) &&
    !nameOfStep(originOf(test.scenario)).startsWith('new ') &&
    !tests.some(({ member, execution }) => member === test.member && (succeeds(execution) || !execution.threw));
  const hopeless = tests.filter(isHopeless);
  const first = hopeless.filter((test, index) => hopeless.findIndex(({ member }) => member === test.member) === index);
  return {
    kept: tests.filter((test) => !hopeless.includes(test)),
    faults: first.map(({ scenario, execution }) => ({
      kind: 'suspicion',
      message: execution.interruption!.complaint.trim(),
      goal: execution.lastStatement,
      plausible: true,
      test: reproductionOf(search.file.shapes, scenario, execution),
    })),
  };
}
