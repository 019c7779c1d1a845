import { isHole, type Clause, type Condition, type Contract, type Template } from '../model/subject/stated-rules';
import { lastName } from '../model/test/reference';
import type { Code } from '../model/test/rule';
import { constructionLength, type Scenario, type Step } from '../model/test/scenario';
import { literal } from '../model/test/value';
import type { PatternContext, ProposedTrial, OpenClaim } from './context';
import { again, handleOf, listed } from './trial-builder';

export function contractsOf({ stated, index }: PatternContext): Contract[] {
  return stated.contracts.filter(({ subject }) => subject === index);
}

export function invariantsOf({ stated, index }: PatternContext): Clause[] {
  return stated.invariants.filter(({ subject }) => subject === index).map(({ clause }) => clause);
}

function isOnSubject(scenario: Scenario, step: Step): boolean {
  const isUse = 'on' in step && step.kind !== 'override' && !(step.kind === 'set' && step.injects);
  return (
    constructionLength(scenario) > 0 && (step === scenario.steps[0] || (isUse && step.on === scenario.steps[0]!.id))
  );
}

function contractOfStep(context: PatternContext, scenario: Scenario, step: Step): Contract | undefined {
  return contractsOf(context).find(({ kind, name }) => {
    if (step.kind !== 'call') return step.kind === kind && step.member === name && isOnSubject(scenario, step);
    if (step.constructs) return kind === 'constructor' && step.createsSubject;
    return kind === 'function' && lastName(step.callee) === name && step.callee.name === context.subject.reference.name;
  });
}

export function speaksOf(template: Template, ...holes: string[]): boolean {
  return template.some((part) => isHole(part) && holes.includes(part.hole));
}

/** Adds to a proposal the claims that a clause makes of one step. They are checked after the step `after`. */
export function addClause(
  context: PatternContext,
  proposal: ProposedTrial,
  clause: Clause,
  step: Step,
  after = step.id,
): void {
  const olds = clause.olds.map(() => context.newId());
  const filled = (template: Template): Code =>
    template.flatMap((part): Code => {
      if (!isHole(part)) return [part];
      if (part.hole === 'old') return [handleOf(olds[part.index]!)];
      if (part.hole !== 'argument') return [handleOf(part.hole === 'this' ? proposal.scenario.steps[0]!.id : step.id)];
      if (part.rest)
        return listed(
          step.args.slice(part.index).map((value) => [again(value)]),
          '[',
          ']',
        );
      const value = step.args[part.index];
      return [
        !value || (value.kind === 'literal' && value.value === undefined) ? literal(part.byDefault) : again(value),
      ];
    });
  const option = (condition: Condition): OpenClaim['options'][number] => {
    const all = [...condition.actual, ...('expected' in condition ? condition.expected : [])];
    const isOfObject = (part: Template[number]): boolean =>
      isHole(part) && part.hole === 'argument' && step.args[part.index]?.id !== undefined;
    const goesWithoutSaying = !speaksOf(all, 'this', 'result') && !all.some(isOfObject);
    const actual = filled(condition.actual);
    return 'expected' in condition
      ? { is: condition.is, actual, expected: filled(condition.expected), goesWithoutSaying }
      : { is: condition.is, actual, goesWithoutSaying };
  };
  proposal.notes.push(
    ...clause.olds.map(({ name, template }, index) => ({
      id: olds[index]!,
      before: step.id,
      name,
      code: filled(template),
    })),
  );
  proposal.claims.push(
    ...clause.parts.map((conditions) => ({ after, options: conditions.map(option), source: clause })),
  );
}

/** A scenario with what the contracts claim of its steps. `wanted` picks the steps that get each kind of claim. */
export function withContracts(
  context: PatternContext,
  scenario: Scenario,
  wanted: (kind: 'post' | 'invariant', step: Step) => boolean = () => true,
): ProposedTrial {
  const proposal: ProposedTrial = { scenario, notes: [], claims: [] };
  for (const step of scenario.steps) {
    // An instance is whole only once everything has been injected.
    const after =
      step === scenario.steps[0] ? scenario.steps[Math.max(0, constructionLength(scenario) - 1)]!.id : step.id;
    const clauses = [
      ...(wanted('post', step) ? (contractOfStep(context, scenario, step)?.post ?? []) : []),
      ...(wanted('invariant', step) && isOnSubject(scenario, step) ? invariantsOf(context) : []),
    ];
    for (const clause of clauses) addClause(context, proposal, clause, step, after);
  }
  return proposal;
}
