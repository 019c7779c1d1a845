import type { Program } from '../../analysis/program';
import { statedRules } from '../../analysis/patterns/stated-rules';
import type { SearchPlan, SearchResult } from '../../model/search-exchange';
import type { Finding } from '../../model/finding';
import type { StatedRules } from '../../model/stated-rules';
import type { SubjectFile } from '../../model/subject';
import { contractFiles } from '../../project/contract-suites';
import type { GenerateResult } from '../generation-types';
import type { Job } from '../generation/job';
import { violationFindings } from './violation-findings';
import { withSuitesIn } from './reusable-contracts';

/** The patterns' part in one generation. */
export class PatternStage {
  readonly stated: StatedRules;
  private readonly malformed: Finding[];

  constructor(
    private readonly job: Job,
    private readonly program: Program,
    file: SubjectFile,
  ) {
    ({ stated: this.stated, malformed: this.malformed } = statedRules(program, job.project, file));
  }

  /** Adds the findings of the patterns, and the reusable contracts. */
  async complete(
    result: GenerateResult,
    { rules, focus, file }: SearchPlan,
    { violations = [] }: SearchResult,
  ): Promise<GenerateResult> {
    const { job, program } = this;
    if (!rules) return result;
    const findings = [
      ...this.malformed,
      ...(await violationFindings(job, program, file, violations)),
      ...result.findings,
    ];
    const hasClasses = focus.member === undefined && focus.subjects.some((index) => file.subjects[index]!.instances);
    const suiteFiles = hasClasses ? contractFiles(job.project) : [];
    return withSuitesIn(suiteFiles, job, program, file, focus.subjects, { ...result, findings });
  }
}
