import { cloneValue } from '../../../search/values/slots';
import { isSteady, type Draft } from './drafts';
import { MINOR } from './effects';
import { factOfCheck, factOfSight, holds, isAboutSame, isCalls, isNegative, sightOf, type Fact } from './facts';

function deedOf({ visit }: Draft): string | undefined {
  return visit.moves.at(-1)?.move.deed;
}

function toldBy({ facts }: Draft): Fact[] {
  return facts.filter((fact) => !isNegative(fact));
}

/** That a request which other tests see is not sent. It gives the test the stub that it takes to tell. */
function unsentRequest({ run, visit }: Draft, alike: readonly Draft[]): Fact | undefined {
  for (const other of alike) {
    for (const fact of toldBy(other).filter(isCalls)) {
      const stub = other.effects.stubOf(fact);
      // A variation speaks only of what it has prevented.
      if (
        visit.variation &&
        !visit.parent!.scenario.stubs.some(({ seam }) => seam === stub?.seam) &&
        !visit.parent!.moves.at(-1)?.move.condition
      )
        continue;
      if (
        !stub ||
        other.effects.notifierOf(fact) ||
        other.effects.isAboutCache(fact) ||
        run.scenario.stubs.some(({ seam }) => seam === stub.seam)
      )
        continue;
      run.scenario.stubs.push({ ...stub, mock: cloneValue(stub.mock) as typeof stub.mock });
      const observation = { at: 'calls', of: stub.mock.id! } as const;
      return factOfCheck({ observation, expected: { kind: 'array', items: [] } }, fact.label);
    }
  }
  return undefined;
}

function unchangedFact(draft: Draft, alike: readonly Draft[]): Fact | undefined {
  const told = alike.flatMap(toldBy);
  const isTold = (fact: Fact): boolean => told.some((each) => isAboutSame(fact, each));
  const isKept = (fact: Fact): boolean =>
    isCalls(fact) ? isNegative(fact) : sightOf(fact)?.of === 'items' && holds(fact, draft.effects.before);
  return [...draft.run.frame.values()].find((fact) => isKept(fact) && isTold(fact) && isSteady(fact, draft));
}

/** What the deed brings to the page in another test, and not in this one. */
function unshownFact(draft: Draft, alike: readonly Draft[]): Fact | undefined {
  const absences = alike.flatMap(({ facts: [main] }) => {
    const sight = main && sightOf(main);
    return sight?.of === 'count' && sight.value > 0 ? [factOfSight({ ...sight, value: 0 })] : [];
  });
  return draft.isUnchanged && draft.kills.length === 0 ? absences.find((fact) => isSteady(fact, draft)) : undefined;
}

/** Where a deed sends a request, calls back or changes a list in one test and not in another, the other says so. */
export function addSilences(drafts: readonly Draft[]): void {
  const firsts = drafts.filter(({ visit }) => !visit.parent);
  for (const draft of drafts.filter((each) => each.visit.variation && !deedOf(each))) {
    const unsent = unsentRequest(draft, firsts);
    if (unsent) draft.facts.push(unsent);
  }
  for (const draft of drafts.filter(deedOf)) {
    const alike = drafts.filter((other) => deedOf(other) === deedOf(draft) && !other.isUnchanged);
    const { facts, effects } = draft;
    const { sort, condition } = draft.visit.variation ?? {};
    const sendsNothing =
      !facts.some((fact) => isCalls(fact) && !isNegative(fact)) &&
      (sort !== 'state' || condition?.state.is === 'offline');
    const silent =
      (sendsNothing ? unsentRequest(draft, alike) : undefined) ??
      unchangedFact(draft, alike) ??
      unshownFact(draft, alike);
    if (!silent) continue;
    const [main] = facts;
    const sight = main && sightOf(main);
    const saysLittle =
      draft.isUnchanged ||
      (main && effects.rankOf(main) >= MINOR) ||
      (sight?.of === 'element' && sight.aspect === 'value');
    const others = facts.filter(({ key }) => key !== silent.key);
    draft.facts = saysLittle ? [silent, ...others] : [...others, silent];
    if (saysLittle) draft.isUnchanged = true;
  }
}

/** What a hook shows while a request is under way, the test in which that request fails asserts to be over. */
export function addRecoveries(drafts: readonly Draft[]): void {
  const isIn = (state: string, { visit }: Draft): boolean => visit.variation?.condition.state.is === state;
  for (const draft of drafts.filter((each) => deedOf(each) && isIn('failing', each))) {
    const pending = drafts.find((other) => deedOf(other) === deedOf(draft) && isIn('pending', other));
    const flags = (pending?.facts ?? []).filter(
      (fact) => 'check' in fact && Object(fact.check.expected).value === true,
    );
    for (const { key, value } of flags) {
      const now = draft.run.frame.get(key);
      if (now && now.value !== value && !draft.facts.some((fact) => fact.key === key)) draft.facts.push(now);
    }
  }
}
