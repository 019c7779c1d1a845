import { gistOf } from '../../model/errors';
import type { SearchResult } from '../../model/exchange/search';
import type { Goal } from '../../model/subject/sites';
import type { TestCase } from '../../model/test/test-case';
import type { Project } from '../../project/project';
import { whyNoModuleMocks } from '../../project/runner/fixed-exports';
import { allowsTsEndings, readTsconfig } from '../../project/tsconfig';
import { plainMessage } from '../plain-message';
import { isTestOf, type Member, type Observations } from './account';
import type { GenerateResult, MemberAccount } from './generation-types';

export const MOST_REASONS = 3;
const MOST_NAMES = 8;
const WAVERING_NOTE =
  "Dropped what gave another outcome in another order or time zone, as a test does that needs a module's state to be fresh.";

/** One sentence for each cause, about all the names that share it. */
function byCause(
  causes: [name: string, cause: string][],
  sentence: (names: string, cause: string) => string,
): string[] {
  return [...new Set(causes.map(([, cause]) => cause))].map((cause) => {
    const names = [...new Set(causes.filter(([, each]) => each === cause).map(([name]) => name))];
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
    return sentence(names.slice(0, MOST_NAMES).join(', ') + more, cause);
  });
}

/** Every test of an instance runs its constructor to the end. */
function callableMembers({ found }: Observations): Member[] {
  return found.members.filter(({ name }) => !name.startsWith('new '));
}

function withoutSuccess(seen: Observations): Member[] {
  return callableMembers(seen).filter(
    (member) => !seen.written.some((test) => test.succeeds && isTestOf(seen.plan, member, test)),
  );
}

/** Counts the members, and names those whose tests all end in an error or a refusal, or that have none. */
export function successesOf(seen: Observations): NonNullable<GenerateResult['members']> {
  return { total: callableMembers(seen).length, withoutSuccess: withoutSuccess(seen).map(({ name }) => name) };
}

function whyNoSuccess({ plan, found, dropped }: Observations, member: Member): string {
  const isOwn = ({ test }: { test: TestCase }): boolean => isTestOf(plan, member, test);
  const lost = dropped.find((each) => isOwn(each) && each.test.succeeds);
  if (lost) return `the one that did was dropped, because ${gistOf(lost.reason)}`;
  const crash = found.faults.find((each) => isOwn(each) && each.kind === 'crash');
  return crash ? `it crashes with ${gistOf(plainMessage(crash.message))}` : 'no input was found that gets there';
}

/** Where only a valid input is lacking, the user has one. */
function remedyFor(cause: string): string {
  return /^(no input|it crashes with|the search found no call)/.test(cause)
    ? ' One hand-written test that passes unblocks it: the next generation varies that example.'
    : '';
}

/** Says what the tests leave out, and why. `unentered` holds the functions that no test runs. */
export function notesOnGaps(
  seen: Observations,
  account: readonly MemberAccount[],
  unentered: readonly Goal[],
): string[] {
  const untested = account.flatMap(({ name, cause }): [string, string][] => (cause ? [[name, cause]] : []));
  const unsuccessful = (seen.plan.wanted ? [] : withoutSuccess(seen))
    .filter(({ name }) => !untested.some(([each]) => each === name))
    .map((member): [string, string] => [member.name, whyNoSuccess(seen, member)]);
  const explained = [...untested, ...unsuccessful].map(([name]) => name);
  const queryParts = seen.plan.file.handedFunctions.filter(({ isQueryPart }) => isQueryPart);
  const causeOf = (goal: Goal): string => {
    if (queryParts.some(({ range: [start, end] }) => start <= goal.offset && goal.offset < end))
      return 'only a real client runs such a part of a query';
    return seen.found.reached.includes(seen.sites.goals.indexOf(goal))
      ? 'the calls that got there gave no test'
      : 'no call through the exports was found that leads there';
  };
  const uncalled = (seen.reached.size > seen.found.loaded.length ? unentered : [])
    .filter(({ opens }) => !explained.some((name) => [opens, `[${opens}]`].includes(name)))
    .map((goal): [string, string] => [`${goal.opens} (line ${goal.line})`, causeOf(goal)]);
  return [
    ...byCause(untested, (names, cause) => `${names} got no tests: ${cause}.${remedyFor(cause)}`),
    ...byCause(
      unsuccessful,
      (names, cause) => `No test runs to the normal end of ${names}: ${cause}.${remedyFor(cause)}`,
    ),
    ...byCause(uncalled, (names, cause) => `No test reaches ${names}: ${cause}.`),
  ];
}

export function notesOnFrozenExports({ runner }: Project, { obstacles, isStuckOutside }: SearchResult): string[] {
  if (!runner.frozenExports || ((obstacles.length === 0 || runner.builder) && !isStuckOutside)) return [];
  const remedy = runner.replacesModules
    ? 'Name the module in "modules.mock" of uta.config.json to replace it as a whole.'
    : `Pass the function in as a parameter. ${whyNoModuleMocks(runner)}`;
  return [`Exports of modules cannot be stubbed here: ${runner.frozenExports}. ${remedy}`];
}

/** Tells of the dropped tests whose reason the account does not give. */
export function notesOnDropped(
  { found, dropped }: Observations,
  account: readonly MemberAccount[],
  isWanted: (goal: number) => boolean,
): string[] {
  const covered = new Set([...found.loaded, ...found.tests.flatMap(({ goals }) => goals)]);
  const isLeftUntested = (goal: number): boolean => isWanted(goal) && !covered.has(goal);
  const untold = dropped.filter(({ reason }) => !account.some(({ cause }) => cause?.endsWith(gistOf(reason))));
  return [
    ...untold
      .slice(0, MOST_REASONS)
      .map(
        ({ titles, reason }) => `Dropped a test: ${[titles?.join(' > '), gistOf(reason)].filter(Boolean).join(': ')}.`,
      ),
    ...(found.wavering > 0 && found.reached.some(isLeftUntested) ? [WAVERING_NOTE] : []),
    ...(found.cutShort ? ['The time budget ended the search early, so another run may give other tests.'] : []),
  ];
}

export function notesOnImports({ conventions, tsconfig }: Project): string[] {
  if (conventions.importEnding !== 'ts' || !tsconfig || allowsTsEndings(readTsconfig(tsconfig))) return [];
  return [`The imports end in ".ts". So that tsc accepts them, set "rewriteRelativeImportExtensions" in ${tsconfig}.`];
}
