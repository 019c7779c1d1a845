import type { Project } from '../../project/project';
import { configText } from '../../project/runner/runner-config';
import { codeFilesIn } from '../bulk/sources';
import { currentText } from '../edits/files';

/** The sources that hold tests of their own, if the project has Vitest run such. */
export function sourcesWithTests({ root, runner }: Project, overlays: Record<string, string>): string[] {
  if (runner.name !== 'vitest' || !configText(runner.configFile).includes('includeSource')) return [];
  return codeFilesIn(root).filter((file) => /\bif\s*\(import\.meta\.vitest\)/.test(currentText(file, overlays) ?? ''));
}
