import * as z from 'zod';
import { facts } from '../../assistant/facts/facts';
import { pathTo } from '../inputs';
import { placed, suspectedBugs } from '../results';
import { cut, few, titleOf, tool } from '../tool';

const MOST_TESTS = 120;
const LONGEST_DRAFT = 60_000;

export const testFacts = tool({
  name: 'test_facts',
  title: 'Get the facts for improving tests',
  description: `What runs have shown about one source and its test file, which you need to give tests true titles and \
to find what they miss. It writes nothing. Each of "tests" is an ordinary example, or has a "change" from one that \
causes its "effect". "openBranches" name the condition that no test meets, and "survivingMutants" are small bugs that no \
test notices. Without a test file, the facts are about "draft". Check your rewrite with verify_tests.`,
  input: z.strictObject({ path: pathTo('A source or its test file') }),
  effect: 'reads',
  async perform({ path }, call) {
    const { workspace, task, folder } = call;
    const result = await facts(workspace, { file: folder.resolve(path) }, task);
    const { draft, tests, gaps, problems, warnings } = result;
    const gapsOf = (wanted: string): unknown[] =>
      few(gaps.filter(({ kind }) => kind === wanted).map((gap) => `${folder.place(gap)} ${gap.message}`)) ?? [];
    return {
      source: folder.name(result.source),
      testFile: folder.name(result.testFile),
      draft: draft && cut(draft.text, LONGEST_DRAFT),
      draftImports: draft?.fixture && { file: folder.name(draft.fixture.file), text: cut(draft.fixture.text) },
      tests: few(
        tests.map(({ titles, given, change, effect, isWritten }) => ({
          title: titleOf(titles),
          ...{ given: few(given), change: few(change), effect: few(effect) },
          ...(!isWritten && { notInFile: true }),
        })),
        MOST_TESTS,
      ),
      ...result.strength,
      openBranches: gapsOf('branch'),
      survivingMutants: gapsOf('mutant'),
      problems: placed(call, [...problems, ...warnings]),
      findings: suspectedBugs(call, result.findings),
      notes: few(result.notes),
    };
  },
});
