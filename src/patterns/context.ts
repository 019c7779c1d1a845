import type { Location } from '../model/location';
import type { StatedRules } from '../model/subject/stated-rules';
import type { Subject, SubjectFile } from '../model/subject/subject';
import type { Assertion, Note } from '../model/test/rule';
import type { Expected, Scenario, Step } from '../model/test/scenario';
import type { Value } from '../model/test/value';

/** A claim that holds when one of its options does. The test asserts that one, unless it `goesWithoutSaying`. */
export interface OpenClaim {
  after: number;
  options: (Assertion & { goesWithoutSaying?: boolean })[];
  /** Where the user has stated it. */
  source?: { text: string; place: Location };
}

/** A test that has yet to be tried. */
export interface ProposedTrial {
  scenario: Scenario;
  notes: Note[];
  claims: OpenClaim[];
  names?: Record<number, string>;
}

/** One run of a proposal. */
export interface Trial {
  proposal: ProposedTrial;
  /** `void` when it proves nothing, as when a step threw that was not meant to. */
  status: 'held' | 'broken' | 'void';
  /** The first claim that failed, and the value that it found. */
  failure?: { claim: OpenClaim; actual?: Expected };
  /** What each step gave, as it was at that moment. */
  results: Map<number, Expected>;
  /** How often each mock was called. */
  calls: Map<number, number>;
  /** False when a double or a stub had a say, so that the subject alone is not to blame. */
  isSelfContained: boolean;
  usesClockOrChance: boolean;
  covered: number[];
  /** The branches that the last step came to and did not take. */
  missed: number[];
}

/** What a pattern is given to try its rules on one subject. */
export interface PatternContext {
  file: SubjectFile;
  stated: StatedRules;
  index: number;
  subject: Subject;
  newId(): number;
  /** The scenarios of the subject's searched tests, the plainest first. They are not to be changed. */
  searched: readonly Scenario[];
  /** A copy with ids of its own. */
  copy(steps: readonly Step[]): Step[];
  copyValues(values: readonly Value[]): Value[];
  randomScenario(member: string): Scenario | undefined;
  run(proposal: ProposedTrial): Promise<Trial>;
  shrink(scenario: Scenario, holds: (scenario: Scenario) => Promise<boolean>): Promise<Scenario>;
}

export interface Blame {
  /** Searched tests that use these members would freeze the fault. The finding stands at the first. */
  members: string[];
  message: string;
  place?: Location | number;
  /** Picks the searched tests that would freeze the fault, where not all that use the members would. */
  isFrozenBy?(scenario: Scenario): boolean | Promise<boolean>;
}

/** A trial that held becomes a test. One that is broken becomes a finding, if there is evidence enough for blame. */
export interface Outcome {
  title: string;
  trial: Trial;
  blame?: Blame;
}

/** Whether the trials between them took every branch that they came to, so that no other input would do better. */
export function areExhaustive(trials: readonly Trial[]): boolean {
  const covered = new Set(trials.flatMap((trial) => trial.covered));
  return trials.every(({ missed }) => missed.every((goal) => covered.has(goal)));
}
