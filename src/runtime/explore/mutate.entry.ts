import { randomUUID } from 'node:crypto';
import type { Preload } from '../../model/exchange/hosted';
import { keyOfTest, MUTATION_FILES, type MutationPlan, type MutationRecord } from '../../model/exchange/mutation';
import { SCRATCH_VARIABLE } from '../../model/exchange/search';
import { Exchange } from '../exchange';
import { installGuard } from '../guard/guard';
import { SearchProbes } from './probes';

/** Switches mutants on for a project's own tests, and logs what each test reaches. */
export const preload: Preload = (hooks) => {
  const log = MUTATION_FILES.logPrefix + randomUUID();
  const exchange = new Exchange(process.env[SCRATCH_VARIABLE]!, [log]);
  const { sites, allow, turns, standing, tickLimit } = exchange.read<MutationPlan>(MUTATION_FILES.plan);
  const probes = Object.assign(new SearchProbes(sites), { mutant: standing, tickLimit });
  let [file, titles, wasBlocked] = ['', [] as string[], false];
  installGuard({ block: true, allow, onAccess: ({ blocked }) => void (wasBlocked ||= blocked) });

  const record = (of: Pick<MutationRecord, 'titles'>): void => {
    const { covered: goals, infecting } = probes.coverage;
    if (of.titles || goals.length > 0)
      exchange.append(log, { file, ...of, goals, infecting, ticks: probes.ticks, wasBlocked } satisfies MutationRecord);
    probes.reset();
    wasBlocked = false;
  };
  hooks.beforeEach((test) => {
    ({ file, titles } = test);
    record({});
    probes.mutant = turns[keyOfTest(test)]?.shift() ?? standing;
  });
  hooks.afterEach(() => {
    record({ titles });
    probes.mutant = standing;
  });
  hooks.afterAll(() => record({}));
};
