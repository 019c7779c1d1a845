import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { beforeAll, describe, expect, it } from 'vitest';
import { UserError } from '../../src/assistant/errors';
import type { Briefing } from '../../src/assistant/improve/improve-types';
import { AUTHOR, contentsOf } from '../daily/support';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { plainVitest, typeCheck } from '../support/commands';
import { commit, initRepository } from '../support/git';
import { copyFixture, makeProject } from '../support/project';
import { ALL_FEE_TESTS, FEE, FEE_TESTS, feeTests } from '../verify/support';
import { inBlock, useEngine } from './support';

const { large, limit, least, small } = FEE_TESTS;
const retitled = large.replace('takes 2% of a large amount', 'charges a share above ten euros');
const engine = useEngine();

describe.runIf(everyFeature)("a model's answer", () => {
  const project = makeProject({ 'src/fee.ts': FEE, 'src/fee.test.ts': ALL_FEE_TESTS });
  let briefing: Briefing;
  beforeAll(async () => void (briefing = await engine.brief(project, 'src/fee.test.ts')));

  it('is kept as far as it passes, and what it expects otherwise becomes a suspected bug', async () => {
    const doubting = "it('rounds the share up', () => expect(fee(1010)).toBe(21));";
    const before = contentsOf(project);

    const result = await engine.improve(briefing, [inBlock(feeTests(retitled, least, small, doubting))]);

    expect(result.text).toContain(retitled);
    expect(result.text).toContain(limit);
    expect(result.text).not.toContain('rounds the share up');
    expect(result.findings).toMatchObject([
      {
        file: project.path('src/fee.ts'),
        line: 2,
        message: expect.stringContaining('expected 21, and the code gives 20'),
      },
    ]);
    expect(result.findings[0]!.reproduction!.text).toContain(doubting);
    expect(result.remarks.map(({ message }) => message)).toEqual([
      'Retitled "takes 2% of a large amount" as "charges a share above ten euros"',
    ]);
    expect(result.feedback[0]).toContain('it expects 21, and the code gives 20');
    expect(result.after).toEqual(result.before);
    expect(contentsOf(project)).toEqual(before);
  });

  it.each([
    ['a refusal', "Sorry, I can't assist with that.", 'no test file: "Sorry, I can\'t assist with that."'],
    ['empty', ' \n', 'empty answer'],
    ['cut off', inBlock(ALL_FEE_TESTS).slice(0, -60), 'breaks off inside the code'],
    ['endless', inBlock(ALL_FEE_TESTS.repeat(1000)), 'too long'],
    ['a spent quota', () => Promise.reject(new UserError('The quota is spent.', 'Wait.')), 'The quota is spent.'],
  ])('that is %s ends in a message that says so', async (_, answer, message) => {
    await expect(engine.improve(briefing, [answer])).rejects.toThrow(message);
  });

  it('is not waited for after a cancellation', async () => {
    const cancellation = new AbortController();
    const silent = async (_: unknown, signal: AbortSignal) => {
      setImmediate(() => cancellation.abort(new Error('Cancelled.')));
      await once(signal, 'abort');
      throw signal.reason;
    };

    await expect(engine.improve(briefing, [silent], cancellation.signal)).rejects.toThrow('Cancelled.');
    expect(await engine.improve(briefing, ['DONE'])).toMatchObject({ changes: [], rounds: 1 });
  });

  it('is not asked for once the file has changed', async () => {
    const stale = { ...briefing, tests: { ...briefing.tests, previousText: '' } };

    await expect(engine.improve(stale, [])).rejects.toThrow('fee.test.ts has changed');
  });

  describe.runIf(wholeMatrix)('in several rounds', () => {
    const doubting = (cents: number, due: number) =>
      inBlock(feeTests(retitled, limit, least, small, `it('rounds up', () => expect(fee(${cents})).toBe(${due}));`));

    it('never passes by taking the actual value', async () => {
      const result = await engine.improve(briefing, [doubting(1010, 21), doubting(1010, 20)]);

      expect(result.text).toContain(retitled);
      expect(result.text).not.toContain('rounds up');
      expect(result.findings).toHaveLength(1);
    });

    it('is no suspected bug once a mended set-up meets the same expectation', async () => {
      const result = await engine.improve(briefing, [doubting(1010, 21), doubting(1030, 21)]);

      expect(result.text).toContain('fee(1030)');
      expect(result).toMatchObject({ findings: [], rounds: 2 });
    });

    it('is asked for three times at most, and nonsense changes nothing', async () => {
      const broken = [1, 2, 3, 4].map((turn) => inBlock(`it('is ${turn}', () => { ]\n`));

      const result = await engine.improve(briefing, broken);

      expect(result).toMatchObject({ changes: [], rounds: 3 });
      expect(result.requests.map(({ length }) => length)).toEqual([1, 3, 3]);
      expect(result.refused).not.toEqual([]);
    });

    it('runs under the guard, and what passed outlasts a later failure of the model', async () => {
      const writing =
        "it('saves', async () => { (await import('node:fs')).writeFileSync('fee.txt', ''); expect(fee(1)).toBe(0); });";
      const spent = () => Promise.reject(new UserError('The quota is spent.', 'Wait.'));

      const result = await engine.improve(briefing, [inBlock(feeTests(retitled, limit, least, small, writing)), spent]);

      expect(result.text).toBe(feeTests(retitled, limit, least, small));
      expect(result.feedback[0]).toContain('"saves" reaches outside through fs.writeFileSync(fee.txt)');
      expect(result.interruption).toBe('The quota is spent.');
      expect(project.list()).not.toContain('fee.txt');
    });

    it('loses only the row of a table that fails', async () => {
      const table = `it.each([\n  [3000, 60],\n  [1010, 21],\n  [4000, 80],\n])('makes %i cost %i', (cents, due) => expect(fee(cents)).toBe(due));`;

      const { text, findings } = await engine.improve(briefing, [inBlock(feeTests(table, limit, least, small))]);

      expect(text).toContain('[3000, 60],\n  [4000, 80],');
      expect(findings).toMatchObject([{ input: '[1010, 21]' }]);
    });
  });
});

describe.runIf(wholeMatrix)('with a model', () => {
  it('varies an example that generation could not find', async () => {
    const check = createHash('md5').update('SPRING-24').digest().readUInt32BE();
    const project = makeProject({
      'src/voucher.ts': `import { createHash } from 'node:crypto';

export function discount(code: string, cents: number): number {
  if (createHash('md5').update(code).digest().readUInt32BE() !== ${check}) return 0;
  if (cents >= 5000) return 1000;
  return 250;
}
`,
      'src/voucher.test.ts': `import { describe, expect, it } from 'vitest';
import { discount } from './voucher';

describe('discount', () => {
  it('gives nothing for an unknown code', () => {
    expect(discount('WINTER', 3000)).toBe(0);
  });
});
`,
    });
    const briefing = await engine.brief(project, 'src/voucher.ts');
    const example =
      "  it('takes 250 off', () => {\n    const code = 'SPRING-24';\n    expect(discount(code, 3000)).toBe(250);\n  });\n});\n";

    const result = await engine.improve(briefing, [inBlock(briefing.tests.text.replace(/\}\);\n$/, `\n${example}`))]);

    expect(briefing.message).toMatch(/Open branches:\n- src\/voucher\.ts:4/);
    expect(result.text).toMatch(/discount\(.SPRING-24., 5_?000\)/);
    expect(result.feedback[0]).toMatch(/^\+.*SPRING-24., 5_?000/m);
    expect(result.after!.branches).toEqual({ covered: 4, total: 4 });
    project.write({ 'src/voucher.test.ts': result.text! });
    expect(await plainVitest(project)).toMatchObject({ status: 0 });
  });

  it('starts from a draft where there is no test file, and brings back what a rewrite loses', async () => {
    const project = makeProject({ 'src/fee.ts': FEE });
    const briefing = await engine.brief(project, 'src/fee.ts');

    const result = await engine.improve(briefing, [
      inBlock(feeTests(retitled).replace('describe, ', '').replace(', vi', '')),
    ]);

    expect(briefing.message).toMatch(/change: cents: \d+ → \d+/);
    expect(result.changes).toMatchObject([{ file: project.path('src/fee.test.ts') }]);
    expect(result.changes[0]!.previousText).toBeUndefined();
    expect(result.text).toContain('charges a share above ten euros');
    expect(result.after!.mutants.covered).toBeGreaterThanOrEqual(result.before!.mutants.covered);
    project.write({ 'src/fee.test.ts': result.text! });
    expect(await typeCheck(project)).toMatchObject({ status: 0 });
  });

  it('admits a whole rewrite in whose set-up none of the earlier tests can stand', async () => {
    const project = copyFixture('decisions');
    const briefing = await engine.brief(project, 'src/sign-in.ts');

    const result = await engine.improve(briefing, [inBlock(project.read('sign-in-rewrite.txt'))]);

    expect(result.text).toContain('refuses a wrong password');
    expect(result.text).not.toContain('still greets an account that has no name');
    expect(result.findings).toHaveLength(1);
    expect(result.after!.branches).toEqual(result.before!.branches);
    expect(result.after!.mutants.covered).toBeGreaterThanOrEqual(result.before!.mutants.covered);
  });

  describe('and private files', () => {
    const project = initRepository(makeProject());
    commit(project, AUTHOR, {
      '.gitignore': 'node_modules\n.env\nlocal*\n',
      '.env': 'MAIL_PASSWORD=Tr0ub4dor&3',
      'local-notes.txt': 'the merger is off',
      'src/local.ts': "// for my machine only\nexport const region = (): string => 'eu';\n",
      'src/limits.ts': 'export const MOST = 3;\n',
      'src/mail.ts': `import { MOST } from './limits';
import { region } from './local';
export const apiKey = 'sk_live_51Hq7ZrT9vBn2XwLk4';
export const admits = (password: string, tries: number): boolean => password.length > 8 && tries < MOST;
export const host = (): string => region();
`,
      'src/mail.test.ts': `import { expect, it } from 'vitest';
import { admits } from './mail';
const password = 'Tr0ub4dor&3';
it('works', () => expect(admits(password, 1)).toBe(true));
`,
    });
    let briefing: Briefing;
    beforeAll(async () => void (briefing = await engine.brief(project, 'src/mail.ts')));
    const shownTests = () => briefing.tests.text.replace('Tr0ub4dor&3', '[hidden]');

    it('sends no ignored file, no secret and no path of the machine', async () => {
      expect(briefing.files).toEqual(['src/mail.ts', 'src/mail.test.ts', 'src/limits.ts'].map(project.path));
      expect(briefing.withheld).toEqual([project.path('src/local.ts')]);
      expect(briefing.message).toContain(shownTests());
      expect(briefing.message).not.toMatch(/Tr0ub4dor|51Hq7Z|my machine/);
      expect(briefing.message).not.toContain(project.root);
      await expect(engine.brief(project, 'src/local.ts')).rejects.toThrow('is never sent to a model');
    });

    it('tells the model nothing that its tests read from one, and puts a hidden line back', async () => {
      const prying = `${shownTests()}it('reads', async () => expect((await import('node:fs')).readFileSync('local-notes.txt', 'utf8')).toBe(''));\n`;

      const result = await engine.improve(briefing, [
        inBlock(prying),
        inBlock(shownTests().replace('works', 'admits a first try')),
      ]);

      expect(result.feedback[0]).toContain('The tests use local-notes.txt');
      expect(JSON.stringify(result.requests)).not.toMatch(/merger|Tr0ub4dor/);
      expect(result.text).toBe(briefing.tests.text.replace('works', 'admits a first try'));
    });

    it('sends nothing to a model that has no room', async () => {
      await expect(engine.brief(project, 'src/mail.ts', 5000)).rejects.toThrow('too long for this model');
    });
  });
});
