import { nameOfStep, originOf, type Scenario } from '../model/scenario';
import type { SiteTable } from '../model/sites';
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
    const members = targets.flatMap(({ subject, name, callable, member }) => {
      const range = (callable ?? member)?.range;
      return range ? [{ owner: `${subject} ${name}`, range }] : [];
    });
    const ownerOf = ({ offset }: { offset: number }): string | undefined =>
      members.findLast(({ range }) => range[0] <= offset && offset < range[1])?.owner;
    this.declared = new Set(targets.map(({ subject, name }) => `${subject} ${name}`));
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

  /** The class has the member from another file, whose own tests are the place for it. */
  isInherited(member: string): boolean {
    return !this.declared.has(member);
  }

  ownsMutant(member: string, mutant: number): boolean {
    return (this.ofMutants[mutant] ?? member) === member;
  }
}
