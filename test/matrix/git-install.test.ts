import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { runCommand } from '../support/commands';
import { checkout, emptyProject } from '../support/project';
import { wholeMatrix } from './setups';

const INSTALL_LIMIT_MS = 900_000;

// npm clones the last commit, installs its libraries and builds it, which is too slow for every run.
it.runIf(wholeMatrix)(
  'installs from a git URL, and generates tests that pass',
  async () => {
    const project = emptyProject();
    project.write({
      'package.json': { name: 'shop', private: true, type: 'module' },
      'src/fee.ts': 'export const fee = (total: number): number => (total > 100 ? 0 : 5);\n',
    });
    const npm = (...args: string[]) => runCommand(project.root, 'npm', args);

    const installed = await npm('install', '--save-dev', '--no-audit', `git+${pathToFileURL(checkout)}`, 'vitest@4');
    expect(installed).toMatchObject({ status: 0 });

    expect(await npm('exec', '--no', '--', 'uta', 'generate', 'src/fee.ts')).toMatchObject({ status: 0 });
    expect(project.read('src/fee.test.ts')).toContain('fee(100)');
    expect(await npm('exec', '--no', '--', 'vitest', 'run')).toMatchObject({ status: 0 });
  },
  INSTALL_LIMIT_MS,
);
