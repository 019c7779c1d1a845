import { describe, expect, it } from 'vitest';
import { expectToPassAndCompile } from '../generation/support';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { plainVitest, utaJson } from '../support/commands';
import { copyFixture, makeProject, type TempProject } from '../support/project';

const [SOURCE, TESTS] = ['src/checkout.ts', 'src/checkout.test.ts'];

/** What was added below the one hand-written test. */
const addedTo = (project: TempProject) => project.read(TESTS).split('toBe(2700);')[1]!;

describe('one hand-written test', () => {
  it('gets the rest, in its suite and with its builders, constants and set-up', async () => {
    const project = copyFixture('vouchers');
    const before = project.read(TESTS);

    const { json } = await utaJson(project, 'generate', SOURCE);

    const [file] = json.files;
    expect(file.lines.covered).toBe(file.lines.total);
    expect(project.read(TESTS)).toContain(before.slice(0, before.indexOf('toBe(2700);')));
    expect(addedTo(project)).toContain('till.total(anOrder({ isGift: true }))');
    expect(addedTo(project)).toContain('store.find.mockResolvedValue({ ...tenPercent, usesLeft: 0 })');
    expect(addedTo(project)).not.toMatch(/describe\(|new Checkout|SPRING:|A-1041|mockResolvedValue\(tenPercent\)/);
    await expectToPassAndCompile(project);
    project.write({ [SOURCE]: project.read(SOURCE).replace('reduced + 300', 'reduced') });
    expect((await plainVitest(project)).status).toBe(1);
  });

  it.runIf(everyFeature)('is asked for where no input succeeds, and a failing one is no example', async () => {
    const project = copyFixture('vouchers');
    project.write({ [TESTS]: project.read(TESTS).replace('toBe(2700)', 'toBe(1)') });
    const elsewhere = await utaJson(project, 'generate', SOURCE, '--out', 'src/other.test.ts', '--stdout');
    const beside = await utaJson(project, 'generate', SOURCE, '--stdout');

    expect(elsewhere.json.files[0].notes.join()).toMatch(
      /normal end of total: .* One hand-written test that passes unblocks it/,
    );
    expect(beside.json.files[0].text).not.toContain('used up');
  });

  describe.runIf(wholeMatrix)('serves too', () => {
    it('for Cover This Line, with a function that sets each test up', async () => {
      const project = copyFixture('vouchers');
      const setUp = `function setUp() {
  const store = { find: vi.fn().mockResolvedValue(tenPercent), spend: vi.fn() };
  return { store, till: new Checkout(store) };
}

describe('Checkout', () => {
  describe('total'`;
      const text = project.read(TESTS).replace(/describe\('Checkout'[^]*describe\('total'/, setUp);
      project.write({ [TESTS]: text.replace('      expect(', '      const { till } = setUp();\n$&') });

      await utaJson(project, 'generate', SOURCE, '--line', '44');

      expect(addedTo(project)).toMatch(
        /const \{ till \} = setUp\(\);\s+expect\(await till.total\(anOrder\(\{ isGift: true/,
      );
      await expectToPassAndCompile(project);
    });

    it('for update', async () => {
      const project = copyFixture('vouchers');

      await utaJson(project, 'update', SOURCE);

      expect(addedTo(project)).toContain('usesLeft: 0');
      await expectToPassAndCompile(project);
    });

    it('with its earlier calls, its entities and the closure of a factory', async () => {
      const project = makeProject({
        'src/locker.ts': `import { createHash } from 'node:crypto';

export class Code {
  private constructor(readonly text: string) {}
  static of(text: string): Code {
    if (!createHash('md5').update(text).digest('hex').startsWith('5d4140')) throw new Error('no code');
    return new Code(text);
  }
}

export class Locker {
  private code: string | undefined;
  lock(code: Code): void {
    this.code = code.text;
  }
  open(code: Code, isForced: boolean): string {
    if (this.code !== code.text) throw new Error('wrong code');
    return isForced ? 'bent' : 'open';
  }
}

export const porter = (log: { write(line: string): void }) => (word: string, floor: number): string => {
  if (!createHash('md5').update(word).digest('hex').startsWith('5d4140')) throw new Error('go away');
  log.write(word);
  return floor > 7 ? 'lift' : 'stairs';
};
`,
        'src/locker.test.ts': `import { expect, it } from 'vitest';
import { Code, Locker, porter } from './locker';

it('opens', () => {
  const locker = new Locker();
  locker.lock(Code.of('hello'));
  expect(locker.open(Code.of('hello'), false)).toBe('open');
});

it('shows the way', () => {
  expect(porter({ write() {} })('hello', 3)).toBe('stairs');
});
`,
      });

      await utaJson(project, 'generate', 'src/locker.ts');

      expect(project.read('src/locker.test.ts')).toMatch(/toBe\('bent'\)[^]*toBe\('lift'\)/);
      await expectToPassAndCompile(project);
    });
  });
});
