import type { TestCase } from '../../../model/test/test-case';
import { fingerprint } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import type { Scope } from '../../../render/values/scope';
import { USER_EVENT } from '../model/view';
import { actionsOf, isByUser, type ViewTest } from '../model/view-test';

const FEWEST = { tests: 3, steps: 3 };

/** For each of the test's first actions that a user does, a key that is equal where they print alike up to there. */
function keysOf({ scenario, kindData }: TestCase): string[] {
  const { pauses = [] } = (kindData ?? {}) as Partial<ViewTest>;
  const steps = actionsOf(scenario);
  const end = steps.findIndex(({ action }, at) => !isByUser(action) || (pauses[at] && !isAboutPage(pauses[at])));
  const parts = steps.slice(0, end < 0 ? undefined : end).map(({ action, args }, at) => [action, args, pauses[at]]);
  return parts.map((_, at) => fingerprint(parts.slice(0, at + 1)));
}

function isAboutPage(pause: NonNullable<ViewTest['pauses'][number]>): boolean {
  return 'sight' in pause && 'query' in pause.sight;
}

/** The filling in of a form with which several tests start, which is worth a function. */
export class Preamble {
  readonly name: string = '';
  private readonly key: string | undefined;
  private printed: { user: string; statements: readonly string[] } | undefined;

  constructor(tests: readonly TestCase[], scope: Scope) {
    const all = tests.map(keysOf);
    const candidates = tests.flatMap((test, index) =>
      all[index]!.flatMap((key, at) => {
        const deeds = actionsOf(test.scenario)
          .slice(0, at + 1)
          .map(({ action }) => action.does);
        const users = all.filter((keys) => keys.includes(key)).length;
        const lastEntry = deeds.findLastIndex((does) => does === 'type' || does === 'selectOptions');
        const isSent = lastEntry === at - 1 && deeds[at] === 'click';
        const isForm = (lastEntry === at || isSent) && !deeds.includes('press');
        return isForm && users >= FEWEST.tests && deeds.length >= FEWEST.steps
          ? [{ key, isSent, saves: at * (users - 1) }]
          : [];
      }),
    );
    const [best] = candidates.toSorted((a, b) => b.saves - a.saves);
    this.key = best?.key;
    if (best) this.name = scope.declare(best.isSent ? 'submitForm' : 'fillInForm');
  }

  /** How many of the test's actions it does. */
  lengthIn(test: TestCase): number {
    return this.key === undefined ? 0 : keysOf(test).indexOf(this.key) + 1;
  }

  /** Takes the statements that a test would have had, and returns the one that it has in their place. */
  call(user: string, statements: readonly string[]): string {
    this.printed = { user, statements };
    return `await ${this.name}(${user});`;
  }

  /** Valid once the tests are printed. */
  helpers({ imports }: Dialect): string[] {
    if (!this.printed) return [];
    const type = imports.typed && this.printed.user ? `: ReturnType<typeof ${imports.value(USER_EVENT)}.setup>` : '';
    return [`async function ${this.name}(${this.printed.user}${type}) {\n${this.printed.statements.join('\n')}\n}`];
  }
}
