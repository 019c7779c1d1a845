import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { followLine, hunksBetween, linesOf, rebase, type Hunk } from '../../src/assistant/edits/line-diff';

const seeded = { seed: 1, numRuns: 300 };
const texts = fc.array(fc.constantFrom('a\n', 'b\n', '});\n', '\n'), { maxLength: 12 });

function apply(lines: string[], hunks: Hunk[]) {
  return hunks.reduceRight((text, { start, end, lines }) => text.toSpliced(start, end - start, ...lines), lines);
}

function merged(base: string, ours: string, theirs: string) {
  const hunks = rebase(hunksBetween(linesOf(base), linesOf(ours)), hunksBetween(linesOf(base), linesOf(theirs)));
  return hunks && apply(linesOf(theirs), hunks).join('');
}

function followed(before: string, after: string, line: number) {
  return followLine(linesOf(before), hunksBetween(linesOf(before), linesOf(after)), line);
}

describe('hunksBetween', () => {
  it('turns any text into any other', () => {
    fc.assert(
      fc.property(texts, texts, (before, after) => {
        expect(apply(before, hunksBetween(before, after))).toEqual(after);
      }),
      seeded,
    );
  });

  it('makes one hunk of a huge rewrite, and keeps the lines around it', () => {
    const rewritten = (mark: string) => ['top\n', ...Array.from({ length: 1500 }, (_, i) => `${mark}${i}\n`), 'end\n'];
    expect(hunksBetween(rewritten('a'), rewritten('b'))).toEqual([
      { start: 1, end: 1501, lines: rewritten('b').slice(1, -1) },
    ]);
  });

  it('sees no change in a byte order mark or in line endings', () => {
    expect(hunksBetween(linesOf('\uFEFFa\r\nb\nc'), linesOf('a\nb\r\nc'))).toEqual([]);
  });
});

describe('rebase', () => {
  it("puts our lines around the user's edits", () => {
    expect(merged('a\nb\nc\n', 'a\nb\nc\nours\n', 'typed\na\nB\nc\n')).toBe('typed\na\nB\nc\nours\n');
  });

  it('keeps both of two insertions at one place', () => {
    expect(merged('a\nb\n', 'a\nours\nb\n', 'a\ntyped\nb\n')).toBe('a\ntyped\nours\nb\n');
  });

  it('refuses to replace a line that the user has changed, or to add to lines that are gone', () => {
    expect(merged('a\nb\n', 'a\nours\n', 'a\ntyped\n')).toBeUndefined();
    expect(merged('a\nb\nc\n', 'a\nb\nours\nc\n', 'a\n')).toBeUndefined();
  });

  it('never loses a line that the user typed', () => {
    fc.assert(
      fc.property(texts, texts, fc.nat(12), fc.nat(2), (base, ours, at, replaced) => {
        const theirs = base.toSpliced(at, replaced, 'typed\n').join('');
        expect(merged(base.join(''), ours.join(''), theirs) ?? theirs).toContain('typed\n');
      }),
      seeded,
    );
  });
});

describe('followLine', () => {
  const before = 'one\nconst names = await controller.adults(0);\nthree\n';

  it.each([
    ['lines are added above', `new\nnew\n${before}`, 3],
    ['it is edited, below a new line', 'one\n// why\n  const names = await controller.adults(18);\nthree\n', 2],
    ['it is deleted', 'one\nthree\n', undefined],
    ['something else takes its place', 'one\nreturn;\nthree\n', undefined],
  ])('follows a line when %s', (_, after, line) => {
    expect(followed(before, after, 1)).toBe(line);
  });
});
