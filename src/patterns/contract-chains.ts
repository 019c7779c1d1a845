import type { Contract } from '../model/subject/stated-rules';
import { constructionLength } from '../model/test/scenario';
import type { Value } from '../model/test/value';
import type { PatternContext } from './context';
import { addClause, contractsOf, speaksOf, withContracts } from './contract-claims';
import { argumentLists } from './inputs';
import { commandsOf, functionsOf, methodsOf, readerOf, writerOf, type Operation } from './operations';
import type { TrialBuilder } from './trial-builder';

const LONGEST_CHAIN = 5;
const DEEPEST_PREPARATION = 3;
const MOST_PREPARED = 60;

interface Link {
  contract: Contract;
  operation: Operation;
}

export function operationOf(context: PatternContext, { kind, name }: Contract): Operation | undefined {
  if (kind === 'constructor') return undefined;
  const members = context.subject.instances?.members ?? [];
  const operations = {
    function: functionsOf(context.file.shapes, context.subject),
    method: methodsOf(context),
    get: members.map(readerOf),
    set: members.map(writerOf),
  }[kind];
  return operations.find((operation) => operation.name === name);
}

/** Arguments to try, first those that earlier calls were given: what one call has added is what the next can remove. */
function candidates(builder: TrialBuilder, operation: Operation): Value[][] {
  const { scenario } = builder.proposal;
  const lists = argumentLists(
    builder.context,
    operation,
    Math.max(operation.arity, Math.min(1, operation.parameters.length)),
  );
  const earlier = scenario.steps.slice(constructionLength(scenario)).flatMap(({ args }) => args);
  const reused = lists[0]!.map(
    (value, index) => earlier.find(({ slot }, at) => slot === value.slot && at >= index) ?? value,
  );
  return [reused, ...lists];
}

/** The builder with a call of the operation that its preconditions allow and that breaks no contract. */
export async function extended(builder: TrialBuilder, operation: Operation): Promise<TrialBuilder | undefined> {
  for (const args of candidates(builder, operation)) {
    const longer = builder.after(operation, args);
    if ((await builder.context.run(withContracts(builder.context, longer.proposal.scenario))).status === 'held')
      return longer;
  }
  return undefined;
}

/** The same after as few other calls as it takes to meet the preconditions. */
export async function prepared(start: TrialBuilder, operation: Operation): Promise<TrialBuilder | undefined> {
  let level = [start];
  for (let depth = 0; depth <= DEEPEST_PREPARATION; depth++) {
    const next: TrialBuilder[] = [];
    for (const builder of level) {
      const done = await extended(builder, operation);
      if (done) return done;
    }
    for (const builder of operation.kind === 'function' ? [] : level) {
      for (const command of commandsOf(start.context)) {
        const longer = next.length < MOST_PREPARED && (await extended(builder, command));
        if (longer) next.push(longer);
      }
    }
    level = next;
  }
  return undefined;
}

/** Whether the last call's postconditions already held before it, so that it would show nothing there. */
async function isIdle(longer: TrialBuilder, { post }: Contract): Promise<boolean> {
  const { scenario } = longer.proposal;
  const proposal = { scenario: { ...scenario, steps: scenario.steps.slice(0, -1) }, notes: [], claims: [] };
  const timeless = post.filter(({ whole }) => !speaksOf(whole, 'result', 'old'));
  for (const clause of timeless)
    addClause(longer.context, proposal, clause, scenario.steps.at(-1)!, scenario.steps.at(-2)!.id);
  return timeless.length > 0 && (await longer.context.run(proposal)).status === 'held';
}

/** The next call of a chain: one whose precondition is now met if there is one, since a call without any fits anywhere. */
async function nextLink(builder: TrialBuilder, open: readonly Link[]): Promise<[Link, TrialBuilder] | undefined> {
  const fitting: [Link, TrialBuilder][] = [];
  for (const link of open.toSorted((a, b) => Number(b.contract.pre.length > 0) - Number(a.contract.pre.length > 0))) {
    const longer = await extended(builder, link.operation);
    if (longer && !(await isIdle(longer, link.contract))) return [link, longer];
    if (longer) fitting.push([link, longer]);
  }
  return fitting[0];
}

/** Sequences of calls in which each leaves the instance fit for the next. No method is in more than one. */
export async function chainsFrom(start: TrialBuilder): Promise<{ builder: TrialBuilder; contracts: Contract[] }[]> {
  const { context } = start;
  const isQuery = ({ post }: Contract): boolean => post.every(({ whole }) => speaksOf(whole, 'result'));
  let open = contractsOf(context).flatMap((contract): Link[] => {
    const operation = contract.kind === 'function' ? undefined : operationOf(context, contract);
    return operation && contract.post.length > 0 && (contract.pre.length > 0 || !isQuery(contract))
      ? [{ contract, operation }]
      : [];
  });
  const chains: { builder: TrialBuilder; contracts: Contract[] }[] = [];
  while (open.length > 1) {
    const chain = { builder: start, contracts: [] as Contract[] };
    while (chain.contracts.length < LONGEST_CHAIN) {
      const [link, builder] = (await nextLink(chain.builder, open)) ?? [];
      if (!link || !builder) break;
      open = open.filter((each) => each !== link);
      chain.contracts.push(link.contract);
      chain.builder = builder;
    }
    if (chain.contracts.length < 2) break;
    chains.push(chain);
  }
  return chains;
}
