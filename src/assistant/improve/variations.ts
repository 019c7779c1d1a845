import { inPlainStyle } from '../../fixes/folding/fold-into-suites';
import { UserError } from '../../model/errors';
import type { MeasuredTest } from '../../model/exchange/search';
import { fewestClosing } from '../check/closing-tests';
import type { OpenGap } from '../check/gaps';
import { conventionsOf } from '../fix/fix-context';
import { generateText, sitesIn } from '../generation/generate';
import { openJob } from '../generation/job';
import { inOwnSuites } from '../generation/own-suites';
import type { Setting } from '../verify/candidate';
import type { Version } from './version';

export interface Wanted {
  gaps: OpenGap[];
  /** The goals that no added test may reach. */
  avoided: number[];
}

/** The text of a version with the fewest generated tests that close the gaps, as far as the search finds them from its passing tests. */
export async function withVariations(
  setting: Setting,
  source: string,
  version: Version,
  wanted: Wanted,
): Promise<string> {
  const { workspace, task } = setting;
  const { gaps, avoided } = wanted;
  const overlays = { ...setting.overlays, [version.file]: version.text };
  const request = { file: source, out: version.file, overlays, write: false };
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
