import type { OutsideAccess } from '../model/boundary/outside';
import { GATE_LOG, type GateRecord } from '../model/exchange/gate';
import type { Preload } from '../model/exchange/hosted';
import { ALLOW_VARIABLE, EXCHANGE, SCRATCH_VARIABLE } from '../model/exchange/search';
import { Exchange } from './exchange';
import { culpritsIn, deepError } from './explore/stacks';
import { installGuard } from './guard/guard';

/** Blocks the outside world for tests of any author, and logs which test runs and what it reaches for. */
export const preload: Preload = (hooks) => {
  const exchange = new Exchange(process.env[SCRATCH_VARIABLE]!, [EXCHANGE.heartbeat, GATE_LOG]);
  const root = process.cwd();
  const logged = new Set<string>();
  let titles: string[] | undefined;
  const enter = (test: string[] | undefined): void => {
    titles = test;
    logged.clear();
    exchange.append(GATE_LOG, { titles } satisfies GateRecord);
    exchange.heartbeat(titles ? 'test' : '');
  };
  const onAccess = (access: OutsideAccess): void => {
    const key = `${access.api} ${access.target}`;
    if (logged.has(key)) return;
    // A library that looks around while it loads, and copes with a refusal, is let be.
    if (access.blocked && culpritsIn(String(deepError('').stack), root).isPackageLoading) return;
    logged.add(key);
    exchange.append(GATE_LOG, { titles, access } satisfies GateRecord);
  };
  installGuard({ block: true, allow: JSON.parse(process.env[ALLOW_VARIABLE]!) as string[], onAccess });
  hooks.beforeEach((test) => enter(test.titles));
  hooks.afterEach(() => enter(undefined));
};
