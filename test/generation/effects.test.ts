import { beforeAll, describe, expect, it } from 'vitest';
import { copyFixture, type TempProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

let project: TempProject;
let depot: Awaited<ReturnType<typeof generated>>;

beforeAll(async () => {
  project = copyFixture('effects');
  depot = await generated(project, 'src/depot.ts');
});

it('reaches every branch, with tests that pass and compile, and blames no inherited method', async () => {
  expect([...depot.unreached, ...depot.findings]).toEqual([]);
  await expectToPassAndCompile(project);
});

it('matches its snapshot', async () => {
  await expectSnapshot(depot.text, 'generation/depot.test.ts');
});

it.each([
  ['a field inside an argument', /arcel\)\.toEqual\([^;]*scans: 13/],
  ['a list inside an argument', /arcel\)\.toEqual\([^;]*notes: \[.*'see you soon'\]/],
  ['a date that is changed', /expect\(due\)\.toEqual\(new Date\('2024-02-03/],
  ['what a printing function prints', /expect\(log\)\.toHaveBeenCalled\w+\('parcel-1 to London'\)/],
  ['the value as well as its fallback', /toBe\('entered-1'\)[^]*toBe\('unknown'\)/],
  ['an event', /it\('emits "overweight"[^]*?scale\.on\('overweight', onOverweight\)/],
  ['that no event is emitted', /does not emit "overweight"[^]*?onOverweight\)\.not\.toHaveBeenCalled/],
  ['the state that a command leaves', /lockers\.release\(('[\w-]+')\);[^}]*lockers\.describe\(\1\)\)\.toBe\('free'\)/],
  ['the command that a check for null withholds', /the parcel is not found[^}]*saveParcel\)\.not\.toHaveBeenCalled/],
  ['the work past an early return', /it\('sends back and saves the parcel/],
  ['a command without arguments after a failure', /expect\(ledger\.rollBack\)\.toHaveBeenCalledTimes\(1\)/],
  ['what a bound handler does', /leaves heavy at 0 in the callback of subscribe when kilos is exactly 20/],
  ['a value that depends on the state of the module', /nextTicket\(\)\)\.toBe\('T1'\)/],
  ['both answers of a question', /block\(('\w+')\);\s+expect\(isBlocked\(\1\)\)\.toBe\(true\)/],
])('asserts %s', (_what, code) => {
  expect(depot.text).toMatch(code);
});

describe('an argument that the code writes to', () => {
  let text: string;

  beforeAll(async () => {
    project.write({
      'src/cart.ts': `export function charge(cart: { items: string[]; owner: string; total: number }, fee: number): void {
  if (fee > 0) cart.total += fee;
}
`,
    });
    ({ text } = await generated(project, 'src/cart.ts'));
  });

  it('has its parts spelled out, and not compared with themselves', () => {
    expect(text).toMatch(/expect\(cart\)\.toEqual\(\{\s+items: \['/);
  });

  it('is not called updated where it stays as it was', () => {
    expect(text).toMatch(/does not change the cart when/);
    expect(text).not.toMatch(/updates the cart when fee is (exactly 0|negative)/);
  });
});

describe('the title of a baseline', () => {
  let text: string;

  beforeAll(async () => {
    project.write({
      'src/names.ts': `export class Names {
  constructor(private readonly book: { list(): string[]; page(size: number): { name: string }[]; open(): void }) {}

  shortlist(longest: number): string[] {
    return this.book.list().filter((name) => name.length <= longest);
  }

  canSign(name: string): boolean {
    this.book.open();
    return this.book.list().includes(name);
  }

  findManyWithPagination(size: number): { name: string }[] {
    return this.book.page(size);
  }
}
`,
    });
    ({ text } = await generated(project, 'src/names.ts'));
  });

  it('does not say that an argument turns into what a stub has answered', () => {
    expect(text).toContain("it('returns the shortlist'");
  });

  it('gives the answer of a question that also sends a command', () => {
    expect(text).toMatch(/describe\('canSign'[^]*?it\('returns (true|false)/);
    expect(text).not.toContain('the can sign');
  });

  it('has a noun before the preposition of a name', () => {
    expect(text).toMatch(/returns the \w+ with pagination/);
  });
});
