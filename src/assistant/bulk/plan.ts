import path from 'node:path';
import { testFileFor } from '../../project/conventions/test-location';
import { loadProject } from '../../project/load-project';
import type { Project } from '../../project/project';
import type { BulkRequest } from './bulk-types';
import type { SourceFile } from './sources';

export interface PlannedFile extends SourceFile {
  project: Project;
  testFile: string;
}

/** Where several sources would get one test file, the first keeps it and the others put their folders before its name. */
function sharedOut(testFile: string, rivals: readonly string[], source: string): string {
  const taken = new Set([testFile]);
  let own = testFile;
  for (const rival of rivals.slice(1, rivals.indexOf(source) + 1)) {
    const folders = path.dirname(rival).split(path.sep);
    const prefixes = [...folders.map((_, depth) => folders.slice(-1 - depth).join('-')), String(taken.size)];
    const names = prefixes.map((prefix) => path.join(path.dirname(testFile), `${prefix}-${path.basename(testFile)}`));
    own = names.find((name) => !taken.has(name))!;
    taken.add(own);
  }
  return own;
}

/**
 * Conventions and test locations are learned from the tests that exist. So all files are planned before any is
 * written: otherwise a file would depend on which others came before it, or were in its shard.
 */
export class Planner {
  private readonly plans = new Map<string, PlannedFile>();

  constructor(
    private readonly sources: readonly SourceFile[],
    private readonly request: BulkRequest,
  ) {}

  plan(source: SourceFile): PlannedFile {
    const { testFile, ...own } = this.alone(source);
    const { name } = path.parse(source.file);
    const rivals = this.sources
      .filter(({ file, root }) => root === source.root && path.parse(file).name === name)
      .filter((namesake) => this.alone(namesake).testFile === testFile)
      .map(({ file }) => file);
    return { ...own, testFile: sharedOut(testFile, rivals, source.file) };
  }

  private alone(source: SourceFile): PlannedFile {
    if (!this.plans.has(source.file)) {
      // A report runs the tests, which takes the project's own runner.
      const project = loadProject(source.file, {
        mocks: this.request.mocks,
        standIn: this.request.report === undefined,
      });
      this.plans.set(source.file, { ...source, project, testFile: testFileFor(project, source.file) });
    }
    return this.plans.get(source.file)!;
  }
}
