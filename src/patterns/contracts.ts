import type { Contract } from '../model/subject/stated-rules';
import { lastName } from '../model/test/reference';
import type { Scenario, Step } from '../model/test/scenario';
import type { OpenClaim, Outcome, PatternContext } from './context';
import { chainsFrom, operationOf, prepared } from './contract-chains';
import { contractsOf, invariantsOf, withContracts } from './contract-claims';
import { argumentLists } from './inputs';
import { commandsOf, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { shown, TrialBuilder } from './trial-builder';

const RANDOM_SCENARIOS = 60;
const PLAIN_LISTS = 3;
const LONGEST_TITLE = 80;

function nameOf(step: Step): string {
  if (step.kind === 'call') return step.constructs ? 'the constructor' : lastName(step.callee);
  return ('member' in step && step.member) || 'the call';
}

/** Every call that a contract speaks of, alone and after each command. */
function plainScenarios(start: TrialBuilder, operations: readonly Operation[]): Scenario[] {
  const { context } = start;
  const before = start.proposal.scenario.steps.length > 0 ? commandsOf(context) : [];
  const states = [
    start,
    ...before.flatMap((command) =>
      argumentLists(context, command)
        .slice(0, PLAIN_LISTS)
        .map((args) => start.after(command, args)),
    ),
  ];
  return states
    .flatMap((state) =>
      operations.flatMap((operation) =>
        argumentLists(context, operation)
          .slice(0, PLAIN_LISTS)
          .map((args) => state.after(operation, args)),
      ),
    )
    .map(({ proposal }) => proposal.scenario);
}

/** For each clause that some scenario breaks, the shortest that does. */
async function* violations(start: TrialBuilder, operations: readonly Operation[]): AsyncIterable<Outcome> {
  const { context } = start;
  const isOwn = (scenario: Scenario): boolean => {
    const [first] = scenario.steps;
    return (first?.kind === 'call' && first.createsSubject) === start.proposal.scenario.steps.length > 0;
  };
  const random = operations.flatMap(({ name }) =>
    Array.from({ length: RANDOM_SCENARIOS }, () => context.randomScenario(name) ?? []).flat(),
  );
  const judged = (scenario: Scenario): ReturnType<PatternContext['run']> =>
    context.run(withContracts(context, TrialBuilder.of(context, scenario).proposal.scenario));
  const shortest = new Map<NonNullable<OpenClaim['source']>, Scenario>();
  for (const scenario of [
    start.proposal.scenario,
    ...plainScenarios(start, operations),
    ...context.searched,
    ...random,
  ].filter((each) => each.steps.length > 0 && isOwn(each))) {
    const found = await judged(scenario);
    const clause = found.failure?.claim.source;
    // What a double returns is invented, so a clause that rests on it proves nothing.
    if (!clause || !found.isSelfContained) continue;
    const { steps } = found.proposal.scenario;
    const cut = {
      ...found.proposal.scenario,
      steps: steps.slice(0, steps.findIndex(({ id }) => id === found.failure!.claim.after) + 1),
    };
    if (cut.steps.length < (shortest.get(clause)?.steps.length ?? Infinity)) shortest.set(clause, cut);
  }
  for (const [clause, cut] of shortest) {
    const breaks = async (each: Scenario): Promise<boolean> => (await judged(each)).failure?.claim.source === clause;
    const proposal = withContracts(context, await context.shrink(cut, breaks));
    const { failure } = await context.run(proposal);
    const trial = await context.run({ ...proposal, claims: failure ? [failure.claim] : [] });
    if (!trial.failure) continue;
    const { claim, actual } = trial.failure;
    const culprit = nameOf(proposal.scenario.steps.find(({ id }) => id === claim.after)!);
    const kind = invariantsOf(context).some((each) => each === clause) ? 'the invariant' : 'its postcondition';
    const detail = actual?.kind === 'literal' && typeof actual.value !== 'boolean' ? `: it is ${shown(actual)}` : '';
    yield {
      title: `${culprit} keeps to ${clause.text}`,
      trial,
      blame: {
        members: [culprit],
        place: clause.place,
        message: `${culprit.replace(/^the /, 'The ')} breaks ${kind} ${clause.text}${detail}.`,
        isFrozenBy: breaks,
      },
    };
  }
}

function titleOf(name: string, { post }: Pick<Contract, 'post'>): string {
  const title = `${name} ensures ${post.map(({ text }) => text).join(' and ')}`;
  if (post.length === 0) return `${name} keeps the invariant`;
  return title.length > LONGEST_TITLE ? `${name} meets its postconditions` : title;
}

async function* outcomes(start: TrialBuilder, contracts: readonly Contract[]): AsyncIterable<Outcome> {
  const { context } = start;
  const hasInstance = start.proposal.scenario.steps.length > 0;
  const stated = contracts.flatMap((contract) => {
    const operation = operationOf(context, contract);
    return operation && contract.post.length > 0 ? [{ operation, post: contract.post }] : [];
  });
  const guarded = (hasInstance && invariantsOf(context).length > 0 ? commandsOf(context) : [])
    .filter(({ name, isOwn }) => isOwn && !stated.some(({ operation }) => operation.name === name))
    .map((operation) => ({ operation, post: [] }));
  const promises = [...stated, ...guarded];
  yield* violations(
    start,
    promises.map(({ operation }) => operation),
  );

  const outcome = async (
    title: string,
    { proposal: { scenario } }: TrialBuilder,
    isChain: boolean,
  ): Promise<Outcome> => {
    const isLast = (step: Step): boolean =>
      step === scenario.steps.at(-1) || scenario.steps.length === start.proposal.scenario.steps.length;
    return {
      title,
      trial: await context.run(
        withContracts(context, scenario, (kind, step) => isLast(step) || (isChain && kind === 'post')),
      ),
    };
  };
  const chains = hasInstance ? await chainsFrom(start) : [];
  const creation = contracts.find(({ kind }) => kind === 'constructor') ?? { post: [] };
  if (hasInstance && chains.length === 0) yield outcome(titleOf('the constructor', creation), start, false);
  for (const chain of chains)
    yield outcome(
      `holds along the chain ${['new', ...chain.contracts.map(({ name }) => name)].join(', ')}`,
      chain.builder,
      true,
    );
  for (const { operation, post } of promises) {
    if (chains.some((chain) => chain.contracts.some((contract) => contract.post === post))) continue;
    const builder = await prepared(start, operation);
    if (builder)
      yield outcome(
        titleOf(operation.kind === 'set' ? `setting ${operation.name}` : operation.name, { post }),
        builder,
        false,
      );
  }
}

/** Design by Contract: `@pre`, `@post` and `@invariant`. */
export function contracts(context: PatternContext): Hypothesis[] {
  return [false, true].flatMap((needsInstance) => {
    const own = contractsOf(context).filter(({ kind }) => (kind !== 'function') === needsInstance);
    if (!own.some(({ post }) => post.length > 0) && !(needsInstance && invariantsOf(context).length > 0)) return [];
    const members = [
      ...own.map(({ name }) => name),
      ...(needsInstance ? commandsOf(context).map(({ name }) => name) : []),
    ];
    return {
      group: 'contract',
      members,
      isStated: true,
      needsInstance,
      outcomes: (start: TrialBuilder) => outcomes(start, own),
    };
  });
}
