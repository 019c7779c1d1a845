import { describe, expect, it } from 'vitest';
import { loadProject } from '../../src/project/load-project';
import { uta } from '../support/commands';
import { makeProject } from '../support/project';

const scripts = { test: 'ng test' };

function workspace(test: object, packages = ['vitest'], build: object = {}) {
  const files = {
    'package.json': { scripts },
    'angular.json': { projects: { shop: { root: '', sourceRoot: 'src', architect: { test, build } } } },
    'src/a.ts': '',
    ...(packages.includes('vitest') && { 'node_modules/jsdom/package.json': { name: 'jsdom' } }),
  };
  return makeProject(files, { packages });
}

describe('ng test', () => {
  const builder = '@angular/build:unit-test';

  it('takes the polyfills and replacements of the build that the test target names', () => {
    const development = { fileReplacements: [{ replace: 'src/env.ts', with: 'src/env.dev.ts' }] };
    const project = workspace({ builder }, undefined, {
      options: { polyfills: ['zone.js'] },
      configurations: { development },
    });

    expect(loadProject(project.path('src/a.ts')).runner).toMatchObject({
      name: 'vitest',
      replacesModules: false,
      builder: { polyfills: ['zone.js'], replacements: [[project.path('src/env.ts'), project.path('src/env.dev.ts')]] },
    });
  });

  it.each([{ builder: '@angular-devkit/build-angular:karma' }, { builder, options: { runner: 'karma' } }])(
    'names Karma and the way to Vitest for %j',
    (target) => {
      expect(() => loadProject(workspace(target).root)).toThrow(/under Karma.*npm install -D vitest@4 jsdom/s);
    },
  );

  it('names all missing packages in one command', () => {
    expect(() => loadProject(workspace({ builder }, []).root)).toThrow('npm install -D vitest@4 jsdom');
  });
});

it('names what to install where nothing compiles Angular for the tests', async () => {
  const source = "import { Injectable } from '@angular/core';\n@Injectable() export class A { one() { return 1; } }";

  const { status, stderr } = await uta(makeProject({ 'src/a.ts': source }), 'generate', 'src/a.ts');

  expect(status).toBe(2);
  expect(stderr).toContain('npm install -D @analogjs/vite-plugin-angular @analogjs/vitest-angular jsdom');
});
