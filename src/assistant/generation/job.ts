import path from 'node:path';
import type { Circumstances } from '../../analysis/boundary/boundary';
import { UserError } from '../../model/errors';
import { Stopwatch } from '../../model/timing';
import type { Examples } from '../../model/exchange/examples';
import { testFileFor } from '../../project/conventions/test-location';
import { CODE_EXTENSION, realPath, SOURCE_EXTENSION } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { loadProject } from '../../project/load-project';
import type { Project } from '../../project/project';
import { refuseUnsupportedFramework } from '../../project/runner/unsupported';
import type { Runner, RunOutcome, TestJob } from '../../runners/runner';
import { retriedIfLost } from '../../runners/test-error';
import { currentText } from '../edits/files';
import { limited, type Task } from '../task';
import type { Workspace } from '../workspace';
import { requireUtf8 } from './encodings';
import type { GenerateRequest } from './generation-types';

const MOST_SOURCE_BYTES = 1_000_000;
const RUN_LIMIT_MS = 120_000;

/** What every stage of one generation works on. */
export interface Job {
  workspace: Workspace;
  task: Task;
  stopwatch: Stopwatch;
  project: Project;
  runner: Runner;
  file: string;
  source: string;
  testFile: string;
  /** The test file's text, if it exists. */
  previousText: string | undefined;
  overlays: Record<string, string>;
  /** The calls of a run that the user named, in place of those of the test file. */
  examples?: Examples;
}

/** Refuses a file that generation cannot take. */
export function readSource(file: string, overlays: Record<string, string>): string {
  const source = overlays[file] ?? readTextFile(file).text;
  refuseUnsupportedFramework(file, source);
  if (!SOURCE_EXTENSION.test(file) || /\.d\.[cm]?ts$/.test(file)) {
    throw new UserError(`${file} holds no TypeScript or JavaScript code to run.`, 'Choose a source file.');
  }
  if (source.length > MOST_SOURCE_BYTES) {
    throw new UserError(
      `${file} is over ${MOST_SOURCE_BYTES / 1e6} MB, the most that generation takes.`,
      'If it is a bundle, choose the source that it is built from.',
    );
  }
  return source;
}

export function openJob(workspace: Workspace, request: GenerateRequest, task: Task): Job {
  const stopwatch = new Stopwatch();
  stopwatch.enter('Reading the project');
  const file = realPath(request.file);
  const overlays = request.overlays ?? {};
  const source = readSource(file, overlays);
  const project = loadProject(file, { mocks: request.mocks, standIn: true });
  const testFile = request.out === undefined ? testFileFor(project, file) : realPath(request.out);
  if (testFile === file || !CODE_EXTENSION.test(testFile)) {
    throw new UserError(
      `Tests cannot be written to ${testFile}.`,
      `Name a test file, such as ${path.parse(file).name}.test${path.extname(file)}.`,
    );
  }
  for (const each of [file, testFile]) requireUtf8(each, overlays[each]);
  return {
    workspace,
    task,
    stopwatch,
    project,
    runner: workspace.runnerFor(project),
    file,
    source,
    testFile,
    previousText: currentText(testFile, overlays),
    overlays,
  };
}

export function circumstancesOf({ testFile, previousText }: Job): Circumstances {
  return { test: { file: testFile, text: previousText } };
}

/** Runs the job's test file. A process may be killed from outside, so one death is not held against the tests. */
export async function runTestFile(
  { task, testFile, runner, project, overlays }: Job,
  run: Omit<TestJob, 'files' | 'signal' | 'globalSetup'>,
): Promise<RunOutcome> {
  const cause = `The tests of ${testFile} did not end within ${RUN_LIMIT_MS / 1000} seconds.`;
  const late = new UserError(cause, 'Skip the test that hangs, or write to another file.');
  const job = {
    overlays,
    ...run,
    files: [testFile],
    globalSetup: project.settings.globalSetup,
    signal: limited(task.signal, RUN_LIMIT_MS, late),
  };
  return retriedIfLost(() => runner.runTests(job));
}
