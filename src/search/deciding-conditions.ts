import { valuesOf, type Difference } from '../model/scenario';
import type { Goal } from '../model/sites';
import { descendants } from '../model/value';
import type { Candidate } from './oracle/observe';
import type { Causes } from './causes';
import { inPlainWords } from './plain-words';
import type { Search } from './search';

const MOST_CONDITIONS = 5;
const LONGEST_PHRASE = 70;
/** A condition that scores worse than this would mislead more than tell. */
const WORST_SCORE = 5;
const JSON_KEY = /(?<=")\w+(?=":)/g;

/** The names that a reader of the test can see in it. */
function visibleNames({ scenario }: Candidate): Set<string> {
  const parameters = scenario.steps.flatMap((step) =>
    'signature' in step ? step.signature.parameters.map(({ name }) => name) : [],
  );
  const keys = descendants(valuesOf(scenario)).flatMap((value) => {
    if (value.kind === 'literal') return String(value.value).match(JSON_KEY) ?? [];
    return value.kind === 'object' ? [...value.entries.map(({ key }) => key), ...(value.absent ?? [])] : [];
  });
  return new Set([...parameters, ...keys]);
}

/** The source alone does not show whether `if (value)` tests a flag, a text or a presence; the run does. */
function phrasesOf({ execution }: Candidate, goals: readonly Goal[]): Map<number, string> {
  const reached = execution.approached.filter(
    ({ goal, distance }) => distance === 0 && goals[goal]!.phrase !== undefined,
  );
  const ofOperands = new Set(
    reached.flatMap(({ goal }) => (goals[goal]!.kind === 'condition' ? [goals[goal]!.phrase] : [])),
  );
  const telling = reached.filter(({ goal }) => goals[goal]!.kind !== 'branch' || !ofOperands.has(goals[goal]!.phrase));
  return new Map(
    telling.map(({ goal, decider }) => {
      const ofText = decider === '' ? 'empty' : undefined;
      const state = typeof decider === 'boolean' || decider === 0 ? String(decider) : ofText;
      const phrase = goals[goal]!.phrase!;
      if (state === undefined) return [goal, phrase];
      const answer = decider === '' ? 'an empty string' : state;
      return [
        goal,
        phrase
          .replace(/ is (set|missing)$/, ` is ${state}`)
          .replace(/ returns (something|nothing)$/, ` returns ${answer}`),
      ];
    }),
  );
}

function wordinessOf({ phrase = '', inLoopHead }: Goal): number {
  const isCompound = phrase.includes(' or ') ? 4 : 0.8 * Number(phrase.includes(' and '));
  const isBland = / is set$| returns something$|anything else$| is not | does not | differs /.test(phrase);
  return (
    isCompound +
    0.8 * Number(isBland) +
    3 * Number(inLoopHead === true) +
    Number(/[[\]?()]/.test(phrase.replace(/".*"/, '')))
  );
}

/** In words, the conditions that set a test's way through the code apart from its siblings', the most telling first, each with what it changes. */
export function decidingConditions(
  candidate: Candidate,
  all: readonly Candidate[],
  causes: Causes,
  { sites: { goals, mutants }, owners }: Search,
): Map<string, Difference | undefined> {
  const { member } = candidate;
  const siblings = all
    .filter((other) => other !== candidate && other.member === member)
    .map((other) => new Set(phrasesOf(other, goals).values()));
  const { purpose } = candidate;
  const aim = 'goal' in purpose ? goals[purpose.goal]! : mutants[purpose.mutant]!;
  const visible = visibleNames(candidate);
  const phrases = [...phrasesOf(candidate, goals)];
  // What ends a member early is the last decision before it.
  const isLastWord = (id: number): boolean => causes.has(id) && goals[id]!.kind !== 'boundary';
  const words = candidate.execution.ending === 'refused' ? phrases.filter(([id]) => isLastWord(id)) : [];
  // A decision that other refusals share only chooses how to refuse.
  const refusals = all
    .filter((other) => other !== candidate && other.member === member && other.execution.ending === 'refused')
    .map((other) => [...phrasesOf(other, goals).values()]);
  const [refusal] =
    words.findLast(([, phrase]) => !refusals.some((others) => others.includes(phrase))) ?? words.at(-1) ?? [];
  const scored = phrases.flatMap(([id, phrase], order) => {
    const goal = goals[id]!;
    const { kind, offset, line } = goal;
    if (!causes.has(id)) return [];
    const plain = inPlainWords(phrase, goal.hidden ?? [], visible);
    const told = plain !== undefined && plain.length <= LONGEST_PHRASE ? plain : undefined;
    const sharing = siblings.filter((others) => others.has(phrase)).length;
    if (id !== refusal && sharing === siblings.length && (siblings.length > 0 || line !== aim.line)) return [];
    const wentBothWays =
      kind !== 'boundary' &&
      candidate.goals.some(
        (other) => Math.abs(other - id) === 1 && goals[other]!.offset === offset && goals[other]!.kind === kind,
      );
    const isVisible = phrase
      .split(' ')[0]!
      .split('.')
      .some((name) => visible.has(name));
    const commonness = id === refusal ? 0 : (3 * sharing) / Math.max(1, siblings.length) + Math.min(sharing, 1);
    const ofBoundary = line === aim.line || sharing === 0 ? -0.5 : 1.5;
    const boundary = kind === 'boundary' ? ofBoundary : 0;
    const remoteness =
      3 * Number(wentBothWays) +
      1.2 * Number(!isVisible) +
      Number(!owners.ownsGoal(member, id)) -
      Number(line === aim.line);
    // Of equals, the later decision is nearer to the outcome.
    const weight = Number(causes.get(id)!.of === 'detail') - 2 * Number(id === refusal);
    const score = weight + commonness + boundary + remoteness + wordinessOf(goal) - order / 1000;
    return score < WORST_SCORE - Number(!isVisible) ? [{ id, told, score, sharing }] : [];
  });
  const sorted = scored.toSorted((a, b) => a.score - b.score);
  // Where the real cause has no plain words, one that other tests share would be taken for it.
  const isUntold = sorted[0]?.told === undefined;
  const distinct = sorted.filter(
    ({ told, sharing }, index) =>
      told !== undefined && !(isUntold && sharing > 0) && sorted.findIndex((each) => each.told === told) === index,
  );
  return new Map(distinct.slice(0, MOST_CONDITIONS).map(({ id, told }) => [told!, causes.get(id)!.difference]));
}
