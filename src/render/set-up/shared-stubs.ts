import { childrenOfExpected } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import type { MockValue } from '../../model/test/value';
import { mostCommon } from '../most-common';

/** How one test answers for one mock, as text. */
export interface DraftStub {
  key: string;
  mock: MockValue;
  /** Undefined where the test needs a variable that the statements declare. */
  text: string | undefined;
}

/** How `SharedStubs` decides for one `describe` block. */
export interface Sharing {
  /** Whether a test could do with an answer from outside for that key. */
  mayShare(test: TestCase, key: string): boolean;
  /** Whether enough tests give the same answer. */
  isCommon(users: readonly TestCase[]): boolean;
  /** Those of the block around it. */
  outer?: SharedStubs;
}

/** The answers that most tests of a `describe` block give their mocks. They stand in its `beforeEach`, and a test states only others. */
export class SharedStubs {
  /** For each stub, the tests that leave it to `beforeEach`. */
  private readonly users = new Map<string, TestCase[]>();
  private readonly outer: SharedStubs | undefined;

  constructor(drafts: ReadonlyMap<TestCase, readonly DraftStub[]>, { mayShare, isCommon, outer }: Sharing) {
    this.outer = outer;
    const tests = [...drafts.keys()];
    const stubOf = (test: TestCase, key: string): DraftStub | undefined =>
      drafts.get(test)!.find((stub) => stub.key === key);
    for (const key of new Set([...drafts.values()].flat().map((stub) => stub.key))) {
      // A `mockResolvedValueOnce` in `beforeEach` would be used before a test's own answers, so only lasting answers
      // are shared.
      const lasting = tests.filter((test) => stubOf(test, key)?.text && stubOf(test, key)!.mock.behaviors.length === 1);
      const textOf = (test: TestCase): string => stubOf(test, key)!.text!;
      const ofFirst = lasting.filter((test) => textOf(test) === textOf(lasting[0]!));
      const users = ofFirst.length > 1 ? ofFirst : mostCommon(lasting, textOf);
      const isUnanswered = (test: TestCase): boolean => {
        const mock = stubOf(test, key)?.mock;
        const isUncalled = test.checks.some(
          ({ observation, expected }) =>
            observation.at === 'calls' && observation.of === mock?.id && childrenOfExpected(expected).length === 0,
        );
        return mock?.behaviors.length === 0 && !isUncalled;
      };
      const isNeeded = users.length > 1 && isCommon(users) && !outer?.covers(users[0]!, key);
      if (isNeeded && tests.every((test) => mayShare(test, key) && !isUnanswered(test))) this.users.set(key, users);
    }
  }

  /** Those of the blocks around it too. */
  get keys(): string[] {
    return [...new Set([...(this.outer?.keys ?? []), ...this.users.keys()])];
  }

  covers(test: TestCase, key: string): boolean {
    return this.users.get(key)?.includes(test) ?? this.outer?.covers(test, key) ?? false;
  }

  /** Each stub of this block's own, with a test that can print it. */
  get models(): [key: string, test: TestCase][] {
    return [...this.users].map(([key, [test]]) => [key, test!]);
  }
}
