import type { Program } from '../../analysis/compiler/program';
import { statedRules } from '../../analysis/patterns/stated-rules';
import type { MeasuredTest, SearchPlan, SearchResult } from '../../model/exchange/search';
import type { StatedRules } from '../../model/subject/stated-rules';
import type { SubjectFile } from '../../model/subject/subject';
import type { Finding } from '../../model/test/finding';
import { contractFiles } from '../../project/conventions/contract-suites';
import type { GenerateResult } from '../generation/generation-types';
import type { Job } from '../generation/job';
import { withSuitesIn } from './reusable-contracts';
import { violationFindings } from './violation-findings';

/** The patterns' part in one generation. */
export class PatternStage {
  readonly stated: StatedRules;
  private readonly malformed: Finding[];
  private broken: Finding[] = [];

  constructor(
    private readonly job: Job,
    private readonly program: Program,
    file: SubjectFile,
  ) {
    ({ stated: this.stated, malformed: this.malformed } = statedRules(program, job.project, file));
  }

  /** Reproduces the broken rules, and returns the tests that record none of them. */
  async confirm(file: SubjectFile, { tests, violations = [] }: SearchResult): Promise<MeasuredTest[]> {
    const { findings, confirmed } = await violationFindings(this.job, this.program, file, violations);
    this.broken = findings;
    return tests.filter((test) => !confirmed.some(({ frozenBy }) => frozenBy.includes(test)));
  }

  /** Adds the findings of the patterns, and the reusable contracts. */
  async complete(result: GenerateResult, { rules, focus, file }: SearchPlan): Promise<GenerateResult> {
    const { job, program } = this;
    if (!rules) return result;
    const findings = [...this.malformed, ...this.broken, ...result.findings];
    const hasClasses = focus.member === undefined && focus.subjects.some((index) => file.subjects[index]!.instances);
    const suiteFiles = hasClasses ? contractFiles(job.project) : [];
    return withSuitesIn(suiteFiles, job, program, file, focus.subjects, { ...result, findings });
  }
}
