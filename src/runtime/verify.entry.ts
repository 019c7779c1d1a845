import { spoilsTest, type OutsideAccess } from '../model/boundary/outside';
import type { Preload } from '../model/exchange/hosted';
import { ALLOW_VARIABLE, EXCHANGE, heartbeatNameOf, SCRATCH_VARIABLE } from '../model/exchange/search';
import { Exchange } from './exchange';
import { installGuard } from './guard/guard';

/** Fails every test that reaches for the outside world, even where its code swallows the refusal. Says which test runs. */
export const preload: Preload = (hooks) => {
  const folder = process.env[SCRATCH_VARIABLE];
  const exchange = folder === undefined ? undefined : new Exchange(folder, [EXCHANGE.heartbeat]);
  hooks.beforeEach(({ titles }) => exchange?.heartbeat(heartbeatNameOf(titles)));
  hooks.afterAll(() => exchange?.heartbeat(''));
  const blocked: OutsideAccess[] = [];
  const allow = JSON.parse(process.env[ALLOW_VARIABLE] ?? '[]') as string[];
  installGuard({ block: true, allow, onAccess: (access) => void (spoilsTest(access) && blocked.push(access)) });
  // What happens while the file loads is no one test's doing, and the search has judged it.
  hooks.beforeEach(() => void blocked.splice(0));
  hooks.afterEach(() => {
    const [first] = blocked.splice(0);
    if (first) throw new Error(`The test reaches outside through ${first.api}.`);
  });
};
