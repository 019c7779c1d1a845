import { expect, it } from 'vitest';
import { makeProject } from '../support/project';
import { expectToPassAndCompile, generated } from './support';

const SOURCE = `export function sign(value: number): string {
  if (value < 0) {
    return 'negative';
  }
  if (value * 0 === 1) {
    return 'impossible';
  }
  return value === 0 ? 'zero' : 'positive';
}
`;
const OWN = [
  '// Written by hand.',
  'import { expect, test } from "vitest"',
  'import { sign as signOf } from "./sign"',
  '',
  'test("negative", () => {',
  '\texpect(signOf(-5)).toBe("negative")',
  '})',
  '',
].join('\r\n');

it("adds only the missing tests, in the file's style, and nothing the second time", async () => {
  const project = makeProject({ 'src/sign.ts': SOURCE, 'src/sign.test.ts': OWN });

  const { text, status, tests } = await generated(project, 'src/sign.ts');

  expect([status, tests]).toEqual(['extended', 2]);
  expect(text.replace(', describe }', ' }').startsWith(OWN)).toBe(true);
  expect(text).toContain('\t\texpect(signOf(0)).toBe("zero")\r\n');
  expect(text).not.toMatch(/[^\r]\n/);
  await expectToPassAndCompile(project);
  expect(await generated(project, 'src/sign.ts')).toMatchObject({ status: 'unchanged', text });
});

it('covers one line, or names the condition in the way', async () => {
  const project = makeProject({ 'src/sign.ts': SOURCE });

  const covered = await generated(project, 'src/sign.ts', '--line', '3');
  const impossible = await generated(project, 'src/sign.ts', '--line', '6');

  expect(covered.tests).toBe(1);
  expect(covered.text).toContain("toBe('negative')");
  expect(impossible.notes).toEqual([
    'No input was found that reaches line 6: it needs a case in which value * 0 is 1.',
  ]);
});

it('writes beside a test file whose own mock would fail every new test', async () => {
  const own = `import { expect, it, vi } from 'vitest';
import { CURRENCY } from './price';

vi.mock('./round', () => ({}));

it('is in euros', () => expect(CURRENCY).toBe('EUR'));
`;
  const project = makeProject({
    'src/round.ts': 'export const round = (value: number): number => Math.round(value);\n',
    'src/price.ts': `import { round } from './round';
export const CURRENCY = 'EUR';
export const gross = (net: number): number => round(net * 1.2);
export const half = (price: number): string => \`\${round(price / 2)} \${CURRENCY}\`;
`,
    'src/price.test.ts': own,
  });

  const { notes } = await generated(project, 'src/price.ts');

  expect(notes).toEqual(['New tests fail with the set-up of price.test.ts, so they have a file of their own.']);
  expect(project.read('src/price.test.ts')).toBe(own);
  expect(project.read('src/price.isolated.test.ts')).toMatch(/gross\([^]*half\(/);
});

it.each([
  ["import type { Lamp, Mode } from './lamp';", "import { Lamp, type Mode } from './lamp';"],
  ["import { type Lamp, type Mode } from './lamp';", "import { Lamp, type Mode } from './lamp';"],
])('turns %s into an import of the value', async (before, after) => {
  const project = makeProject({
    'src/lamp.ts': `export type Mode = 'on' | 'off';
export class Lamp {
  modeAt(hour: number): Mode {
    return hour > 18 ? 'on' : 'off';
  }
}
`,
    'src/lamp.test.ts': `import { expectTypeOf, it } from 'vitest';
${before}

it('has a mode', () => {
  expectTypeOf<ReturnType<Lamp['modeAt']>>().toEqualTypeOf<Mode>();
});
`,
  });

  const { text, tests } = await generated(project, 'src/lamp.ts');

  expect(tests).toBeGreaterThan(0);
  expect(text).toContain(after);
  expect(text).toContain('new Lamp()');
});
