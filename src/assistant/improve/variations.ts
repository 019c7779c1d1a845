import type { Examples } from '../../analysis/samples/proposed-examples';
import { inPlainStyle } from '../../fixes/folding/fold-into-suites';
import { UserError } from '../../model/errors';
import type { MeasuredTest } from '../../model/exchange/search';
import { visitFlow } from '../../model/trace/trace';
import { fewestClosing } from '../check/closing-tests';
import type { OpenGap } from '../check/gaps';
import { conventionsOf } from '../fix/fix-context';
import { generateText, sitesIn } from '../generation/generate';
import { openJob } from '../generation/job';
import { inOwnSuites } from '../generation/own-suites';
import { run } from '../run/run';
import type { Setting } from '../verify/candidate';
import type { Version } from './version';

/** What these tests really passed to the source, and what their stubs answered. */
async function examplesIn(
  setting: Setting,
  source: string,
  { file, text }: Version,
  titles: string[][],
): Promise<Examples> {
  const { workspace, task } = setting;
  const overlays = { ...setting.overlays, [file]: text };
  const { tests } = await run(
    workspace,
    { files: [file], overlays, isolate: true, isTrial: true, invented: true },
    task,
  );
  const examples: Examples = { calls: [], answers: [] };
  for (const wanted of titles) {
    visitFlow(tests.find((test) => test.titles.join() === wanted.join())?.flow ?? [], (node) => {
      const { label, args, outcome } = node;
      if (node.madeByTest && node.declaration?.file === source)
        examples.calls.push({ name: label.split(/[. ]/).at(-1)!, args });
      if (node.kind === 'stubbed' && 'value' in outcome) examples.answers.push(outcome.value);
    });
  }
  return examples;
}

export interface Wanted {
  /** The tests whose values the search starts from, the most telling first. */
  baselines: string[][];
  gaps: OpenGap[];
  /** The goals that no added test may reach. */
  avoided: number[];
}

/** The text of a version with the fewest generated tests that close the gaps, as far as the search finds them. */
export async function withVariations(
  setting: Setting,
  source: string,
  version: Version,
  wanted: Wanted,
): Promise<string> {
  const { workspace, task } = setting;
  const { baselines, gaps, avoided } = wanted;
  const examples = baselines.length > 0 ? await examplesIn(setting, source, version, baselines) : undefined;
  const overlays = { ...setting.overlays, [version.file]: version.text };
  const request = { file: source, out: version.file, overlays, examples, write: false };
  const pick = (tests: MeasuredTest[]): MeasuredTest[] =>
    fewestClosing(
      tests.filter(({ goals }) => !goals.some((goal) => avoided.includes(goal))),
      gaps,
    );
  try {
    const job = openJob(workspace, request, task);
    job.project = { ...job.project, conventions: conventionsOf(job.project, version.text) };
    const result = await generateText(job, request, sitesIn(job), undefined, pick);
    if (result.status === 'unchanged') return version.text;
    return (await inOwnSuites(job, { ...result, text: inPlainStyle(result.text, version.text) })).text;
  } catch (error) {
    // A model may well test what generation cannot.
    if (error instanceof UserError) return version.text;
    throw error;
  }
}
