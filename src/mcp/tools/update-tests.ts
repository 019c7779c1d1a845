import * as z from 'zod';
import { updateScopeOf } from '../../assistant/update/default-scope';
import { update } from '../../assistant/update/update';
import { needsAttention } from '../../assistant/update/update-types';
import { dryRun, pathTo, since } from '../inputs';
import { delivered, errorText, suspectedBugs } from '../results';
import { few, titleOf, tool } from '../tool';

export const updateTests = tool({
  name: 'update_tests',
  title: 'Update tests after a change',
  description: `Call this after you change source code. It runs the existing tests of the changed sources, repairs \
their set-up (renames, new arguments, new calls on mocks) and adds tests for new code. "changes" lists each result \
that differs from what a test expects, as "was" and "now". A change may be a regression of yours: if so, correct the \
source. Only when every change is meant, call again with accept. "ok" is true when nothing is left to do.`,
  input: z.strictObject({
    path: pathTo('A source, test or folder. Without it, what changed since the last commit').optional(),
    since,
    accept: z.boolean().default(false).describe('Rewrite the expectations of all changed results.'),
    dryRun,
  }),
  effect: 'rewrites',
  async perform(input, call) {
    const { workspace, task, folder } = call;
    const scope = updateScopeOf(input.path === undefined ? [] : [folder.resolve(input.path)], input.since, folder.root);
    const result = await update(workspace, { ...scope, accept: input.accept, write: false }, task);
    return {
      ok: !needsAttention(result),
      sources: few(result.sources.map((file) => folder.name(file))) ?? [],
      ...delivered(call, result.files, input.dryRun),
      repairs: few(result.repairs.map((repair) => `${folder.place(repair)} ${repair.message}`)),
      tests: few(result.added.map(({ titles }) => titleOf(titles))),
      changes: few(
        result.changes.map((change) => {
          const { titles, was, now, status, reason } = change;
          return { at: folder.place(change), title: titleOf(titles), was, now, status, reason };
        }),
      ),
      failures: few(
        result.failures.map((each) => ({
          at: folder.place(each),
          test: each.titles && titleOf(each.titles),
          message: errorText(each.message),
        })),
      ),
      findings: suspectedBugs(call, result.findings),
      notes: few(result.notes),
    };
  },
});
