import { describe, expect, it } from 'vitest';
import { matchesMockable } from '../../src/model/boundary/mockable-pattern';
import { isInTestedSet } from '../../src/model/boundary/tested-set';
import { customStubsIn } from '../../src/project/settings/custom-stubs';

describe('mockable method patterns', () => {
  const method = { className: 'PersonService', member: 'getPerson' };
  const creation = { className: 'PersonService', constructs: true };
  const exported = { module: 'src/db/load', exportName: 'loadUser' };

  it.each([
    ['PersonService.getPerson', method, true],
    ['PersonService.*', method, true],
    ['*Service.get*', method, true],
    ['Person.getPerson', method, false],
    ['PersonService.get', method, false],
    ['new PersonService', creation, true],
    ['new PersonService', method, false],
    ['PersonService.*', creation, false],
    ['src/db/load#loadUser', exported, true],
    ['./src/db/load.ts#*', exported, true],
    ['src/db#loadUser', exported, false],
    ['fs#readFileSync', { module: 'node:fs', exportName: 'readFileSync' }, true],
    ['(.+)', method, false],
  ])('%s against %j is %s', (pattern, callee, matches) => {
    expect(matchesMockable([pattern], callee)).toBe(matches);
  });
});

describe('the Tested Set', () => {
  it.each([
    ['$PACKAGE', { file: '/app/lib/a.ts' }, true],
    ['$PACKAGE', { file: '/app/node_modules/x/a.js' }, false],
    ['$PACKAGE', { file: '/application/a.ts' }, false],
    ['$FOLDER', { file: '/app/src/cart/rules/tax.ts' }, true],
    ['$FOLDER', { file: '/app/src/db.ts' }, false],
    ['<unnamed>', { file: '/app/src/db.ts' }, true],
    ['<unnamed>', { file: '/app/src/db/pool.ts' }, false],
    ['src/db', { file: '/app/src/db/pool.ts' }, true],
    ['src/**/*.rule.ts', { file: '/app/src/a/b.rule.ts' }, true],
    ['src/**/*.rule.ts', { file: '/app/src/a/b.ts' }, false],
    ['../shared/**', { file: '/shared/a.ts' }, true],
    ['Money', { file: '/app/src/m.ts', className: 'MoneyFormat' }, true],
    ['lodash', { module: 'lodash/fp' }, true],
    ['lodash', { module: 'lodash-es' }, false],
    ['nothing', { file: '/app/src/cart/cart.ts' }, true],
  ])('%s holding %j is %s', (entry, code, holds) => {
    expect(isInTestedSet({ entries: [entry], root: '/app', subjectFile: '/app/src/cart/cart.ts' }, code)).toBe(holds);
  });
});

describe('custom stub modules', () => {
  it('yields each tagged export, in every comment layout', () => {
    const text = [
      '/** @uta.stub Mailer.* */ export function stubMailer() {}',
      '/**\r\n * Offline.\r\n * @uta.stub new Client\r\n * More.\r\n */\r\nexport const stubClient = () => {};',
      '/** @uta.stub src/db#load*/\nexports.stubLoad = () => {};',
      '/** @uta.stub Hidden.one */\nfunction notExported() {}\n/** Untagged. */\nexport function helper() {}',
    ].join('\n');

    expect(customStubsIn('a.ts', text).map(({ pattern, exportName }) => [pattern, exportName])).toEqual([
      ['Mailer.*', 'stubMailer'],
      ['new Client', 'stubClient'],
      ['src/db#load', 'stubLoad'],
    ]);
  });
});
