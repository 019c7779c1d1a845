import type * as Vitest from 'vitest';
import { requireFrom } from '../../project/files/native-require';
import { normalPath } from '../../project/files/paths';
import { startHosted, type HostedJob } from '../hosted-job';

type Task = Vitest.RunnerTestCase | Vitest.RunnerTestSuite;

export function titlesOf(task: Task): string[] {
  return task.suite ? [...titlesOf(task.suite), task.name] : [task.name];
}

export function startInVitest({ afterAll, beforeEach, expect }: typeof Vitest, job: HostedJob): void {
  beforeEach(() => {
    // A new snapshot passes, as under plain Vitest, but is not written.
    const snapshots = expect.getState().snapshotState;
    if (snapshots) snapshots.save = async () => ({ deleted: false, saved: false });
  });
  startHosted(
    job,
    {
      beforeEach: (hook) =>
        beforeEach(({ task }) => void hook({ file: normalPath(task.file.filepath), titles: titlesOf(task) })),
      // Unlike afterEach, this comes last whatever `sequence.hooks` says, and also after a hook that threw.
      afterEach: (hook) => beforeEach(({ onTestFinished }) => onTestFinished(() => hook())),
      afterAll: (hook) => afterAll(() => hook()),
    },
    requireFrom(__dirname),
  );
}
