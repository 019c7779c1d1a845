import * as z from 'zod';
import { check } from '../../assistant/check/check';
import { pathTo, since } from '../inputs';
import { delivered } from '../results';
import { few, titleOf, tool } from '../tool';

export const checkTests = tool({
  name: 'check_tests',
  title: 'Check how strong the tests are',
  description: `Measures the existing tests of some code, whoever wrote them, and writes nothing. "gaps" are branches \
that no test takes, and mutants (small bugs put in on purpose) that no test notices. "diff" adds verified tests that \
close the gaps which name them in "closedBy"; apply it if they state what is meant. A gap without one may be \
unreachable code or a harmless change. Pass since to keep it quick.`,
  input: z.strictObject({
    path: pathTo('A source, test or folder').default('.'),
    since,
    suggest: z.boolean().default(true).describe('False skips the search for closing tests.'),
  }),
  effect: 'reads',
  async perform(input, call) {
    const { workspace, task, folder } = call;
    const request = { targets: [folder.resolve(input.path)], since: input.since, suggest: input.suggest };
    const { sources, score, branches, mutants, gaps, suggestions, failures, notes } = await check(
      workspace,
      request,
      task,
    );
    return {
      sources: sources.length,
      score,
      branches,
      mutants,
      gaps:
        few(
          gaps.map((gap) => ({
            at: folder.place(gap),
            kind: gap.kind,
            message: gap.message,
            closedBy: gap.test && titleOf(gap.test.titles),
          })),
        ) ?? [],
      ...(suggestions.length > 0 && delivered(call, suggestions, true)),
      failures: few(failures.map((failure) => `${folder.place(failure)} ${failure.message}`)),
      notes: few(notes),
    };
  },
});
