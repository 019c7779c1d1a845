import * as z from 'zod';
import { run } from '../../assistant/run/run';
import { showCall, showOutcome, visitFlow, type TracedTest } from '../../assistant/run/run-types';
import { pathTo } from '../inputs';
import { outcomeOf } from '../results';
import { few, titleOf, tool } from '../tool';

const MOST_FLOWS = 10;

function flowOf({ titles, flow }: TracedTest): unknown {
  const calls: string[] = [];
  visitFlow(flow, (node, stack) => {
    const marks = [
      node.kind !== 'real' && node.kind,
      node.outside?.blocked && 'blocked',
      node.repeats && `×${node.repeats}`,
    ];
    const text = [showCall(node), showOutcome(node.outcome), ...marks.map((mark) => mark && `[${mark}]`)];
    calls.push('  '.repeat(stack.length) + text.filter(Boolean).join(' '));
  });
  return { test: titleOf(titles), calls: few(calls) };
}

export const runTests = tool({
  name: 'run_tests',
  title: 'Run tests with tracing',
  description: `Runs tests in the project's own runner, and returns the counts, the failures, and recommendations \
whose "fixes" apply_fix takes. To learn why a test fails, pass its title and flow: you get each call that it made, \
with arguments and result, without adding any logging. The tests run for real unless you pass isolate.`,
  input: z.strictObject({
    path: pathTo('A test file or a folder').default('.'),
    title: z.string().optional().describe('Only the tests whose title contains this text.'),
    flow: z.boolean().default(false).describe(`Return the calls of up to ${MOST_FLOWS} tests, failed ones first.`),
    isolate: z.boolean().default(false).describe('Block the network, file writes and processes.'),
  }),
  // Tests that are not isolated may write whatever they like.
  effect: 'unguarded',
  async perform({ path, title, flow, isolate }, call) {
    const result = await run(call.workspace, { files: [call.folder.resolve(path)], title, isolate }, call.task);
    const ran = (['failed', 'passed'] as const).flatMap((wanted) =>
      result.tests.filter(({ status }) => status === wanted),
    );
    return { ...outcomeOf(call, result), flows: flow ? few(ran.map(flowOf), MOST_FLOWS) : undefined };
  },
});
