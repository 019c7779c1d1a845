import path from 'node:path';
import { describe } from 'vitest';
import { checkout } from '../support/project';
import { endingOf, headerOf, projectOf, SETUPS } from './setups';
import { story } from './story';

for (const setup of SETUPS) {
  describe(setup.name, () =>
    story({
      make: (files) => projectOf(setup, files),
      frozen: setup.esm && setup.packages.includes('jest'),
      ending: endingOf(setup),
      header: setup.esm || setup.test.includes('--test') ? headerOf(setup, 'it') : '',
      // A toolchain that needs a newer Node brings it along.
      bin: () => path.join(checkout, '.cache/toolchains', setup.toolchain, 'node_modules/.bin'),
    }),
  );
}
