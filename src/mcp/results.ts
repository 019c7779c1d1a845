import type { Gap } from '../assistant/check/check-types';
import type { FileChange } from '../assistant/edits/files';
import { unifiedDiff } from '../assistant/edits/unified-diff';
import type { Finding } from '../assistant/generation/generation-types';
import type { RunResult } from '../assistant/run/run-types';
import type { Problem, Warning } from '../assistant/verify/verify-types';
import { cut, few, titleOf, type Call } from './tool';

const LONGEST_ERROR = 600;

/** Writes the changes and names the files, or else gives the diff. */
export function delivered({ folder, task }: Call, changes: FileChange[], dryRun: boolean): Record<string, unknown> {
  task.signal.throwIfAborted();
  if (dryRun) return { diff: cut(changes.map((change) => unifiedDiff(change, folder.root)).join('')) };
  folder.save(changes);
  return { written: changes.map(({ file }) => folder.name(file)) };
}

export function suspectedBugs({ folder }: Call, findings: Finding[]): unknown {
  return few(findings.map((each) => ({ at: folder.place(each), message: each.message, input: each.input })));
}

export function placed(
  { folder }: Call,
  items: readonly Pick<Problem | Warning | Gap, 'kind' | 'file' | 'line' | 'message'>[],
): unknown {
  return few(items.map((each) => ({ at: folder.place(each), kind: each.kind, message: each.message })));
}

export function errorText(message: string): string {
  return cut(message.trim(), LONGEST_ERROR);
}

/** Passing tests are only counted. */
export function outcomeOf({ folder }: Call, { tests, errors, recommendations }: RunResult): Record<string, unknown> {
  const withStatus = (wanted: string): RunResult['tests'] => tests.filter(({ status }) => status === wanted);
  const failures = [
    ...withStatus('failed').map(({ titles, errors: [error], location, file }) => ({
      at: folder.place(error?.location ?? location ?? { file, line: 1 }),
      test: titleOf(titles),
      message: errorText(error?.message ?? ''),
    })),
    ...errors.map(({ location, message }) => ({ at: location && folder.place(location), message: errorText(message) })),
  ];
  return {
    passed: withStatus('passed').length,
    failed: withStatus('failed').length,
    skipped: withStatus('skipped').length,
    failures: few(failures),
    recommendations: few(
      recommendations.map((advice) => ({
        at: folder.place(advice),
        kind: advice.kind,
        test: advice.test && titleOf(advice.test),
        message: advice.message,
        fixes: advice.offers.map(({ fix }) => fix).filter((fix) => fix !== 'turn-off'),
      })),
    ),
  };
}
