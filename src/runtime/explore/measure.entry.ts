import type { Preload } from '../../model/exchange/hosted';
import { EXCHANGE, SCRATCH_VARIABLE, type SearchStart } from '../../model/exchange/search';
import { Exchange } from '../exchange';
import { installGuard } from '../guard/guard';
import { SearchProbes } from './probes';

/** Notes the goals that a project's own tests reach. */
export const preload: Preload = (hooks) => {
  const exchange = new Exchange(process.env[SCRATCH_VARIABLE]!, [EXCHANGE.reached]);
  const { sites, allow } = exchange.read<SearchStart>(EXCHANGE.start);
  const probes = new SearchProbes(sites);
  installGuard({ block: true, allow, onAccess: () => {} });
  hooks.afterAll(() => exchange.write(EXCHANGE.reached, probes.coverage.covered));
};
