import { expect, it } from 'vitest';
import { uta, utaJson } from '../support/commands';
import { makeProject } from '../support/project';

const source = { 'src/cart.ts': 'export const cart = 1;\n' };

it('says what it detected, and writes nothing', async () => {
  const project = makeProject(source);
  const before = project.list();

  const { status, stdout } = await uta(project, 'doctor', 'package.json');

  expect(stdout).toMatch(/Runner +Vitest \d[\d.]+, no config file/);
  expect(stdout).toContain('the test of src/cart.ts is src/cart.test.ts');
  expect(stdout).toContain('Vitest ran an empty test');
  expect(stdout).toMatch(/✓ Second wall +Node's permission model denies/);
  expect([status, project.list()]).toEqual([0, before]);
});

it('says which walls stand, and why one does not', async () => {
  const project = makeProject({ ...source, 'uta.config.json': { allow: ['localhost:5432', 'sinon', 'tmp/cache'] } });

  const { status, json } = await utaJson(project, 'doctor');

  expect(status).toBe(0);
  expect(json.walls).toMatchObject([
    { name: 'guard', stands: true },
    { name: 'addons', stands: true },
    { name: 'permission-model', stands: false, text: expect.stringContaining('"tmp/cache" in the setting allow') },
  ]);
});

it.each([
  ['no runner', {}, [], 'Run: npm install -D vitest'],
  [
    'a config that throws',
    { 'vitest.config.ts': "throw new Error('no database');" },
    undefined,
    /could not start with .*vitest.config.ts: no database\./,
  ],
  [
    'a missing environment',
    { 'vitest.config.ts': "export default { test: { environment: 'missing' } };" },
    undefined,
    /does not run: .*missing/,
  ],
  ['a mistyped setting', { 'uta.config.json': { mock: 'sinon' } }, undefined, /Did you mean "mocks"/],
])('explains %s', async (_, files, packages, message) => {
  const { status, json } = await utaJson(makeProject({ ...source, ...files }, { packages }), 'doctor');

  expect(status).toBe(1);
  expect(json.checks.filter(({ ok }) => !ok).map(({ text }) => text)).toEqual([expect.stringMatching(message)]);
});
