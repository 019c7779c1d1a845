import type { Location } from '../location';
import type { TestCase } from './test-case';

/** A rule that the code breaks, with a test that fails for as long as it does. */
export interface Violation {
  /** A rule that is guessed from names gives only a suspicion. */
  kind: 'broken-contract' | 'suspicion';
  message: string;
  /** Where the rule is stated, or else the offset of the member at fault. */
  place: Location | number;
  test: TestCase;
  /** The tests that record the faulty behaviour, and are left out once the violation is confirmed. */
  frozenBy: TestCase[];
}
