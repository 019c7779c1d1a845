import { sitesOf } from '../../instrument/instrument';
import type { Strength } from '../check/check-types';
import type { Setting } from '../verify/candidate';
import type { Compared } from '../verify/losses';
import { Admission, type Examiner, type Fault } from './admission';
import { feedbackOn, type Findings } from './feedback';
import type { Briefing, ImproveResult } from './improve-types';
import { intrusionsOf } from './intrusions';
import type { Outbound } from './outbound';
import { remarksOn } from './remarks';
import { Suspicions } from './suspicions';
import { withVariations } from './variations';
import type { Version } from './version';

/** What one answer came to. `admitted` has no fault. */
interface Review extends Findings {
  admitted?: Version;
}

/** Runs a model's answers, and keeps the best that the gate admits. */
export class Improvement {
  private readonly suspicions: Suspicions;
  private readonly admission: Admission;
  private best: Review | undefined;
  private latest: Review | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly briefing: Briefing,
    private readonly examiner: Examiner,
    private readonly original: Version,
    private readonly outbound: Outbound,
  ) {
    const { file, text } = briefing.source;
    this.suspicions = new Suspicions(file, sitesOf(text, file), original);
    this.admission = new Admission(examiner, original, this.suspicions);
  }

  /** Gives what to tell the model, or undefined when a further round would bring nothing. */
  async take(answered: string): Promise<string | undefined> {
    const { outbound, original, latest } = this;
    const review = await this.review(await this.examiner.laidOut(outbound.restored(answered, original.text)));
    const worth = (version: Version): number => {
      const { branches, mutants } = this.measuresOf(version) ?? {};
      return (branches?.covered ?? 0) + (mutants?.covered ?? 0);
    };
    const gain = review.admitted ? worth(review.admitted) - worth(this.best?.admitted ?? original) : -1;
    if (gain >= 0) this.best = review;
    this.latest = review;
    // A model that holds to its expectation has been heard.
    const isOpen = ({ mismatch, message }: Fault): boolean =>
      !mismatch || !latest?.faults.some((told) => told.message === message);
    const goesOn = review.faults.some(isOpen) || review.varied !== undefined || (review.gaps.length > 0 && gain > 0);
    return goesOn ? outbound.hideInReport(feedbackOn(review, outbound.name)) : undefined;
  }

  result(): Omit<ImproveResult, 'rounds'> {
    const { original, best, latest } = this;
    const { tests, fixture } = this.briefing;
    const improved = best?.admitted?.text === original.text ? undefined : best?.admitted;
    const strengthOf = (version: Version | undefined): Strength | undefined => {
      const measures = version && this.measuresOf(version);
      return measures && { branches: measures.branches, mutants: measures.mutants };
    };
    return {
      changes: improved ? [{ ...tests, text: improved.text }, ...(fixture ? [fixture] : [])] : [],
      remarks: improved ? remarksOn(original, improved) : [],
      findings: this.suspicions.findings,
      refused: (best ?? latest)?.faults.filter(({ mismatch }) => !mismatch).map(({ message }) => message) ?? [],
      before: strengthOf(original),
      after: strengthOf(improved),
    };
  }

  private measuresOf({ verdict }: Version): Compared | undefined {
    return verdict.sources.find(({ file }) => file === this.briefing.source.file);
  }

  private async review(text: string): Promise<Review> {
    const proposal = await this.examiner.judge(text);
    const intrusions = await intrusionsOf(this.setting, this.outbound, proposal, this.original);
    // Its failures could quote what it read.
    if (intrusions.length > 0) return { faults: intrusions, gaps: [] };
    this.suspicions.note(proposal);
    const faults = this.admission.faultsOf(proposal);
    const sound = await this.admission.salvage(proposal);
    let varied = sound && (await this.varied(sound));
    // While a branch is lost, some lost mutants are not listed.
    if (varied && this.measuresOf(varied)?.lost.length) varied = (await this.varied(varied)) ?? varied;
    const admitted = [varied, sound].find((each) => each && this.admission.faultsOf(each).length === 0);
    const { gaps = [] } = this.measuresOf(admitted ?? proposal) ?? {};
    return {
      faults,
      admitted,
      gaps: gaps.filter((gap) => !this.suspicions.concerns(gap)),
      varied: admitted && admitted !== sound ? [sound!.text, admitted.text] : undefined,
    };
  }

  /** Adds generated tests for what a version loses, and for the gaps around the code that only its examples reach. */
  private async varied(version: Version): Promise<Version | undefined> {
    const { setting, briefing, suspicions } = this;
    const { reach = [], gaps = [], lost = [] } = this.measuresOf(version) ?? {};
    const before = new Set(this.measuresOf(this.original)?.reach.flatMap(({ goals }) => goals));
    const hasExamples = reach.some(({ goals }) => goals.some((goal) => !before.has(goal)));
    const open = [...lost, ...gaps.filter((gap) => hasExamples && !suspicions.concerns(gap))];
    if (open.length === 0) return undefined;
    const avoided = gaps.flatMap((gap) => (suspicions.concerns(gap) ? (gap.goal ?? []) : []));
    const text = await withVariations(setting, briefing.source.file, version, { gaps: open, avoided });
    return text === version.text ? undefined : this.examiner.judge(text);
  }
}
