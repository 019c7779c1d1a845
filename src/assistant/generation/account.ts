import { gistOf } from '../../model/errors';
import type { SearchPlan, SearchResult } from '../../model/exchange/search';
import { isCode, type SiteTable } from '../../model/subject/sites';
import { nameOfStep, originOf } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { plainMessage } from '../plain-message';
import { membersOf } from './focus';
import type { MemberAccount } from './generation-types';
import type { StoppedMember } from './search-supervisor';
import type { Dropped } from './verification';

const STOPPED: Record<StoppedMember['cause'], string> = {
  hang: 'on invented input it did not end',
  death: 'on invented input it took the process down, as by running out of memory',
};

/** All that one generation saw of its members. */
export interface Observations {
  plan: Pick<SearchPlan, 'file' | 'focus' | 'wanted' | 'examples'>;
  sites: SiteTable;
  found: SearchResult;
  stopped: readonly StoppedMember[];
  /** The tests that were found and record no broken rule. */
  sound: readonly TestCase[];
  written: readonly TestCase[];
  dropped: readonly Dropped[];
  /** The goals that the written tests and the earlier ones reach. */
  reached: ReadonlySet<number>;
}

export interface Member {
  subject: number;
  name: string;
}

/** A subject whose kind finds its steps, as a component does, is its own only member. */
export function isTestOf({ file }: Observations['plan'], { subject, name }: Member, { scenario }: TestCase): boolean {
  if (scenario.subject !== subject) return false;
  return file.subjects[subject]!.kind?.findsOwnSteps === true || nameOfStep(originOf(scenario)) === name;
}

function membersIn({ plan: { file, focus }, found, stopped }: Observations): Member[] {
  return focus.subjects.flatMap((subject): Member[] => {
    const own = file.subjects[subject]!;
    if (own.refusal || own.kind?.findsOwnSteps) return [{ subject, name: own.name }];
    const declared = [own, ...membersOf(own)].map(({ name }) => name);
    const names = [
      ...found.members.filter((member) => member.subject === subject).map(({ name }) => name),
      ...stopped.map(({ member }) => member).filter((name) => declared.includes(name.replace(/^new /, ''))),
    ];
    return [...new Set(names)].map((name) => ({ subject, name }));
  });
}

/** Whether no test has to be added for its sake: others run it, or none of its code was asked for. */
function needsNothing({ plan, sites, reached }: Observations, { subject, name }: Member): boolean {
  const own = plan.file.subjects[subject]!;
  const [start, end] = membersOf(own).find((member) => member.name === name)?.range ?? own.range;
  const goals = [...sites.goals.entries()].filter(
    ([, goal]) => isCode(goal) && start <= goal.offset && goal.offset < end,
  );
  if (goals.length === 0) return plan.wanted !== undefined;
  return goals.some(([id]) => reached.has(id)) || !goals.some(([id]) => plan.wanted?.includes(id) ?? true);
}

function obstacleOf({ plan, found, stopped }: Observations, { subject, name }: Member): string | undefined {
  const own = plan.file.subjects[subject]!;
  const stop = stopped.find(({ member }) => member === name);
  const [, obstacle] = [name, own.name].flatMap((key) => found.obstacles.filter(([each]) => each === key))[0] ?? [];
  const said = obstacle && plainMessage(obstacle).replace(/^\w*Error: /, 'it crashes with $&');
  return own.refusal?.join(' ') ?? (stop && STOPPED[stop.cause]) ?? said;
}

/** Why the search left a member without tests, though nothing stood in the way of calling it. */
function whyNoneFound({ plan, found }: Observations, member: Member): string {
  const fault = found.faults.find(({ test }) => isTestOf(plan, member, test));
  if (fault) return fault.kind === 'hang' ? STOPPED.hang : `it crashes with ${plainMessage(fault.message)}`;
  if (found.wavering > 0) return 'its outcome differs from run to run';
  return found.cutShort ? 'the time budget ended the search' : 'the search found no call of it that a test could check';
}

function accountOf(seen: Observations, member: Member): MemberAccount {
  const { name } = member;
  const isOwn = (test: TestCase): boolean => isTestOf(seen.plan, member, test);
  const untested = (cause: string): MemberAccount => ({ name, outcome: 'untested', cause: gistOf(cause) });
  if (seen.written.some(isOwn)) return { name, outcome: 'tested' };
  const dropped = seen.dropped.find(({ test }) => isOwn(test));
  if (dropped) return untested(`each one was dropped, the first because ${dropped.reason}`);
  // A sound test that was neither written nor dropped is in the file already, or was not asked for.
  if (seen.sound.some(isOwn) || needsNothing(seen, member)) return { name, outcome: 'needless' };
  if (seen.found.tests.some(isOwn)) return untested('they would record a result that a finding shows to be wrong');
  return untested(obstacleOf(seen, member) ?? whyNoneFound(seen, member));
}

/** What became of each member that tests were wanted for. */
export function accountFor(seen: Observations): MemberAccount[] {
  const accounts = membersIn(seen).map((member) => ({ member, account: accountOf(seen, member) }));
  // Every test of an instance runs its constructor.
  const isRunByOthers = ({ subject, name }: Member): boolean =>
    name.startsWith('new ') && seen.written.some(({ scenario }) => scenario.subject === subject);
  return accounts.map(({ member, account }) =>
    isRunByOthers(member) ? { name: member.name, outcome: 'tested' } : account,
  );
}
