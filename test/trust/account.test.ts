import { describe, expect, it } from 'vitest';
import { plainMessage } from '../../src/assistant/plain-message';
import { wholeMatrix } from '../matrix/setups';
import { uta, utaJson } from '../support/commands';
import { makeProject } from '../support/project';
import { toolchain } from '../support/toolchains';

const DOUBLE = 'export const double = (n: number): number => n * 2;\n';
const BROKEN =
  'const missing = {} as { trim(): string };\nexport function broken(): string {\n  return missing.trim();\n}\n';

describe('generate', () => {
  const failingSetUp = {
    'vitest.config.ts': "export default { test: { setupFiles: ['./set-up.ts'] } };",
    'set-up.ts': "import { afterEach } from 'vitest';\nafterEach(() => { throw new Error('no database'); });",
    'src/double.ts': DOUBLE,
  };

  it('fails with the cause when every test is dropped', async () => {
    const { status, stdout } = await uta(makeProject(failingSetUp), 'generate', 'src/double.ts');

    expect(stdout).toMatch(
      /^Could not write any test for src\/double.ts[^]*double got no tests: .*dropped.*no database/,
    );
    expect(stdout).not.toContain('no input was found');
    expect(status).toBe(1);
  });

  it.runIf(wholeMatrix)('fails likewise for a folder, and tries again in the next run', async () => {
    const project = makeProject(failingSetUp);

    const { status, json } = await utaJson(project, 'generate', 'src');
    project.write({ 'set-up.ts': 'export {};' });

    expect([status, json.files]).toMatchObject([
      1,
      [{ status: 'failed', notes: [expect.stringMatching(/no database/)] }],
    ]);
    expect((await utaJson(project, 'generate', 'src')).json.files).toMatchObject([{ status: 'created' }]);
  });

  it.runIf(wholeMatrix).each([['update'], ['generate', '--line', '1']])(
    'fails likewise with %s %s',
    async (...args) => {
      const { status, stdout } = await uta(makeProject(failingSetUp), ...args, 'src/double.ts');

      expect([status, stdout]).toEqual([1, expect.stringMatching(/got no tests: .*no database/)]);
    },
  );

  it('says of each member whether it was tested, needed nothing or got no test, and why', async () => {
    const project = makeProject({
      'src/mixed.ts': `${DOUBLE}export const half = (n: number): number => n / 2;\n${BROKEN}`,
      'src/mixed.test.ts':
        "import { expect, it } from 'vitest';\nimport { half } from './mixed';\nit('halves', () => expect(half(4)).toBe(2));\n",
    });

    const { status, stdout, json } = await utaJson(project, 'generate', 'src/mixed.ts');

    expect(json.files[0].account).toEqual([
      { name: 'double', outcome: 'tested' },
      { name: 'half', outcome: 'needless' },
      { name: 'broken', outcome: 'untested', cause: expect.stringMatching(/crashes with .*trim is not a function/) },
    ]);
    expect(stdout).not.toContain('__uta');
    expect(status).toBe(0);
  });

  it('names no probe in a message', () => {
    expect(plainMessage('__utaSearch.seam(...)(...).map is not a function')).toBe(
      '(intermediate value)(...).map is not a function',
    );
  });

  it.runIf(wholeMatrix)('fails with the cause when a component crashes', async () => {
    const packages = ['vitest', 'jsdom', 'react', 'react-dom', '@types/react'].concat(
      ['react', 'dom', 'user-event', 'jest-dom'].map((name) => `@testing-library/${name}`),
    );
    const project = makeProject(
      {
        'tsconfig.json': {
          compilerOptions: { jsx: 'react-jsx', strict: true, moduleResolution: 'Bundler', module: 'ESNext' },
        },
        'src/theme.ts': 'export const theme = (): { name: string } => JSON.parse("null");\n',
        'src/Badge.tsx':
          "import { theme } from './theme';\nexport function Badge() {\n  const { name } = theme();\n  return <b>{name}</b>;\n}\n",
      },
      { packages, from: (await toolchain('react')).folder },
    );

    const { status, stdout } = await uta(project, 'generate', 'src/Badge.tsx');

    expect(stdout).toMatch(/Badge got no tests: .*Cannot destructure property 'name'/);
    expect(stdout).not.toMatch(/__uta|No tests to add/);
    expect(status).toBe(1);
  });
});

describe('doctor', () => {
  const failures = async (project: ReturnType<typeof makeProject>) => {
    const { status, json } = await utaJson(project, 'doctor');
    return [status, ...json.checks.filter(({ ok }: { ok: boolean }) => !ok).map(({ text }: { text: string }) => text)];
  };

  it('finds an alias that the runner does not resolve', async () => {
    const project = makeProject({
      'tsconfig.json': {
        compilerOptions: {
          lib: ['ES2022'],
          moduleResolution: 'Bundler',
          module: 'ESNext',
          paths: { '@/*': ['./src/*'] },
        },
      },
      'src/double.ts': DOUBLE,
      'src/shop/price.ts':
        "import { double } from '@/double';\nexport const price = (n: number): number => double(n);\n",
    });

    expect(await failures(project)).toEqual([1, expect.stringMatching(/price\.ts.*The alias @\/ .*resolve\.alias/s)]);
  });

  it.runIf(wholeMatrix)('finds the packages that tests of components lack', async () => {
    const project = makeProject(
      { 'src/double.ts': DOUBLE, 'src/ui/Badge.tsx': 'export function Badge() {\n  return <b>new</b>;\n}\n' },
      { packages: ['vitest', 'react', 'react-dom', '@types/react'], from: (await toolchain('react')).folder },
    );

    expect(await failures(project)).toEqual([1, expect.stringContaining('@testing-library/react')]);
  });
});
