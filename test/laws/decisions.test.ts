import { beforeAll, describe, expect, it } from 'vitest';
import { generated } from '../generation/support';
import { copyFixture } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { notices, replay } from './replay';

describe.each<[string, [string, string][]]>([
  [
    'sign-in',
    [
      ['!(await this.passwords.matches(password, account.passwordHash))', 'false'],
      ['account.closed || account.blocked', 'account.closed'],
      ['account.twoFactor && !trustedDevice', 'account.twoFactor'],
      ['account.nickname ?? account.firstName', 'account.firstName ?? account.nickname'],
      ['matches(password, account.passwordHash)', 'matches(account.passwordHash, password)'],
    ],
  ],
  [
    'expense-report',
    [
      ['a.spentOn.localeCompare(b.spentOn)', 'b.spentOn.localeCompare(a.spentOn)'],
      ['(centsByCategory[category] ?? 0) + cents', 'cents'],
      ['totalCents: approved.reduce', 'totalCents: expenses.reduce'],
    ],
  ],
  [
    'thumbnail-cache',
    [
      ['if (url !== undefined) this.touch(photoId, url);', ''],
      ['this.urls.size > this.capacity', 'this.urls.size >= this.capacity'],
      ['this.urls.delete(oldest)', 'this.urls.clear()'],
    ],
  ],
  [
    'postage',
    [
      ['cents: 2600, days: 12', 'cents: 2600, days: 5'],
      ["['standard', 'express']", "['express']"],
    ],
  ],
])('%s', (name, mistakes) => {
  let source: string;
  let tests: string;

  beforeAll(async () => {
    const project = copyFixture('decisions');
    source = project.read(`src/${name}.ts`);
    tests = (await generated(project, `src/${name}.ts`)).text;
  });

  it('matches its snapshot, and passes on the source as it is', async () => {
    await expectSnapshot(tests, `generation/${name}.test.ts`);
    expect((await replay(tests, source)).filter(({ passes }) => !passes)).toEqual([]);
  });

  it.each(mistakes)('fails when `%s` becomes `%s`', async (right, wrong) => {
    expect(await notices(tests, source.replace(right, wrong))).toBe(true);
  });
});
