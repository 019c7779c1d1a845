import { describe, expect, it, vi } from 'vitest';
import { delete as deleteValue, describe as describeValue, Job, pages } from './odd';

describe('delete', () => {
  it('returns -1', () => {
    expect(deleteValue(1)).toBe(-1);
  });
});

describe('describe', () => {
  it('returns true true', () => {
    expect(describeValue()).toEqual({ '1': 1, true: true });
  });
});

describe('pages', () => {
  it('yields [1] when last is not negative', async () => {
    const result: unknown[] = [];
    for await (const item of pages(1)) result.push(item);

    expect(result).toEqual([1]);
  });

  it('yields [0] when last is exactly 0', async () => {
    const result: unknown[] = [];
    for await (const item of pages(0)) result.push(item);

    expect(result).toEqual([0]);
  });

  it('rejects with RangeError when last is negative', async () => {
    await expect(
      (async () => {
        for await (const item of pages(-1)) void item;
      })(),
    ).rejects.toThrow(new RangeError('negative'));
  });
});

class TestJob extends Job {
  onDone = vi.fn();

  constructor(defaultValue: number) {
    super(defaultValue);
  }
}

describe('Job', () => {
  describe('run', () => {
    it('returns 1', () => {
      const job = new TestJob(1);

      expect(job.run()).toBe(1);
    });
  });
});
