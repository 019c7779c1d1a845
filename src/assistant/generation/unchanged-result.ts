import type { GenerateResult } from './generation-types';
import type { Job } from './job';

/** What a generation starts from: the test file as it is. */
export function unchangedResult({ file, testFile, previousText, project }: Job): GenerateResult {
  const nothing = { tests: [], dropped: 0, findings: [], notes: [] };
  const installCommand = project.runner.missing?.installCommand;
  return {
    source: file,
    testFile,
    status: 'unchanged',
    previousText,
    text: previousText ?? '',
    installCommand,
    ...nothing,
  };
}
