import { makeProject, type Files, type TempProject } from '../support/project';
import { toolchain } from '../support/toolchains';

/** One way in which a real project runs its tests. */
export interface Setup {
  name: string;
  toolchain: string;
  packages: string[];
  /** The package's test script. */
  test: string;
  /** Native ES modules, whose imports end in `.js`. */
  esm?: boolean;
  /** How imports end where Node runs the TypeScript files themselves. */
  ending?: '.ts';
  manifest?: object;
  compilerOptions?: object;
  files?: Files;
  /** The quickest tier that runs it. Without one, only the whole matrix does. */
  tier?: 'quick' | 'features';
}

const JEST = ['jest', '@jest/globals', '@types/jest'];
const SWC = ['@swc/jest', '@swc/core'];
const BABEL = ['@babel/core', '@babel/preset-env', '@babel/preset-typescript'];
const MOCHA = ['mocha', '@types/mocha', 'sinon', '@types/sinon'];
const CHAI = ['chai', '@types/chai'];
const JEST_ESM =
  process.platform === 'win32'
    ? 'set NODE_OPTIONS=--experimental-vm-modules&& jest'
    : 'export NODE_OPTIONS=--experimental-vm-modules && jest';
const esmJestConfig = { extensionsToTreatAsEsm: ['.ts'], moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' } };
const babelConfig = (modules: string | false) => ({
  'babel.config.json': {
    presets: [['@babel/preset-env', { targets: { node: 'current' }, modules }], '@babel/preset-typescript'],
  },
});

function jestSetups(version: number): Setup[] {
  const common = { toolchain: `jest-${version}`, test: 'jest' };
  const esm = { ...common, test: JEST_ESM, esm: true };
  const swcConfig = { transform: { '\\.ts$': '@swc/jest' } };
  return [
    { ...common, name: 'ts-jest', packages: [...JEST, 'ts-jest'], manifest: { jest: { preset: 'ts-jest' } } },
    {
      ...common,
      name: '@swc/jest',
      packages: [...JEST, ...SWC],
      files: {
        'jest.config.js': `module.exports = ${JSON.stringify({ ...swcConfig, rootDir: 'src', resetMocks: true })};`,
      },
      tier: version === 30 ? ('quick' as const) : undefined,
    },
    { ...common, name: 'babel-jest', packages: [...JEST, ...BABEL], files: babelConfig('auto') },
    {
      ...esm,
      name: 'ts-jest, ESM',
      packages: [...JEST, 'ts-jest'],
      compilerOptions: { isolatedModules: true },
      files: { 'jest.config.json': { ...esmJestConfig, transform: { '\\.ts$': ['ts-jest', { useESM: true }] } } },
    },
    {
      ...esm,
      name: '@swc/jest, ESM',
      packages: [...JEST, ...SWC],
      manifest: { jest: { ...esmJestConfig, ...swcConfig } },
    },
    {
      ...esm,
      name: 'babel-jest, ESM',
      packages: [...JEST, ...BABEL],
      manifest: { jest: esmJestConfig },
      files: babelConfig(false),
    },
    {
      ...common,
      name: 'projects, jest-mock-extended',
      packages: [...JEST, ...SWC, 'jest-mock-extended'],
      manifest: {
        jest: { projects: [{ testMatch: ['<rootDir>/other/*.js'] }, { ...swcConfig, testMatch: ['**/*.spec.ts'] }] },
      },
    },
  ].map((setup) => ({ ...setup, name: `Jest ${version}, ${setup.name}` }));
}

function oldJestSetups(version: number): Setup[] {
  return jestSetups(version).filter(({ name }) => /(ts|babel)-jest$/.test(name));
}

function mochaSetups(version: number): Setup[] {
  const common = { toolchain: `mocha-${version}`, test: 'mocha' };
  const spec = 'test/**/*.spec.ts';
  return [
    {
      ...common,
      name: 'ts-node, node:assert',
      packages: [...MOCHA, 'ts-node'],
      test: `mocha -r ts-node/register "${spec}"`,
    },
    {
      ...common,
      name: 'tsx, Chai',
      packages: [...MOCHA, ...CHAI, 'tsx'],
      files: { '.mocharc.yml': `require: tsx/cjs\nspec: ${spec}\n` },
      tier: version === 12 ? ('quick' as const) : undefined,
    },
    {
      ...common,
      name: 'tsx, Chai, ESM',
      packages: [...MOCHA, ...CHAI, 'tsx'],
      esm: true,
      files: { '.mocharc.json': { import: 'tsx', spec } },
    },
    {
      ...common,
      name: 'ts-node, node:assert, ESM',
      packages: [...MOCHA, 'ts-node'],
      esm: true,
      manifest: { mocha: { 'node-option': ['loader=ts-node/esm'], spec } },
    },
  ].map((setup) => ({ ...setup, name: `Mocha ${version}, ${setup.name}` }));
}

function nodeTestSetups(): Setup[] {
  const withTsx = { toolchain: 'mocha-12', packages: ['tsx'] };
  const stripping = {
    // It brings Node 22.
    toolchain: 'vitest-5',
    packages: [],
    esm: true,
    ending: '.ts' as const,
    compilerOptions: { allowImportingTsExtensions: true, erasableSyntaxOnly: true, noEmit: true },
  };
  return [
    { ...withTsx, name: 'tsx', test: 'tsx --test src/*.test.ts', tier: 'features' as const },
    {
      ...withTsx,
      name: 'tsx, Sinon, ESM',
      packages: ['tsx', 'sinon', '@types/sinon'],
      esm: true,
      test: 'node --import tsx --test src/*.test.ts',
    },
    {
      ...withTsx,
      name: 'tsx, module mocks, ESM',
      esm: true,
      test: 'node --import tsx --experimental-test-module-mocks --test src/*.test.ts',
    },
    { ...stripping, name: 'type stripping', test: 'node --test' },
    {
      ...stripping,
      name: 'type stripping, module mocks',
      test: 'node --experimental-test-module-mocks --test',
    },
  ].map((setup) => ({ ...setup, name: `node:test, ${setup.name}` }));
}

const PROJECTS = [
  { test: { name: 'other', include: ['other/*.ts'] } },
  { test: { name: 'unit', include: ['**/*.spec.ts'] } },
];

function vitestSetups(version: number): Setup[] {
  const common = { toolchain: `vitest-${version}`, test: 'vitest run', packages: ['vitest'], esm: true };
  const config = (test: object) => ({ 'vitest.config.mts': `export default ${JSON.stringify({ test })};` });
  return [
    { ...common, name: 'projects', files: config({ projects: PROJECTS }) },
    {
      ...common,
      name: 'globals, jsdom',
      packages: ['vitest', 'jsdom'],
      compilerOptions: { types: ['node', 'vitest/globals'] },
      files: config({ globals: true, environment: 'jsdom', restoreMocks: true }),
    },
  ].map((setup) => ({ ...setup, name: `Vitest ${version}, ${setup.name}` }));
}

const ALL: Setup[] = [
  {
    name: 'Vitest 2, workspace',
    toolchain: 'vitest-2',
    test: 'vitest run',
    packages: ['vitest'],
    esm: true,
    files: { 'vitest.workspace.json': PROJECTS },
    tier: 'features',
  },
  vitestSetups(2)[1],
  ...[3, 4].flatMap(vitestSetups),
  vitestSetups(5)[0],
  {
    name: 'Vitest 4, SWC, vitest-mock-extended',
    toolchain: 'vitest-4',
    test: 'vitest run',
    packages: ['vitest', 'unplugin-swc', '@swc/core', 'vitest-mock-extended'],
    esm: true,
    files: { 'vitest.config.mts': "import swc from 'unplugin-swc';\nexport default { plugins: [swc.vite()] };" },
  },
  ...[27, 28].flatMap(oldJestSetups),
  ...[29, 30].flatMap(jestSetups),
  {
    name: 'Jest 30, jsdom',
    toolchain: 'jest-30',
    test: 'jest',
    packages: [...JEST, ...SWC, 'jest-environment-jsdom'],
    manifest: { jest: { testEnvironment: 'jsdom', transform: { '\\.ts$': '@swc/jest' } } },
  },
  ...[10, 12].flatMap(mochaSetups),
  ...nodeTestSetups(),
];

/** The tier of the weekly run. CONTRIBUTING.md says how to choose one. */
export const wholeMatrix = process.env.MODE === 'matrix';

/** The tier of `.ci/run`, which the whole matrix includes. */
export const everyFeature = wholeMatrix || process.env.MODE === 'features';

export const SETUPS = ALL.filter(
  ({ tier }) => wholeMatrix || tier === 'quick' || (everyFeature && tier === 'features'),
);

/** Vitest 5 and type stripping need Node 22. On an older one only the story covers them, which starts the command with a newer Node. */
export const SETUPS_OF_THIS_NODE = SETUPS.filter(
  ({ toolchain }) => parseInt(process.versions.node) >= 22 || toolchain !== 'vitest-5',
);

/** A temporary project of the set-up, with links to its really installed packages. */
export async function projectOf(setup: Setup, files: Files = {}): Promise<TempProject> {
  const { folder, versions } = await toolchain(setup.toolchain);
  const packages = [...setup.packages, 'typescript', '@types/node'];
  const manifest = {
    name: 'sample',
    type: setup.esm ? 'module' : 'commonjs',
    scripts: { test: setup.test },
    devDependencies: Object.fromEntries(packages.map((name) => [name, versions[name]])),
    ...setup.manifest,
  };
  const compilerOptions = {
    target: 'ES2022',
    module: setup.esm ? 'NodeNext' : 'CommonJS',
    strict: true,
    esModuleInterop: true,
    skipLibCheck: true,
    ...setup.compilerOptions,
  };
  const all = { 'package.json': manifest, 'tsconfig.json': { compilerOptions }, ...setup.files, ...files };
  return makeProject(all, { packages: [...packages, '.bin'], from: folder, folder: 'my app' });
}

export function endingOf({ ending, esm }: Setup): '' | '.js' | '.ts' {
  return ending ?? (esm ? '.js' : '');
}

/** The line that imports these names from the runner. Mocha's are always globals. */
export function headerOf({ packages, test }: Setup, names: string): string {
  if (test.includes('--test')) return `import { ${names} } from 'node:test';`;
  return packages.includes('mocha')
    ? ''
    : `import { ${names} } from '${packages.includes('jest') ? '@jest/globals' : 'vitest'}';`;
}

export function setupNamed(name: string): Setup {
  return ALL.find((setup) => setup.name === name)!;
}
