import { describe, expect, it } from 'vitest';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { generatedFor } from './projects';

describe('entities and value objects', () => {
  it.runIf(everyFeature)('builds them through their factories, with values that pass their rules', async () => {
    const { code, branchShare } = await generatedFor('lend-book');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/ShelfMark\.create\('[A-Z]{2}-\d{3}'\)\.getValue\(\)/);
    expect(code).toContain('books.find.mockResolvedValue(right(book))');
    expect(code).toContain("expect(book.domainEvents).toEqual([newBookLentEvent('book-1','reader-1')])");
    expect(code).toContain("toStrictEqual(left('Nosuchbook'))");
    expect(code).not.toMatch(/vi\.mock\(|asBook\b/);
  });

  it.runIf(wholeMatrix)('reaches the members of a class whose factory gives a Result', async () => {
    const { code, branchShare } = await generatedFor('book');

    expect(branchShare).toBe(1);
    expect(code).toContain('book=Book.create(props).getValue()');
    expect(code).toContain("toEqual(Result.fail('Allcopiesareout'))");
    expect(code).toContain('constructor:BookLentEvent');
  });

  it.runIf(everyFeature)("makes a library's numbers and Results for real, and asserts what they hold", async () => {
    const { code, branchShare } = await generatedFor('fines');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/mockReturnValue\(ok\(newDecimal\(\d+\)\)\)/);
    expect(code).toMatch(/_unsafeUnwrap\(\)\)\.toEqual\(newDecimal\(\d+\)\)/);
    expect(code).toContain("_unsafeUnwrapErr()).toBe('no-rate')");
    expect(code).toMatch(/toEqual\(Long\.fromNumber\(\d+\)\)/);
    expect(code).toContain("toThrow(expect.objectContaining({code:'BAD_RECEIPT'");
    expect(code).not.toContain('expect.any');
  });

  it.runIf(everyFeature)('awaits a factory that is asynchronous, also for what a stub gives', async () => {
    const { code, branchShare } = await generatedFor('turnstile');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/\(awaitReaderCard\.issue\('[^']+',\d\)\)\.getValue\(\)/);
    expect(code).toMatch(/=awaitPin\.of\('\d{4}'\)/);
    expect(code).not.toMatch(/as(ReaderCard|Pin)\b/);
  });

  it.runIf(wholeMatrix)('makes a subject whose asynchronous factory gives a Result', async () => {
    const { code, branchShare } = await generatedFor('reader-card');

    expect(branchShare).toBe(1);
    expect(code).toContain('=(awaitReaderCard.issue(');
    expect(code).toContain('.covers(');
  });

  it.runIf(everyFeature)('reads a Result with only private fields through its queries', async () => {
    const { code, branchShare } = await generatedFor('renewals');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/\.value\)\.toEqual\(\{days:\d+\}\)/);
    expect(code).toContain(".error).toBe('Tooearly')");
    expect(code).not.toContain('toEqual(Result.');
  });

  it.runIf(wholeMatrix)("makes Effect's Option, Either and Exit, and asserts their tags and contents", async () => {
    const { code, branchShare } = await generatedFor('shelves');

    expect(branchShare).toBe(1);
    expect(code).toMatch(/mockReturnValue\(Option\.some\(\d+\)\)/);
    expect(code).toContain("toMatchObject({_tag:'None'})");
    expect(code).toContain("toMatchObject({_tag:'Left',left:'all-out'})");
    expect(code).toContain("_tag:'Failure',cause:expect.objectContaining({error:'too-many'})");
  });

  it.runIf(everyFeature)(
    'reports a member that fails with every real object, and does not expect that of it',
    async () => {
      const { code, findings } = await generatedFor('loan');

      expect(findings).toMatchObject([{ kind: 'suspicion', message: expect.stringContaining('needs an end') }]);
      expect(code).not.toMatch(/restart|vi\.mock/);
    },
  );
});
