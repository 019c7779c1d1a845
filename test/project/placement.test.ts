import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { importSpecifier, localSpecifier } from '../../src/project/conventions/import-specifier';
import { testFileFor } from '../../src/project/conventions/test-location';
import { ancestors, isInside, normalPath, relativePath } from '../../src/project/files/paths';
import { loadProject } from '../../src/project/load-project';
import { sample, testOf } from './sample';

describe('testFileFor', () => {
  const nest = {
    'package.json': { jest: { rootDir: 'src', testRegex: '.*\\.spec\\.ts$' } },
    'test/app.e2e-spec.ts': testOf('../src/app'),
  };

  it.each([
    ['vitest', {}, 'src/shop/cart.test.ts'],
    ['vitest', { 'src/api/spec/user.ts': "export const about = 'We work on it. Beware.';" }, 'src/shop/cart.test.ts'],
    ['vitest', { 'src/user/name.spec.ts': testOf('./name') }, 'src/shop/cart.spec.ts'],
    ['vitest', { 'src/user/__tests__/name.test.ts': testOf('../name.js') }, 'src/shop/__tests__/cart.test.ts'],
    ['vitest', { 'tests/unit/user/name.test.ts': testOf('../../../src/user/name') }, 'tests/unit/shop/cart.test.ts'],
    ['vitest', { 'test/name.test.ts': testOf('../src/user/name') }, 'test/cart.test.ts'],
    [
      'vitest',
      { 'spec/all-spec.ts': testOf('../src'), 'vitest.config.ts': "export default { test: { include: ['spec/**'] } }" },
      'spec/cart-spec.ts',
    ],
    [
      'vitest',
      { 'vitest.config.ts': "export default { test: { include: ['checks/**/*.spec.ts'] } }" },
      'checks/shop/cart.spec.ts',
    ],
    [
      'vitest',
      { 'old/cart.spec.ts': testOf('../src/shop/cart'), 'src/user/name.test.ts': testOf('./name') },
      'old/cart.spec.ts',
    ],
    ['vitest', { 'src/user/cart.ts': '', 'test/cart.test.ts': testOf('../src/user/cart') }, 'test/shop-cart.test.ts'],
    [
      'vitest',
      { 'uta.config.json': { conventions: { testFile: 't/{subfolder}/{name}.check.{ext}' } } },
      't/shop/cart.check.ts',
    ],
    [
      'vitest',
      {
        'tests/user/name/unit.test.ts': testOf('../../../src/user/name'),
        'tests/user/name/mock.ts': testOf('../../mock'),
        'tests/mock.ts': '',
      },
      'tests/shop/cart.test.ts',
    ],
    [
      'vitest',
      { 'src/user/a.test.ts': testOf('./name'), 'src/user/b.test.ts': testOf('./name'), 'src/test/c.test.ts': '' },
      'src/shop/cart.test.ts',
    ],
    ['jest', nest, 'src/shop/cart.spec.ts'],
    ['jest', { 'jest.config.js': "module.exports = { roots: ['<rootDir>/test'] };" }, 'test/shop/cart.test.ts'],
    ['mocha', {}, 'test/cart.test.ts'],
    ['mocha', { '.mocharc.yml': 'spec:\n  - test/**/*.spec.ts\n' }, 'test/shop/cart.spec.ts'],
    [
      'mocha',
      { 'package.json': { scripts: { test: "mocha -r ts-node/register 'src/**/*.spec.ts'" } } },
      'src/shop/cart.spec.ts',
    ],
    ['mocha', { '.mocharc.mjs': "export default { spec: 'spec/*.spec.ts' };" }, 'spec/cart.spec.ts'],
    ['mocha', { '.mocharc.mjs': "export const spec = ['spec/*.spec.ts'];" }, 'spec/cart.spec.ts'],
    [
      'mocha',
      { '.mocharc.mjs': "const own = { spec: 'spec/*.spec.ts' };\nexport { own as default };" },
      'spec/cart.spec.ts',
    ],
    ['mocha', { 'package.json': { scripts: { test: 'mocha spec\\*.spec.ts' } } }, 'spec/cart.spec.ts'],
    ['mocha', { 'test/name.ts': testOf('../src/user/name') }, 'test/cart.ts'],
  ])('under %s with %j is %s', (runner, files, expected) => {
    const project = sample([runner], { 'src/user/name.ts': '', ...files });
    const source = project.path('src/shop/cart.ts');

    expect(testFileFor(loadProject(source), source)).toBe(project.path(expected));
  });

  it.each([
    ['src/shop/cart.service.ts', 'tests/services/cart.service.test.ts'],
    ['src/shop/cart.repository.ts', 'tests/repositories/cart.repository.test.ts'],
    ['src/shop/cart.utils.ts', 'tests/utils/cart.utils.test.ts'],
  ])('files %s by its kind where the project does', (file, expected) => {
    const project = sample(['vitest'], {
      [file]: '',
      'src/user/user.service.ts': '',
      'tests/services/user.service.test.ts': testOf('../../src/user/user.service'),
    });
    const source = project.path(file);

    expect(testFileFor(loadProject(source), source)).toBe(project.path(expected));
  });
});

describe('import specifiers', () => {
  const aliases = [{ prefix: '@/', folder: '/app/src' }];

  it.each([
    ['none', '/app/test/a.ts', './a'],
    ['none', '/app/test/index.ts', './index'],
    ['none', '/app/test/shop/index.ts', './shop'],
    ['none', '/app/lib/index.js', '../lib'],
    ['none', '/app/test/a.mts', './a.mjs'],
    ['none', '/app/src/shop/a.tsx', '@/shop/a'],
    ['js', '/app/lib/index.ts', '../lib/index.js'],
    ['js', '/app/test/types.d.ts', './types.js'],
    ['ts', '/app/test/a.ts', './a.ts'],
  ] as const)('with the ending %s, %s is %s', (importEnding, file, expected) => {
    expect(localSpecifier({ aliases, importEnding }, '/app/test/a.test.ts', file, path.posix)).toBe(expected);
  });

  it("names a dependency and a monorepo's sibling by their packages", () => {
    const files = { 'api/package.json': {}, 'core/package.json': { name: 'core' } };
    const repository = sample(['vitest'], files, { workspaces: ['*'] });
    fs.symlinkSync(repository.path('core'), repository.path('node_modules/core'), 'junction');
    const from = repository.path('api/a.test.ts');
    const specifiers = [
      'core/src/index.ts',
      'node_modules/@types/acme__kit/index.d.ts',
      'node_modules/.pnpm/x@1/node_modules/x/a.d.ts',
    ];

    expect(specifiers.map((file) => importSpecifier(loadProject(from), from, repository.path(file)))).toEqual([
      'core',
      '@acme/kit',
      'x',
    ]);
  });
});

describe('on Windows', () => {
  const { win32 } = path;

  it('gives a path one spelling', () => {
    expect(['c:\\My App\\a.ts', 'C:/My App/b/../a.ts'].map((file) => normalPath(file, win32))).toEqual(
      Array(2).fill('C:\\My App\\a.ts'),
    );
  });

  it('compares folders across drives, cases and shares', () => {
    const files = ['c:\\APP\\a.ts', 'C:\\app2\\a.ts', 'D:\\app\\a.ts', 'C:\\app\\..a.ts'];

    expect(files.map((file) => isInside('C:\\app', file, win32))).toEqual([true, false, false, true]);
    expect(ancestors('\\\\server\\share\\app', win32)).toEqual(['\\\\server\\share\\app', '\\\\server\\share\\']);
  });

  it('writes imports with forward slashes', () => {
    const conventions = { aliases: [], importEnding: 'js' as const };

    expect(relativePath('c:\\app', 'C:\\app\\src\\a.ts', win32)).toBe('src/a.ts');
    expect(localSpecifier(conventions, 'c:\\app\\test\\a.test.ts', 'C:/app/src/a.ts', win32)).toBe('../src/a.js');
  });
});
