import path from 'node:path';
import picomatch from 'picomatch';
import type { TestProject, Vitest } from 'vitest/node';
import { relativePath } from '../../project/files/paths';

interface OldProject extends Pick<TestProject, 'config'> {
  server: TestProject['vite'];
  /** From 2.1. Before that, a specification is a pair. */
  createSpec?(file: string, pool: string): unknown;
}

interface OldVitest {
  projects: OldProject[];
  configOverride: { testNamePattern?: RegExp };
  getCoreWorkspaceProject(): OldProject;
  runFiles(specifications: unknown[], allTestsRun: boolean): Promise<void>;
}

function additionsTo(project: OldProject): object {
  const { dir, root, include, exclude } = project.config;
  return {
    vite: project.server,
    name: project.config.name,
    createSpecification: (file: string) => project.createSpec?.(file, 'forks') ?? [project, file],
    matchesTestGlob: (file: string) =>
      picomatch.isMatch(relativePath(path.resolve(root, dir || '.'), file), include, { dot: true, ignore: exclude }),
  };
}

/** Gives Vitest 2 those members of the later API that we use. */
export function modernize(vitest: Vitest): void {
  const old = vitest as unknown as OldVitest;
  const projects = new Set([old.getCoreWorkspaceProject(), ...old.projects]);
  for (const project of projects) Object.assign(project, additionsTo(project));
  Object.assign(vitest, {
    getRootProject: () => old.getCoreWorkspaceProject(),
    runTestSpecifications: (specifications: unknown[]) => old.runFiles(specifications, false),
    setGlobalTestNamePattern: (pattern: RegExp) => (old.configOverride.testNamePattern = pattern),
    resetGlobalTestNamePattern: () => delete old.configOverride.testNamePattern,
    invalidateFile(file: string): void {
      for (const { server } of projects) server.moduleGraph.onFileChange(file);
    },
  });
}
