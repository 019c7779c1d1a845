import { testFileFor } from '../../project/conventions/test-location';
import { isTypeScript } from '../../project/files/paths';
import type { Project } from '../../project/project';
import type { TestJob } from '../../runners/runner';
import type { Task } from '../task';
import type { Workspace } from '../workspace';

const TRIAL_SECONDS = 120;

interface TrialOptions extends Pick<TestJob, 'wall' | 'preloads' | 'env'> {
  /** The statements of the test. */
  body?: string;
}

/** It has a type annotation where the project has types, to show whether the runner can load those. */
function trialTest({ conventions }: Project, file: string, body: string): string {
  const { globals, runnerModule, moduleSyntax } = conventions;
  const imports =
    isTypeScript(file) || moduleSyntax === 'esm'
      ? `import { it } from '${runnerModule}';`
      : `const { it } = require('${runnerModule}');`;
  return `${globals ? '' : imports}\nit('loads', ()${isTypeScript(file) ? ': void' : ''} => {${body}});\n`;
}

/** Runs one test where the test of `source` would go, without writing it. Returns what went wrong, if anything did. */
export async function runTrial(
  workspace: Workspace,
  project: Project,
  source: string,
  task: Task,
  { body = '', ...job }: TrialOptions = {},
): Promise<string | undefined> {
  const file = testFileFor(project, source);
  const timeout = AbortSignal.timeout(TRIAL_SECONDS * 1000);
  const signal = AbortSignal.any([task.signal, timeout]);
  const overlays = { [file]: trialTest(project, file, body) };
  try {
    const { tests, errors } = await workspace
      .runnerFor(project)
      .runTests({ ...job, files: [file], overlays, globalSetup: false, signal });
    // A config may require an assertion in every test.
    const problem = [...errors, ...tests.flatMap((test) => test.errors)].find((it) => !/assertion/.test(it.message));
    return problem?.message ?? (tests.length > 0 ? undefined : 'it was not found');
  } catch (error) {
    if (!timeout.aborted) throw error;
    return `it did not end within ${TRIAL_SECONDS} seconds.`;
  }
}
