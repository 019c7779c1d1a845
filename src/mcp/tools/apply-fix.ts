import * as z from 'zod';
import { fixFile } from '../../assistant/fix/fix-file';
import { FIX_TITLES, type FixName } from '../../assistant/fix/fix-types';
import { dryRun, pathTo } from '../inputs';
import { delivered, outcomeOf } from '../results';
import { few, tool } from '../tool';

const NAMES = (Object.keys(FIX_TITLES) as FixName[]).filter((name) => name !== 'turn-off');

export const applyFix = tool({
  name: 'apply_fix',
  title: 'Apply a quick fix to a test file',
  description: `Runs a test file isolated, and applies one fix wherever it is offered: take the name from the "fixes" \
of run_tests. The commonest is mock-it, which stubs a call that reaches the outside world or a mock without a stub. \
Each edit is type-checked and tried first; "withheld" says why one was not made. It returns the run after the edits.`,
  input: z.strictObject({
    path: pathTo('The test file'),
    fix: z.enum(NAMES).describe('The fix to apply.'),
    title: z.string().optional().describe('Only in the tests whose title contains this text.'),
    call: z.string().optional().describe('On this call of the flow, such as "CartRepository.save".'),
    line: z.int().positive().optional().describe('For instantiate, make-parameterized and the two move-stub fixes.'),
    dryRun,
  }),
  effect: 'rewrites',
  async perform({ path, dryRun: isDry, ...choice }, call) {
    const request = { ...choice, file: call.folder.resolve(path), isolate: true, write: false };
    const { files, applied, withheld, outcome } = await fixFile(call.workspace, request, call.task);
    return {
      applied: few(applied) ?? [],
      withheld: few(withheld),
      ...delivered(call, files, isDry),
      ...outcomeOf(call, outcome),
    };
  },
});
