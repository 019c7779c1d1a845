import type { SiteTable } from '../model/subject/sites';
import { nameOfStep, originOf, type Scenario } from '../model/test/scenario';
import type { Target } from './values/scenario-maker';

/** The member that a test is filed under. */
export function memberOf(scenario: Scenario): string {
  return `${scenario.subject} ${nameOfStep(originOf(scenario))}`;
}

/** Knows whose code each goal and mutant is. A public member's code is best tested by calling that member, not through another. */
export class CodeOwners {
  private readonly ofGoals: (string | undefined)[];
  private readonly ofMutants: (string | undefined)[];
  private readonly declared: Set<string>;

  constructor(targets: readonly Target[], { goals, mutants }: SiteTable) {
    const all = targets.map(({ subject, name, callable, member }) => ({
      name,
      owner: `${subject} ${name}`,
      range: (callable ?? member)?.range,
    }));
    // A subclass in the same file has its base's members with the base's ranges.
    const members = all.filter(
      ({ range, name }, index) =>
        !range || !all.slice(0, index).some((other) => other.range?.join() === range.join() && other.name === name),
    );
    const ownerOf = ({ offset }: { offset: number }): string | undefined =>
      members.findLast(({ range }) => range && range[0] <= offset && offset < range[1])?.owner;
    this.declared = new Set(members.map(({ owner }) => owner));
    this.ofGoals = goals.map(ownerOf);
    this.ofMutants = mutants.map(ownerOf);
  }

  /** `member` is from `memberOf`. A goal in private code may be credited to any public member. */
  ownsGoal(member: string, goal: number): boolean {
    return (this.ofGoals[goal] ?? member) === member;
  }

  ownerOfGoal(goal: number): string | undefined {
    return this.ofGoals[goal];
  }

  /** The class has the member from its base, whose own tests are the place for it. */
  isInherited(member: string): boolean {
    return !this.declared.has(member);
  }

  ownsMutant(member: string, mutant: number): boolean {
    return (this.ofMutants[mutant] ?? member) === member;
  }
}
