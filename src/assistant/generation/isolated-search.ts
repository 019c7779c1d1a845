import { NO_EVIDENCE, type IsolationEvidence } from '../../analysis/boundary/tools';
import type { SearchPlan, SearchResult } from '../../model/exchange/search';
import type { SubjectFile } from '../../model/subject/subject';
import { standInsOf } from '../../model/test/module-mock';
import { withLoadFailure, withPackagesOutside } from './evidence';
import type { Job } from './job';
import { LoadFailure } from './load-failure';
import type { SearchSupervisor } from './search-supervisor';

const MOST_ATTEMPTS = 6;

/** Equal for two analyses that replace and stub the same. */
function isolationOf({ moduleMocks, seams }: SubjectFile): string {
  return JSON.stringify([
    moduleMocks.map(({ module, exports }) => [
      module,
      exports.keepsOriginal,
      standInsOf(exports).map(({ path }) => path),
    ]),
    seams.map(({ key, stub }) => [key, stub]),
  ]);
}

/**
 * Searches, and starts again with more replaced whenever the source fails to load, or goes outside through a package
 * that nothing had given away. `analyze` gives the source as it is to be tested in the light of such evidence.
 */
export async function searchIsolated(
  job: Job,
  supervisor: SearchSupervisor,
  plan: SearchPlan,
  analyze: (evidence: IsolationEvidence) => SubjectFile,
): Promise<{ file: SubjectFile; found: SearchResult }> {
  let { file } = plan;
  let evidence = NO_EVIDENCE;
  let best: { file: SubjectFile; found: SearchResult } | undefined;
  let firstFailure: LoadFailure | undefined;

  /** Takes in evidence until it changes what is replaced. False when it never does. */
  const replan = (next: () => IsolationEvidence | undefined): boolean => {
    const before = isolationOf(file);
    for (let more = next(); more && job.project.runner.replacesModules; more = next()) {
      file = analyze((evidence = more));
      if (isolationOf(file) !== before) return true;
    }
    return false;
  };

  for (let attempt = 1; ; attempt++) {
    let next: () => IsolationEvidence | undefined;
    try {
      const found = await supervisor.finish({ ...plan, file });
      best = { file, found };
      next = () => withPackagesOutside(evidence, found.packagesOutside ?? new Map());
    } catch (error) {
      if (!(error instanceof LoadFailure)) throw error;
      firstFailure ??= error;
      next = () => withLoadFailure(evidence, error, job.file);
    }
    if (attempt === MOST_ATTEMPTS || !replan(next)) break;
    job.task.progress('Starting again with more replaced');
    supervisor.restart();
  }
  if (!best) throw firstFailure;
  return best;
}
