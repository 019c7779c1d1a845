import { describe, expect, it } from 'vitest';
import { existingTests } from '../../src/project/conventions/existing-tests';
import { testFileFor } from '../../src/project/conventions/test-location';
import { loadProject } from '../../src/project/load-project';
import { refuseUnsupportedFramework } from '../../src/project/runner/unsupported';
import { sample, testOf } from './sample';

const spec = (from = '@playwright/test') => `import { expect, test } from '${from}';\ntest('opens', async () => {});\n`;
const config = (options: string) => ({ 'playwright.config.ts': `export default defineConfig(${options});` });

describe('beside end-to-end tests', () => {
  it.each([
    ['specs in tests', { 'tests/home.spec.ts': spec(), ...config("{ testDir: './tests' }") }, 'src/shop/cart.test.ts'],
    [
      'specs that take test from fixtures, in a folder that the config computes',
      {
        'tests/home.spec.ts': spec('./base'),
        'tests/base.ts': "export * from '@playwright/test';",
        ...config('{ testDir: folder() }'),
      },
      'src/shop/cart.test.ts',
    ],
    [
      'specs that take test through an alias',
      { 'test/home.spec.ts': spec('@support'), ...config("{ projects: [{ testDir: 'test' }] }") },
      'src/shop/cart.test.ts',
    ],
    [
      "Cypress's specs",
      { 'tests/home.spec.ts': "it('opens', () => {\n  cy.visit('/');\n});" },
      'src/shop/cart.test.ts',
    ],
    [
      'a folder that only the unit runner names as well',
      {
        'tests/home.spec.ts': spec(),
        'vitest.config.ts': "export default { test: { include: ['{tests,test}/**/*.test.ts'] } };",
      },
      'test/shop/cart.test.ts',
    ],
    [
      'unit tests that share the folder already',
      { 'tests/home.spec.ts': spec(), 'tests/unit/tax.test.ts': testOf('../../src/shop/tax'), 'src/shop/tax.ts': '' },
      'tests/unit/cart.test.ts',
    ],
  ])('places a test and learns no convention from %s', (_, files, expected) => {
    const folder = sample(['vitest', '@playwright/test'], files);
    const source = folder.path('src/shop/cart.ts');
    const project = loadProject(source);

    expect(testFileFor(project, source)).toBe(folder.path(expected));
    expect(project.conventions.testFunction).toBe('it');
    expect(existingTests(folder.root, source).filter((file) => file.includes('home'))).toEqual([]);
  });
});

describe('an unsupported framework', () => {
  const refusalOf = (file: string, text: string, files = {}) => {
    const project = sample(['vitest'], files);
    return () => refuseUnsupportedFramework(project.path(file), text);
  };
  const solid = { 'tsconfig.json': { compilerOptions: { jsxImportSource: 'solid-js' } } };

  it.each([
    ["Vue's JSX", 'src/A.tsx', "import { defineComponent } from 'vue';", {}],
    ['Svelte', 'src/A.svelte', '<p />', {}],
    ['Svelte', 'src/count.svelte.ts', 'export const count = $state(0);', {}],
    ['Solid', 'src/A.tsx', "import { createStore } from 'solid-js/store';", {}],
    ['Solid', 'src/A.tsx', 'export const A = () => <p />;', solid],
  ])('%s is refused by name for %s', (name, file, text, files) => {
    expect(refusalOf(file, text, files)).toThrow(`is written for ${name}, which is not supported`);
  });

  it.each([
    ['src/A.tsx', "import { useState } from 'react';"],
    ['src/a.ts', "import type { Signal } from '@angular/core';"],
  ])('is not seen in %s with %s', (file, text) => {
    expect(refusalOf(file, text, solid)).not.toThrow();
  });

  it.each(['ng test', 'react-scripts test'])('is refused where only "%s" runs the tests', (builder) => {
    const load = (scripts: object) => () => loadProject(sample(['vitest'], {}, { scripts }).root);

    expect(load({ test: `${builder} --watch=false` })).toThrow(`"${builder}", which is not supported`);
    expect(load({ test: builder, 'test:unit': 'vitest run' })).not.toThrow();
  });
});

describe("Vitest's browser mode", () => {
  const browser = '{ browser: { enabled: true } }';
  const loading = (test: string) => () =>
    loadProject(sample(['vitest'], { 'vitest.config.ts': `export default { test: ${test} };` }).path('src/a.ts'));

  it.each([browser, `{ projects: [{ test: ${browser} }] }`])('is refused before anything starts, with %s', (test) => {
    expect(loading(test)).toThrow("runs all tests in Vitest's browser mode");
  });

  it('is no obstacle beside a project that runs in Node', () => {
    expect(loading(`{ projects: [{ test: ${browser} }, { test: { name: 'unit' } }] }`)).not.toThrow();
  });
});
