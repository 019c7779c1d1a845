import type { Primitive } from '../../../model/subject/shape';
import type { TestCase } from '../../../model/test/test-case';
import { mostCommon } from '../../../render/most-common';
import { argumentsOf, entriesOf } from '../model/view-test';

const FEWEST = { tests: 3, props: 3 };

/** The plain props that all tests give and most give alike, which are worth writing once. */
export function sharedPropsOf(tests: readonly TestCase[]): Map<string, Primitive> {
  const all = tests.map(({ scenario }) => entriesOf(argumentsOf(scenario)[0]));
  const shared = [...(all[0]?.keys() ?? [])].flatMap((name): [string, Primitive][] => {
    const values = all.flatMap((props) => {
      const value = props.get(name);
      return value?.kind === 'literal' ? [value.value] : [];
    });
    const common = mostCommon(values, String);
    return name !== 'children' && values.length === all.length && common.length * 2 > all.length
      ? [[name, common[0]]]
      : [];
  });
  return new Map(all.length >= FEWEST.tests && shared.length >= FEWEST.props ? shared : []);
}
