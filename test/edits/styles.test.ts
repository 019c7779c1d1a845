import { mended } from './support';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { wholeMatrix } from '../matrix/setups';
import { makeProject } from '../support/project';

/** A piece of a test file before and after its results are accepted, and the value that the code gives for it now. */
interface Piece {
  before: string;
  after: string;
  value: unknown;
}

const style = fc.record({
  quote: fc.constantFrom("'", '"', '`'),
  end: fc.constantFrom(';', ''),
  gap: fc.constantFrom(' ', '\n    ', ' // why\n\t', ' /* and, so */ '),
  comma: fc.constantFrom('', ','),
});
type Style = typeof style extends fc.Arbitrary<infer Value> ? Value : never;

const word = fc.constantFrom('tea', 'two words', 'ünï', 'a)b', '// no', '$1');
const around = (pieces: Piece[], wrap: (texts: string[]) => string, value: unknown): Piece => ({
  before: wrap(pieces.map(({ before }) => before)),
  after: wrap(pieces.map(({ after }) => after)),
  value,
});

function expectation({ quote, gap, comma }: Style, depth: number): fc.Arbitrary<Piece> {
  const leaf = fc.oneof(
    fc
      .tuple(fc.integer({ min: -9, max: 9 }), fc.nat(99))
      .map(([old, value]) => ({ before: `${old}`, after: `${value}`, value })),
    fc.tuple(word, word).map(([old, value]) => ({ before: quote + old + quote, after: quote + value + quote, value })),
    fc.constantFrom(
      { before: '1_000', after: '1_000', value: 1000 },
      { before: '2 * 21', after: '2 * 21', value: 42 },
      { before: '(null as unknown)', after: '(true as unknown)', value: true },
    ),
  );
  if (depth === 0) return leaf;
  const parts = fc.array(expectation({ quote, gap, comma, end: '' }, depth - 1), { minLength: 1, maxLength: 3 });
  const listed = (texts: string[]) => `${gap}${texts.join(`,${gap}`)}${comma}${gap}`;
  const keyed = (pieces: Piece[]) => Object.fromEntries(pieces.map(({ value }, index) => [`k${index}`, value]));
  return fc.oneof(
    leaf,
    parts.map((pieces) =>
      around(
        pieces,
        (texts) => `[${listed(texts)}]`,
        pieces.map(({ value }) => value),
      ),
    ),
    parts.map((pieces) =>
      around(pieces, (texts) => `{${listed(texts.map((text, index) => `k${index}:  ${text}`))}}`, keyed(pieces)),
    ),
  );
}

const FORMS: ((title: string, call: string, expected: string, end: string) => string)[] = [
  (title, call, expected, end) => `it(${title}, () => expect(${call}).toEqual(${expected}))${end}`,
  (title, call, expected, end) =>
    `it(${title}, function () {\n\texpect(${call})\n\t\t.toStrictEqual(${expected})${end} // so\n})`,
  (title, call, expected, end) =>
    `it(${title}, async () => { await expect(later(() => ${call})).resolves.toEqual(${expected})${end} })`,
  (title, call, expected, end) =>
    `it(${title}, () => {\n  assert.deepStrictEqual(${call}, ${expected}, 'as agreed')${end}\n})`,
  (title, call, expected, end) =>
    `it(${title}, () => {\n  const expected = ${expected}${end}\n  expect(${call}).to.deep.equal(expected)${end}\n})`,
  (title, call, expected, end) =>
    `it.each([{ want: ${expected} }])(${title}, ({ want }) => expect(${call}).toEqual(want))${end}`,
  (title, call, expected, end) =>
    `it(${title}, () => {\n  const spy = vi.fn()${end}\n  spy(${call}, 'id')${end}\n  expect(spy).toHaveBeenCalledWith(${expected}, expect.any(String))${end}\n})`,
];

const ACCIDENTS = [
  '(undefined as any).name',
  '(1 as any)()',
  '[...(1 as any)]',
  'new Array(-1)',
  '(mocked as any).lacking',
];
const FAILURE_FORMS = [
  (call: string) => `expect(() => ${call}).toThrow('refused')`,
  (call: string) => `assert.throws(() => ${call}, { message: 'refused' })`,
  (call: string) => `await expect(later(() => ${call})).rejects.toMatchObject({ message: 'refused' })`,
  (call: string) => `expect(await later(() => ${call}).catch((error) => error)).toEqual(new Error('refused'))`,
  (call: string) => `expect(${call}).toBe(1)`,
];

const changed = style.chain((own) =>
  fc.record({ own: fc.constant(own), piece: expectation(own, 2), form: fc.constantFrom(...FORMS) }),
);
const crashing = fc.record({ accident: fc.constantFrom(...ACCIDENTS), form: fc.constantFrom(...FAILURE_FORMS) });
const file = fc.record({
  results: fc.array(changed, { minLength: 7, maxLength: 7 }),
  crashes: fc.array(crashing, { minLength: 10, maxLength: 10 }),
  eol: fc.constantFrom('\n', '\r\n'),
});

it('changes only the literals that differ, and expects no crash, in any style of writing', async () => {
  const project = makeProject({ 'src/mocked.ts': 'export const present = 1;\n' });
  const property = fc.asyncProperty(file, async ({ results, crashes, eol }) => {
    const written = (side: 'before' | 'after') =>
      [
        "import assert from 'node:assert'\nimport { expect, it, vi } from \"vitest\";\nimport * as code from './code'",
        "vi.mock('./mocked', () => ({}))\nconst later = async (work: () => unknown) => work();",
        ...results.map(({ own, piece, form }, index) =>
          form(`'result ${index}'`, `code.result${index}()`, piece[side], own.end),
        ),
        ...crashes.map(
          ({ form }, index) => `it('crash ${index}', async () => {\n  ${form(`code.crash${index}()`)}\n})`,
        ),
      ]
        .join('\n\n')
        .replaceAll('\n', eol);
    const source = [
      "import * as mocked from './mocked';",
      ...results.map(
        ({ piece }, index) => `export const result${index} = (): unknown => (${JSON.stringify(piece.value)});`,
      ),
      ...crashes.map(({ accident }, index) => `export const crash${index} = (): unknown => ${accident};`),
    ];
    project.write({ 'src/code.ts': source.join('\n'), 'src/code.test.ts': written('before') });

    const { text, failing } = await mended(project, 'src/code.test.ts');

    expect(text).toBe(written('after'));
    expect(failing).toEqual(crashes.map((_, index) => `crash ${index}`));
  });

  await fc.assert(property, { seed: 23, numRuns: wholeMatrix ? 12 : 2, endOnFailure: true });
});
