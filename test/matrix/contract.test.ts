import { describe } from 'vitest';
import { runnerContract } from '../runners/contract';
import { endingOf, headerOf, projectOf, SETUPS } from './setups';

// Vitest 5 and type stripping need Node 22. On an older one only the story covers them, which starts the command with a newer Node.
const hasNewNode = parseInt(process.versions.node) >= 22;

for (const setup of SETUPS.filter(({ toolchain }) => hasNewNode || toolchain !== 'vitest-5')) {
  describe(setup.name, () =>
    runnerContract(() => projectOf(setup), headerOf(setup, 'afterEach, beforeEach, describe, it'), endingOf(setup)),
  );
}
