import { lastName } from '../../model/test/reference';
import { loadsAgain } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { isLoadedByNode } from '../../project/runner/runner-names';
import { keyOfImport, type SuiteContext } from '../body/step-printer';
import type { TestPrinter } from '../body/test-printer';
import { SharedStubs, type DraftStub, type Sharing } from '../set-up/shared-stubs';
import type { Scope } from '../values/scope';

const FEWEST_ACROSS_BLOCKS = 3;

/** The tests of one member. Without a title, they stand directly in the subject's block. */
interface Block {
  title: string | undefined;
  tests: TestCase[];
  scope: Scope;
}

type DraftOf = (test: TestCase, scope: Scope) => TestPrinter;

function sharingRule(
  { file, dialect }: SuiteContext,
  drafts: ReadonlyMap<TestCase, readonly DraftStub[]>,
  constructionOf: (test: TestCase) => string,
): Sharing['mayShare'] {
  const { project } = dialect.imports;
  // Sinon refuses to stub a method twice, and node:test does not restore it.
  const spiesTwice = project.conventions.mocks === 'native' && !isLoadedByNode(project.runner);
  return (test, key) => {
    const seam = file.seams.find((each) => keyOfImport(each.key) === key);
    const isEarly =
      test.calledAtConstruction.length > 0 &&
      !drafts.get(test)!.some((stub) => stub.key === key) &&
      constructionOf(test).includes(seam ? lastName(seam.callee) : key);
    const isStubbable =
      !seam ||
      ((seam.isInStandIn || (spiesTwice && !seam.callee.unwritten)) &&
        seam.role !== 'global' &&
        seam.role !== 'setting' &&
        !test.realSeams?.includes(seam.key) &&
        !loadsAgain(file, test.scenario));
    return isStubbable && !isEarly;
  };
}

/** Decides which answers of mocks stand in the subject's `beforeEach`, and which in that of a member. */
export function planStubs(
  context: SuiteContext,
  subjectScope: Scope,
  blocks: readonly Block[],
  draftOf: DraftOf,
): { ofSubject: SharedStubs | undefined; ofBlocks: (SharedStubs | undefined)[] } {
  const blockOf = new Map(blocks.flatMap((block) => block.tests.map((test) => [test, block] as const)));
  const drafts = new Map([...blockOf].map(([test, { scope }]) => [test, draftOf(test, scope).drafts()]));
  const mayShare = sharingRule(context, drafts, (test) =>
    draftOf(test, blockOf.get(test)!.scope).construction('').join(),
  );
  const within = ({ tests }: Block, outer?: SharedStubs): SharedStubs =>
    new SharedStubs(new Map(tests.map((test) => [test, drafts.get(test)!])), {
      mayShare,
      isCommon: (users) => users.length * 4 >= tests.length,
      outer,
    });
  if (blocks.length === 1) {
    const own = within(blocks[0]!);
    return { ofSubject: blocks[0]!.title === undefined ? own : undefined, ofBlocks: [own] };
  }
  const seenFromSubject = (test: TestCase): DraftStub[] =>
    drafts.get(test)!.map((stub) => {
      const isVisible = stub.text !== undefined && !blockOf.get(test)!.scope.addsTo(subjectScope, stub.text);
      return isVisible ? stub : { ...stub, text: undefined };
    });
  const ofSubject = new SharedStubs(new Map([...blockOf.keys()].map((test) => [test, seenFromSubject(test)])), {
    mayShare,
    isCommon: (users) =>
      users.length >= Math.max(FEWEST_ACROSS_BLOCKS, blockOf.size / 5) &&
      new Set(users.map((test) => blockOf.get(test))).size > 1,
  });
  return {
    ofSubject,
    ofBlocks: blocks.map((block) => (block.title === undefined ? ofSubject : within(block, ofSubject))),
  };
}
