import { describe, expect, it } from 'vitest';
import { importSpecifier } from '../../src/project/conventions/import-specifier';
import { loadProject } from '../../src/project/load-project';
import { uta } from '../support/commands';
import { copyFixture, type Files } from '../support/project';
import { sample } from './sample';

describe('an Nx workspace', () => {
  const installed = (name: string, version: string): Files => ({ [`node_modules/${name}/package.json`]: { version } });
  const project = copyFixture(
    'nx-workspace',
    { ...installed('jest', '30.0.0'), ...installed('typescript', '5.9.0'), 'libs/bare/project.json': {} },
    { packages: ['vitest'] },
  );
  const load = (file: string) => loadProject(project.path(`libs/${file}`));

  it.each([
    ['billing', 'jest', 'jest.config.ts', true],
    ['shipping', 'vitest', 'vite.config.ts', false],
  ])('gives the project %s its own runner, and the tsconfig of its tests', (name, runner, config, lacksInterop) => {
    const root = project.path(`libs/${name}`);

    expect(load(`${name}/src/index.ts`)).toMatchObject({
      root,
      tsconfig: project.path(`libs/${name}/tsconfig.spec.json`),
      runner: { name: runner, cwd: root, configFile: project.path(`libs/${name}/${config}`) },
      conventions: { lacksInterop },
    });
  });

  it('imports another project by its name, and its own files by their paths', () => {
    const from = project.path('libs/billing/src/lib/a.test.ts');
    const specifierOf = (file: string) => importSpecifier(loadProject(from), from, project.path(`libs/${file}`));

    expect(['model/src/lib/order.ts', 'billing/src/lib/invoices.ts'].map(specifierOf)).toEqual([
      '@acme/model',
      './invoices',
    ]);
  });

  it('says how a project without a runner gets one', () => {
    expect(() => load('bare/src/a.ts')).toThrow('Run: nx generate @nx/jest:configuration --project=bare');
  });
});

describe("Yarn Plug'n'Play", () => {
  const files = {
    '.pnp.cjs': '',
    'src/shop/cart.ts': 'export const double = (n: number) => n * 2;',
    'src/a.test.ts': '',
  };
  const remedy = 'Put "nodeLinker: node-modules" in .yarnrc.yml and run: yarn install';

  it.each([
    'doctor',
    'generate src/shop/cart.ts',
    'generate src',
    'run',
    'fix src/a.test.ts --apply mock-it',
    'explain src/shop/cart.ts',
    'update src/shop/cart.ts',
    'check src/shop/cart.ts',
    'contracts',
  ])('is named by uta %s, with the remedy', async (command) => {
    const project = sample([], files, { devDependencies: { vitest: '4' } });

    const { stdout, stderr, status } = await uta(project, ...command.split(' '));

    expect([status, stdout + stderr]).toEqual([command === 'doctor' ? 1 : 2, expect.stringContaining(remedy)]);
  });

  it.each([
    [{ '.pnp.cjs': '' }, { scripts: { test: 'tsx --test' } }, remedy],
    [{ '.pnp.js': '' }, { installConfig: { pnp: true } }, 'Remove "installConfig" from package.json'],
  ])('is also found by %j with %j', (own, manifest, message) => {
    expect(() => loadProject(sample([], own, manifest).root)).toThrow(message);
  });
});
