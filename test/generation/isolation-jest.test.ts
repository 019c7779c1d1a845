import { expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { runCommand, utaJson } from '../support/commands';
import { expectSnapshot } from '../support/snapshots';
import { toolchain } from '../support/toolchains';
import { applicationProject } from './application';

const PACKAGES = ['jest', 'jest-mock', '@jest/globals', '@types/jest', '@types/node', '@swc/jest', '@swc/core'];
const transform = { '\\.ts$': '@swc/jest' };

it.each([
  { format: 'commonjs', flags: [], manifest: { jest: { transform } } },
  {
    format: 'esm',
    flags: ['--experimental-vm-modules'],
    manifest: { type: 'module', jest: { transform, extensionsToTreatAsEsm: ['.ts'] } },
  },
])('replaces modules and pins the environment under Jest with $format', async ({ format, flags, manifest }) => {
  const { folder } = await toolchain('jest-30');
  const jest = [...flags, 'node_modules/jest/bin/jest.js'];
  const project = applicationProject(
    {
      'package.json': { ...manifest, scripts: { test: `node ${jest.join(' ')}` } },
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          target: 'ES2022',
          module: 'ESNext',
          moduleResolution: 'Bundler',
          skipLibCheck: true,
        },
      },
      'src/all.ts': `import { Store } from 'rowstore';
        import { db } from './infra/db';
        const archive = new Store('store://localhost/archive');
        ${format === 'esm' ? "const isStrict = process.env.FEE_MODE === 'strict';" : 'const isStrict = false;'}
        export async function count(): Promise<number> {
          const current = await db.table<{ id: number }>('books').limit(5);
          return isStrict ? current.length : (await archive.table<{ id: number }>('old')).length;
        }`,
    },
    { from: folder, packages: PACKAGES },
  );

  const { json, stderr } = await utaJson(project, 'generate', 'src/all.ts');

  expect(stderr).toBe('');
  expect(json.files[0]).toMatchObject({ dropped: 0 });
  const text = project.read('src/all.test.ts');
  await expectSnapshot(text, `application/jest-${format}.test.ts`);
  expect(text).toContain(format === 'esm' ? "jest.unstable_mockModule('./infra/db'" : "jest.mock('./infra/db', () =>");
  expect(text).toMatch(/archive\.table\)\.toHaveBeenCalledWith\('old'\)/);
  expect(text.includes('jest.resetModules()')).toBe(format === 'esm');
  const run = await runCommand(project.root, process.execPath, [...jest, 'src/all.test.ts']);
  expect(run.status, run.stderr).toBe(0);
});

it.runIf(wholeMatrix)('replaces a password hash and a transaction decorator where exports are read-only', async () => {
  const { folder } = await toolchain('jest-30');
  const jest = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js'];
  const swc = { jsc: { parser: { syntax: 'typescript', decorators: true }, target: 'es2022' } };
  const fakePackage = (name: string, code: string, types: string) => ({
    [`node_modules/${name}/package.json`]: { name, version: '1.0.0', type: 'module', main: 'index.js' },
    [`node_modules/${name}/index.js`]: code,
    [`node_modules/${name}/index.d.ts`]: types,
  });
  const project = applicationProject(
    {
      'package.json': {
        type: 'module',
        jest: { transform: { '\\.ts$': ['@swc/jest', swc] }, extensionsToTreatAsEsm: ['.ts'] },
        scripts: { test: `node ${jest.join(' ')}` },
      },
      'tsconfig.json': {
        compilerOptions: { strict: true, target: 'ES2022', module: 'Preserve', experimentalDecorators: true },
      },
      ...fakePackage(
        'bcrypt',
        'export const compare = async () => false;',
        'export function compare(text: string, hash: string): Promise<boolean>;',
      ),
      ...fakePackage(
        'typeorm-transactional',
        "export const Transactional = () => () => ({ value() { throw new Error('No transaction'); } });",
        'export function Transactional(): MethodDecorator;',
      ),
      'src/passwords.ts': `import { compare } from 'bcrypt';
        export const isRight = (password: string, hash: string): Promise<boolean> => compare(password, hash);`,
      'src/door.ts': `import { Transactional } from 'typeorm-transactional';
        import { isRight } from './passwords';
        export class Door {
          @Transactional()
          async enter(password: string, hash: string): Promise<string> {
            if (!(await isRight(password, hash))) throw new Error('Wrong password');
            return 'welcome';
          }
        }`,
    },
    { from: folder, packages: PACKAGES },
  );

  const { json } = await utaJson(project, 'generate', 'src/door.ts');

  expect(json.files[0]).toMatchObject({ dropped: 0, unreached: [], members: { withoutSuccess: [] } });
  expect(project.read('src/door.test.ts')).toMatch(/Transactional: \(\) => jest\.fn/);
  const run = await runCommand(project.root, process.execPath, [...jest, 'src/door.test.ts']);
  expect(run.status, run.stderr).toBe(0);
});
