import type { TestCase } from '../../../model/test/test-case';
import type { Dialect } from '../../../render/dialects/dialect';
import { actionsOf, isByUser, type ViewTest } from '../model/view-test';

/** How the tests of one subject stand to the runner's fake clock. */
export class Clock {
  private readonly isPinned: boolean;
  private readonly isMoved: boolean;
  /** Some test awaits Testing Library, which needs timers that run. */
  private readonly isAwaited: boolean;

  constructor(tests: readonly TestCase[], hasTestingLibrary = true) {
    const actions = tests.flatMap(({ scenario }) => actionsOf(scenario).map(({ action }) => action));
    const assertions = tests.flatMap(({ kindData }) => {
      const { assertions: last = [], pauses = [] } = (kindData ?? {}) as Partial<ViewTest>;
      return [...last, ...pauses.filter((pause) => pause !== undefined)];
    });
    this.isPinned = tests.some(({ uses }) => uses.clock);
    this.isMoved =
      actions.some(({ does }) => does === 'advance') ||
      assertions.some((each) => 'sight' in each && each.sight.of === 'timers');
    this.isAwaited = hasTestingLibrary && (actions.some(isByUser) || assertions.some(({ waits }) => waits));
  }

  pin({ imports, runner }: Dialect, date: string): string {
    if (imports.project.runner.name !== 'vitest') return runner.pinClock(date);
    const vi = imports.fromRunner('vi');
    if (!this.isMoved) return `${vi}.useFakeTimers({ now: ${date}, toFake: ['Date'] });`;
    const bridge = [
      '// Testing Library moves a fake clock only through a global of this name.',
      `${vi}.stubGlobal('jest', { advanceTimersByTime: ${vi}.advanceTimersByTime });`,
    ];
    return [runner.pinClock(date), ...(this.isAwaited ? bridge : [])].join('\n');
  }

  /** The argument of `userEvent.setup`. */
  userOptions({ imports }: Dialect): string {
    const isVitest = imports.project.runner.name === 'vitest';
    const fakesTimers = isVitest ? this.isMoved : this.isPinned;
    return fakesTimers ? `{ advanceTimers: ${imports.fromRunner(isVitest ? 'vi' : 'jest')}.advanceTimersByTime }` : '';
  }
}
