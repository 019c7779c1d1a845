import { describe } from 'vitest';
import { runnerContract } from '../runners/contract';
import { endingOf, headerOf, projectOf, SETUPS_OF_THIS_NODE } from './setups';

for (const setup of SETUPS_OF_THIS_NODE) {
  describe(setup.name, () =>
    runnerContract(() => projectOf(setup), headerOf(setup, 'afterEach, beforeEach, describe, it'), endingOf(setup)),
  );
}
