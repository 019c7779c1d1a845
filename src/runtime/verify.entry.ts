import type { Preload } from '../model/hosted';
import { ALLOW_VARIABLE } from '../model/search-exchange';
import { spoilsTest, type OutsideAccess } from '../model/outside';
import { installGuard } from './guard/guard';

/** Fails every test that reaches for the outside world, even where its code swallows the refusal. */
export const preload: Preload = (hooks) => {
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
