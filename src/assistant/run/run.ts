import fs from 'node:fs';
import os from 'node:os';
import { advise } from '../../advice/advise';
import { policyOf } from '../../analysis/boundary/tools';
import type { Policy } from '../../model/boundary/decision';
import { UserError } from '../../model/errors';
import { titlePattern } from '../../model/test/test-titles';
import type { LoadError } from '../../model/trace/fix-offer';
import { TRACER } from '../../model/trace/site';
import { escapeRegExp } from '../../model/words/text-patterns';
import { isInside, realPath } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { findCustomStubs } from '../../project/settings/custom-stubs';
import { permissionWallFor } from '../../runners/permission-wall';
import type { TestError } from '../../runners/runner';
import { framesOf } from '../../runners/test-error';
import { builtFile } from '../built-file';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { CoverageReader } from './coverage';
import { markDecisions } from './decisions';
import { completeFlow } from './flow';
import { joinRecords, runTraced, type RecordedTest } from './records';
import type { RunRequest, RunResult, TracedTest } from './run-types';
import { NO_FACTS, readSources } from './sources';
import { testFilesOf, type ProjectTests } from './test-files';
import { withoutDoubtfulAccepts } from './wrapper';

function titlePatternOf({ test, title }: RunRequest): string | undefined {
  if (test) return `^ ?${titlePattern(test)}( |$)`;
  return title === undefined ? undefined : escapeRegExp(title);
}

/** Jest quotes the code that it ran, which is not what the user wrote. */
function withoutProbes(text: string): string {
  return text.replace(/(?:\n *>? *\d* \|.*)+/g, (frame) => (frame.includes(`${TRACER}.`) ? '' : frame));
}

/** Without the tracer's frames. */
function presentable(error: TestError): TestError {
  const stack = error.stack
    ?.split('\n')
    .filter((line) => !line.includes(builtFile('tracer')))
    .join('\n');
  return { ...error, message: withoutProbes(error.message), stack: stack && withoutProbes(stack) };
}

function loadErrorOf([error]: TestError[]): LoadError | undefined {
  return error && { message: presentable(error).message, frames: framesOf(error.stack) };
}

function published(test: RecordedTest, coverage: CoverageReader | undefined): TracedTest {
  const { file, titles, location, status, durationMs, errors, flow, omittedCalls, hits } = test;
  return {
    file,
    titles,
    location,
    status,
    durationMs,
    errors,
    flow,
    omittedCalls,
    coverage: hits && coverage?.read(hits),
  };
}

/** It needs the parser, which a run without coverage is spared from loading. */
async function coverageReader(overlays: Record<string, string>): Promise<CoverageReader> {
  const { CoverageReader } = await import(/* webpackChunkName: "coverage" */ './coverage');
  return new CoverageReader(overlays);
}

async function runProject(
  workspace: Workspace,
  { project, files }: ProjectTests,
  request: RunRequest,
  task: Task,
): Promise<RunResult> {
  const { settings, conventions } = project;
  const { overlays = {}, isolate = false, track = [], clockShiftMs } = request;
  const runner = workspace.runnerFor(project);
  const stubs = findCustomStubs(project, overlays);
  const pattern = titlePatternOf(request);
  const probes = { calls: true, coverage: request.coverage };
  // An isolated run must not start the databases and servers of a global set-up.
  const job = {
    files,
    titlePattern: pattern,
    overlays,
    probes,
    globalSetup: !isolate || settings.globalSetup,
    ...(request.invented && { invented: true, wall: permissionWallFor(project) }),
    signal: task.signal,
  };
  const options = { isolate, allow: settings.allow, track, clockShiftMs, stubFiles: stubs.map(({ file }) => file) };
  const { tests: results, errors, records } = await runTraced(runner, job, options);

  const tests = joinRecords(
    results.map((test) => ({ ...test, errors: test.errors.map(presentable) })),
    workspace.secrets.hideIn(records),
  ).filter(({ status }) => pattern === undefined || status !== 'skipped');
  for (const test of tests) completeFlow(project, test);
  const policyFor = (subjectFile: string): Policy => policyOf(project, subjectFile, stubs);
  const flows = tests.flatMap(({ flow }) => flow);
  const factsAt = request.isTrial
    ? NO_FACTS
    : await readSources(workspace, project, flows, policyFor(files[0]!), overlays);
  for (const test of tests) markDecisions(project, test, policyFor, factsAt);
  const reader = request.coverage ? await coverageReader(overlays) : undefined;
  const coverage = reader?.readSum(records.map(({ hits }) => hits));
  const { configFile } = project.runner;
  const config = configFile === undefined ? '' : readTextFile(configFile).text;
  const undoneStubs = [...config.matchAll(/\bun(stub(?:Env|Global))s\s*:\s*true/g)].map((match) => match[1]!);
  const recommendations = files.flatMap((file) => {
    const evidence = {
      file,
      lines: (overlays[file] ?? readTextFile(file).text).split(/\r\n?|\n/),
      tests: tests.filter((test) => test.file === file),
      isScratch: (place: string) => isInside(realPath(os.tmpdir()), realPath(place)) && !isInside(project.root, place),
      exists: fs.existsSync,
      complete: pattern === undefined,
      loadError: files.length === 1 && results.length === 0 ? loadErrorOf(errors) : undefined,
      trustsBareMocks: request.judgesChange,
      restoresMocks: conventions.restoresMocks,
      undoneStubs,
      coverage,
    };
    return withoutDoubtfulAccepts(project, advise(evidence, request.judgesChange ? [] : settings.recommendations.off));
  });
  return {
    tests: tests.map((test) => ({
      ...published(test, reader),
      ...(request.isTrial && { assertions: test.assertions, lastActual: test.lastActual }),
    })),
    errors: errors.map(presentable),
    // Several test files can point at the same gap in a source.
    recommendations: [
      ...new Map(recommendations.map((it) => [JSON.stringify([it.file, it.line, it.test, it.message]), it])).values(),
    ],
    coverage,
  };
}

export function withRealPaths(overlays: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(overlays).map(([file, text]) => [realPath(file), text]));
}

/** Runs tests under the tracer, and says what they called and how they could be better. */
export async function run(workspace: Workspace, request: RunRequest, task: Task): Promise<RunResult> {
  const overlays = withRealPaths(request.overlays);
  const results: RunResult[] = [];
  for (const group of testFilesOf(request.files, overlays)) {
    task.progress(`Running ${group.files.length === 1 ? 'the test file' : `${group.files.length} test files`}`);
    results.push(await runProject(workspace, group, { ...request, overlays }, task));
  }
  const tests = results.flatMap((result) => result.tests);
  const errors = results.flatMap((result) => result.errors);
  if (tests.length === 0 && errors.length === 0) {
    const title = request.test?.join(' ') ?? request.title;
    if (title === undefined) throw new UserError('No test ran.', 'Name a file that holds tests.');
    throw new UserError(`No test ran: none that is not skipped has the title "${title}".`, 'Check the title.');
  }
  const recommendations = results.flatMap((result) => result.recommendations);
  const coverage = request.coverage ? Object.assign({}, ...results.map((result) => result.coverage)) : undefined;
  return { tests, errors, recommendations, coverage };
}
