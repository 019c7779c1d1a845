import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCommand, uta, utaJson } from '../support/commands';
import { checkout, copyFixture, emptyProject, type TempProject } from '../support/project';
import { toolchain } from '../support/toolchains';
import { everyFeature, wholeMatrix } from './setups';

const BROWSER_TEST = "import { test } from '@playwright/test';\ntest('opens', () => {});\n";

const statusesOf = ({ tests }) => [...new Set(tests.map(({ status }) => status))];

describe.runIf(everyFeature)('an Nx workspace with Jest and Vitest', () => {
  let project: TempProject;

  beforeAll(async () => {
    const { folder, versions } = await toolchain('nx');
    const e2e = { 'apps/shop-e2e/project.json': {}, 'apps/shop-e2e/src/home.spec.ts': BROWSER_TEST };
    project = copyFixture('nx-workspace', e2e, { packages: Object.keys(versions), from: folder });
  });

  it.runIf(wholeMatrix)('is checked from its root', async () => {
    const { stdout, status } = await uta(project, 'doctor');

    expect([status, stdout]).toEqual([0, expect.stringContaining('3 packages; what follows is about libs/billing')]);
  });

  it("gets tests for each project's own runner, which import other projects by name", async () => {
    const { json } = await utaJson(project, 'generate', '.', '--seed', '1', '--jobs', '1');

    expect(json.files.filter(({ dropped }) => dropped > 0)).toEqual([]);
    expect(project.read('libs/billing/src/lib/invoices.test.ts')).toMatch(/Orders } from '@acme\/model'[^]*jest\.fn/);
    expect(project.read('libs/shipping/src/lib/parcels.test.ts')).toContain("vi.mock('@acme/model'");
    expect(project.read('libs/model/src/lib/journal.test.ts')).toContain("import * as fs from 'node:fs'");
    expect(project.list().filter((file) => /^libs.*node_modules|journal\.log|^\.nx/.test(file))).toEqual([]);
  });

  it.runIf(wholeMatrix)('mocks a call into another project, and runs all unit tests from the root', async () => {
    const file = 'libs/billing/src/lib/manual.spec.ts';
    project.write({
      [file]:
        "import { cancel } from './invoices';\n\nit('cancels', () => {\n  expect(cancel(1)).toBe('cancelled');\n});\n",
    });

    const fixed = await uta(project, 'fix', file, '--apply', 'mock-it');
    const { json, status } = await utaJson(project, 'run', '--isolate');

    expect(fixed.status, fixed.stdout + fixed.stderr).toBe(0);
    expect(project.read(file)).not.toContain('../');
    expect([status, statusesOf(json)]).toEqual([0, ['passed']]);
  });

  it.runIf(wholeMatrix).each([
    ['billing', ['jest/bin/jest.js']],
    ['model', ['jest/bin/jest.js']],
    ['shipping', ['vitest/vitest.mjs', 'run']],
  ])('leaves tests in %s that compile and pass in a plain run', async (name, [program, ...args]) => {
    const run = (file: string, ...words: string[]) =>
      runCommand(project.path(`libs/${name}`), 'node', [project.path(`node_modules/${file}`), ...words]);

    const { status, stdout, stderr } = await run(program, ...args);

    expect(status, stdout + stderr).toBe(0);
    expect((await run('typescript/bin/tsc', '--noEmit', '-p', 'tsconfig.spec.json')).stdout).toBe('');
  });
});

describe.runIf(everyFeature)('a pnpm workspace with Vitest in its root, and node:test in one package', () => {
  const bin = path.join(checkout, '.cache/toolchains/pnpm/node_modules/.bin');
  const project = emptyProject();
  const pnpm = (...args: string[]) => runCommand(project.root, path.join(bin, 'pnpm'), args);

  beforeAll(async () => {
    const [{ versions }, { versions: ofTsx }] = [
      await toolchain('nx'),
      await toolchain('mocha-12'),
      await toolchain('pnpm'),
    ];
    const source = copyFixture('nx-workspace');
    const member = (name: string, files: string[], manifest: object = {}) => ({
      [`packages/${name}/package.json`]: {
        name: `@acme/${name}`,
        type: 'module',
        exports: './src/index.ts',
        ...manifest,
      },
      [`packages/${name}/tsconfig.json`]: { extends: '../../tsconfig.base.json', include: ['src'] },
      ...Object.fromEntries(
        ['index', ...files].map((file) => [
          `packages/${name}/src/${file}.ts`,
          source.read(`libs/${name}/src/${file}.ts`),
        ]),
      ),
    });
    const dependencies = { '@acme/model': 'workspace:*' };
    project.write({
      'package.json': {
        private: true,
        scripts: { test: 'vitest run' },
        devDependencies: { vitest: versions.vitest, '@types/node': versions['@types/node'] },
      },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      'vitest.config.mts': "export default { test: { projects: ['packages/model', 'packages/shipping'] } };\n",
      'tsconfig.base.json': { compilerOptions: { target: 'ES2022', module: 'Preserve', strict: true } },
      'packages/billing/uta.config.json': { modules: { mock: ['@acme/model'] } },
      ...member('model', ['lib/order', 'lib/journal']),
      ...member('shipping', ['lib/parcels'], { dependencies }),
      ...member('billing', ['lib/invoices'], {
        dependencies,
        scripts: { test: 'tsx --experimental-test-module-mocks --test src/lib/*.test.ts' },
        devDependencies: { tsx: ofTsx.tsx },
      }),
    });
    const { status, stdout } = await pnpm('install', '--no-frozen-lockfile', '--ignore-scripts');
    expect(status, stdout).toBe(0);
  });

  it("gets tests from its root, which pass under each package's script and under uta run", async () => {
    const generated = await utaJson(project, 'generate', '.', '--seed', '1', '--jobs', '1');
    const [ofRoot, ofBilling] = [await pnpm('test'), await pnpm('--filter', 'billing', 'test')];
    const { json } = await utaJson(project, 'run', '--isolate');

    expect(
      project.list().filter((file) => /^packages.*\.test\.ts$/.test(file)),
      generated.stderr,
    ).toHaveLength(4);
    expect(project.read('packages/billing/src/lib/invoices.test.ts')).toMatch(/'node:test'[^]*cancel\(/);
    expect([ofRoot.status, ofBilling.status], ofRoot.stdout + ofBilling.stdout).toEqual([0, 0]);
    expect([json.tests.length, statusesOf(json)]).toEqual([generated.json.tests.length, ['passed']]);
    expect(project.list().filter((file) => file.endsWith('journal.log'))).toEqual([]);
  });
});
