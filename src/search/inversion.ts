import {
  actionIndex,
  actsAsLogger,
  childrenOfExpected,
  type Check,
  type Difference,
  type Expected,
  type Scenario,
} from '../model/scenario';
import type { SiteTable } from '../model/sites';
import type { SubjectFile } from '../model/subject';
import { hasNoEffect, isLogging } from '../model/vocabulary';
import type { Execution } from '../runtime/explore/execution';
import type { MockRecord } from '../runtime/explore/world';
import { failsIn, tickLimitAfter, type Candidate } from './oracle/observe';
import { findCheck, matches } from './oracle/expectations';
import type { Search } from './search';
import { cloneScenario } from './values/slots';

const NOTHING: Expected = { kind: 'literal', value: undefined };

/** A boundary and a `switch` or `catch` have no probe that turns them the other way. */
export function canBeInverted({ sites }: SiteTable, goal: number): boolean {
  return sites.some(({ goals }) => goals.length > 1 && goals.slice(0, 2).includes(goal));
}

/** A test's run with one condition turned the other way. Its doubles answer what that way asks, as shared ones would. */
export class Inversion {
  private constructor(
    private readonly file: SubjectFile,
    private readonly original: Execution,
    readonly scenario: Scenario,
    private readonly other: Execution,
  ) {}

  static async of(search: Search, candidate: Candidate, goal: number, checks: readonly Check[]): Promise<Inversion> {
    const scenario = cloneScenario(candidate.scenario);
    const other = await search.executor.execute(scenario, {
      inverted: goal,
      filler: search.plainFiller,
      look: checks.map(({ observation }) => observation),
      tickLimit: tickLimitAfter(candidate.execution),
    });
    return new Inversion(search.file, candidate.execution, scenario, other);
  }

  get endsOtherwise(): boolean {
    return this.other.threw !== this.original.threw;
  }

  fails(check: Check): boolean {
    return failsIn(this.other, check);
  }

  /** The most telling of the checks that fail, and the part of it that differs. */
  differenceIn(checks: readonly Check[]): Difference | undefined {
    const failing = checks.filter((each) => this.fails(each));
    const isWithheld = ({ observation, expected }: Check): boolean =>
      observation.at === 'calls' && childrenOfExpected(expected).length === 0;
    const check = (failing[0]?.observation.at !== 'result' && failing.find(isWithheld)) || failing[0];
    if (!check) return undefined;
    const seen = findCheck(this.other.checks, check.observation);
    return { observation: check.observation, part: seen && differingPart(check.expected, seen.expected) };
  }

  /** The commands that the action sends only this other way. */
  get furtherCommands(): MockRecord[] {
    const action = actionIndex(this.scenario);
    const isLogger = actsAsLogger(this.file, this.scenario);
    return [...this.other.world.mocks].flatMap(([id, record]) => {
      const isFurther = record.steps.some((step) => step >= action) && !this.original.world.mocks.get(id)?.calls.length;
      return isFurther && !hasNoEffect(record.name) && (isLogger || !isLogging(record.owners, record.name))
        ? [record]
        : [];
    });
  }
}

/** The innermost part that has a name, or else the one value, in which two expectations of one form differ. */
function differingPart(own: Expected, other: Expected, key?: string): Difference['part'] {
  if (own.kind === 'object' && other.kind === 'object') {
    const [mine, others] = [new Map(own.entries), new Map(other.entries)];
    const pairs = [...new Set([...mine.keys(), ...others.keys()])].map(
      (name) => [mine.get(name) ?? NOTHING, others.get(name) ?? NOTHING, name] as const,
    );
    const pair = pairs.find(([one, two]) => !matches(one, two));
    return pair && differingPart(...pair);
  }
  const [items, otherItems] = [childrenOfExpected(own), childrenOfExpected(other)];
  if (own.kind !== 'array' || other.kind !== 'array' || items.length !== otherItems.length)
    return key !== undefined || own.kind === 'literal' ? { key, value: own } : undefined;
  const index = items.findIndex((item, at) => !matches(item, otherItems[at]!));
  return index < 0 ? undefined : differingPart(items[index]!, otherItems[index]!, key);
}
