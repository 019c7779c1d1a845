import type { FixContext, DraftRun, TrialOptions } from '../../fixes/context';
import type { FixTarget } from '../../model/trace/fix-offer';
import { commonest } from '../../project/conventions/existing-tests';
import { readTextFile } from '../../project/files/text-file';
import type { Conventions, Project } from '../../project/project';
import { isLoadedByNode } from '../../project/runner/runner-names';
import { retriedIfLost } from '../../runners/test-error';
import { run } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';

export interface FixPlace {
  project: Project;
  /** The file to edit. */
  file: string;
  overlays: Record<string, string>;
  target?: FixTarget;
  /** Further files for the compiler to load. */
  sources?: string[];
  /** The files that a trial runs, when `file` is only their helper. */
  testFiles?: string[];
  /** The latest trials of earlier fixes to the same files, so that the text which one left is not run again by the next. */
  trials?: Map<string, DraftRun>;
}

const MOST_KEPT_TRIALS = 12;

/** New code is written in the libraries that its test file uses, whatever the rest of the project does. */
export function conventionsOf({ conventions, runner }: Project, text: string): Conventions {
  const loads = (module: string): boolean => new RegExp(`(from\\s*|require\\(\\s*)['"]${module}['"]`).test(text);
  const usesNative = runner.name !== 'mocha' && /\b(vi|jest|mock)\.(fn|spyOn|method)\(/.test(text);
  const usesExpect = !isLoadedByNode(runner) && /\bexpect\(/.test(text);
  const usesNodeAssert = loads('(node:)?assert(/strict)?') && !/\bexpect\(/.test(text);
  const mocks = usesNative ? 'native' : conventions.mocks;
  const assertions = usesExpect ? 'expect' : conventions.assertions;
  const withoutChai = usesNodeAssert ? 'node:assert' : assertions;
  const testFunctions = [...text.matchAll(/^\s*(?:await |void )?(it|test)[.(]/gm)].map(
    ([, name]) => name as 'it' | 'test',
  );
  return {
    ...conventions,
    testFunction: commonest(testFunctions) ?? conventions.testFunction,
    mocks: loads('sinon') ? 'sinon' : mocks,
    assertions: loads('chai') ? 'chai' : withoutChai,
    // Some transforms hoist `jest.mock` only when `jest` is the global.
    globals: conventions.globals && (runner.name === 'jest' || !loads(conventions.runnerModule)),
  };
}

export async function fixContextOf(workspace: Workspace, place: FixPlace, task: Task): Promise<FixContext> {
  const {
    project,
    file,
    overlays,
    target = {},
    sources = [],
    testFiles = [file],
    trials = new Map<string, DraftRun>(),
  } = place;
  const text = overlays[file] ?? readTextFile(file).text;
  const program = await workspace.programFor(project, overlays);
  const calls = [target.call ?? [], target.below ?? []].flat();
  const places = [...calls.flatMap(({ site, declaration }) => [site, declaration]), target.site];
  for (const source of [...places.flatMap((each) => each?.file ?? []), ...sources]) program.open(source);
  const { fileName } = program.open(file, text);
  const { compiler } = program;
  const trial = async ({ texts, ...options }: TrialOptions): Promise<DraftRun> => {
    const all = { ...overlays, [file]: text, ...texts };
    const key = JSON.stringify([options, Object.entries(all).sort()]);
    const request = { ...options, files: testFiles, isolate: true, isTrial: true, overlays: all };
    const runOnce = (): Promise<DraftRun> =>
      run(workspace, request, { ...task, progress: () => task.progress('Checking the fix') });
    const result = trials.get(key) ?? (await retriedIfLost(runOnce));
    trials.delete(key);
    trials.set(key, result);
    if (trials.size > MOST_KEPT_TRIALS) trials.delete([...trials.keys()][0]!);
    return result;
  };
  return {
    project: { ...project, conventions: conventionsOf(project, text) },
    program,
    compiler,
    checker: compiler.getTypeChecker(),
    file: compiler.getSourceFile(fileName)!,
    target,
    overlays,
    trial,
  };
}
