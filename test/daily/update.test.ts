import { describe, expect, it } from 'vitest';
import { plainVitest, uta, utaJson } from '../support/commands';
import { changedProject, contentsOf } from './support';

describe('uta update', () => {
  const project = changedProject();
  const test = () => project.read('src/billing.test.ts');

  it('repairs the set-up and covers new code, and leaves changed results to a person', async () => {
    const { status, json } = await utaJson(project, 'update');

    expect(status).toBe(1);
    expect(json.changes).toMatchObject([
      { title: 'Billing has a code', was: 'legacyCode', now: 'removed', status: 'pending' },
      { title: 'Billing charges small invoices', was: '5', now: '7', status: 'pending' },
      { title: 'Billing charges small invoices', was: '5', now: '7', status: 'pending' },
    ]);
    expect(test().split('\n')[json.changes[2].line - 1]).toBe('    expect(sut.fee(100)).toBe(5);');
    expect(json.failures).toEqual([]);
    expect(test()).toContain('expect(sut.balance(1)).toBe(40);');
    expect(test()).toContain('sut = new Billing(store as unknown as Invoices, audit);');
    expect(test()).toContain('isDisputed: vi.fn().mockReturnValue(false)');
    expect(test()).toMatch(/\{ id: 1, {3}total: 40, currency: '\w+' \};\n.*\/\/ the only one/);
  });

  it("writes the new tests in the file's style, on its own set-up", () => {
    expect(test()).toMatch(/\n {2}describe\('cancel', \(\) => \{\n {4}test\([^]*sut\.cancel\(/);
    expect(test().match(/new Billing|describe\('Billing'|\/\/ When|\bit\(/g)).toEqual([
      "describe('Billing'",
      'new Billing',
    ]);
  });

  it('rewrites expectations with --accept, and keeps the code of a test whose subject is gone', async () => {
    const { status, stdout } = await uta(project, 'update', '--accept');

    expect(stdout).toMatch(/Accepted results[^]*charges small invoices\n +was 5, is now 7/);
    expect(status).toBe(0);
    expect(test().match(/fee\(\d+\)\)\.toBe\(\d\)/g)).toEqual([
      'fee(10)).toBe(7)',
      'fee(500)).toBe(0)',
      'fee(100)).toBe(7)',
    ]);
    expect(test()).toMatch(/test\.skip\('has a code'[^]*\/\/ expect\(sut\.legacyCode\(3\)\)/);
    expect(await plainVitest(project)).toMatchObject({ status: 0 });
  });

  it('changes no byte when there is nothing to do', async () => {
    const before = contentsOf(project);

    expect(await uta(project, 'update', 'src')).toMatchObject({ status: 0, stdout: 'The tests are up to date.\n' });
    expect(contentsOf(project)).toEqual(before);
  });

  it.each([
    [['--since', 'nowhere'], 'Git knows no commit "nowhere"'],
    [['src/none.ts'], 'does not exist'],
    [['package.json'], 'holds no TypeScript or JavaScript code'],
  ])('refuses %j', async (args, cause) => {
    expect(await uta(project, 'update', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
