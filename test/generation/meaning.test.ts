import { beforeAll, expect, it } from 'vitest';
import { utaJson } from '../support/commands';
import { copyFixture, type TempProject } from '../support/project';
import { expectSnapshot } from '../support/snapshots';
import { expectToPassAndCompile, generated } from './support';

let project: TempProject;
let result: Awaited<ReturnType<typeof generated>>;

beforeAll(async () => {
  project = copyFixture('meaning');
  result = await generated(project, 'src/kiosk.ts');
});

it('writes tests that pass and compile, and finds no fault in correct code', async () => {
  expect(result.findings).toEqual([]);
  await expectToPassAndCompile(project);
});

it('matches its snapshot', async () => {
  await expectSnapshot(result.text, 'generation/kiosk.test.ts');
});

it.each([
  [
    'starts with the ordinary success',
    /describe\('admit', (?:(?!\bit\()[^])*it\('records in the journal and returns the memberId'/,
  ],
  ['asserts the audit entry', /journal\.record\)\.toHaveBeenCalledExactlyOnceWith\(\{\s*action: 'admitted'/],
  ['counts no calls of a lookup', /members\.findByEmail\)\.toHaveBeenCalledWith/],
  [
    'tells errors apart by payload, and names the cause',
    /when the member is not found[^]*?errors: \{ email: 'unknown' \}/,
  ],
  ['infers the shape of any', /lines: \[\s+\{ price: \d+, quantity: \d+ \},[^]*?basketTotal\(basket\)/],
  ['infers the shape of parsed text', /lockerOf\('\{"locker":\{"label":"/],
  ['asserts a response', /\.status\)\.toBe\(200\)[^]*?cache-control[^]*?\{ opens: 9 \}/],
  ['fails with the error that a type guard asks for', /new TillError\(/],
  ['reads a stream', /await text\(receipt\(/],
  ["allows another machine's line ending", /\\r\?\\nClosed today/],
  ['builds of a recursive type only what is read', /nextStop\(\{ next: \{ name: '[\w-]+' \} \} as Stop\)/],
  ['tests code that is run from its text', /cappedApart\(6\)/],
  ['reaches a class that is not exported', /ticket\.isSpent\(/],
  ['reaches a member that is named by a symbol', /\[\.\.\.queue\]/],
])('%s', (_what, code) => {
  expect(result.text).toMatch(code);
});

it('names what has no test of its success, and what no export leads to', () => {
  expect(result.members.withoutSuccess).toEqual(['closeForGood']);
  expect(result.notes).toEqual([expect.stringContaining('closeForGood'), expect.stringContaining('restock')]);
});

it('has no advice for its own tests', async () => {
  const { json } = await utaJson(project, 'run', 'src/kiosk.test.ts');

  expect(json.recommendations).toEqual([]);
});
