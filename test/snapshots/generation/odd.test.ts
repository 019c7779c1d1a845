import { describe, expect, it, vi } from 'vitest';
import { delete as deleteValue, describe as describeValue, Job, pages } from './odd';

describe('delete', () => {
  it('deletes', () => {
    expect(deleteValue(42)).toBe(-42);
  });
});

describe('describe', () => {
  it('returns the describe', () => {
    expect(describeValue()).toEqual({ '1': 1, true: true });
  });
});

describe('pages', () => {
  it('turns 12 into [12]', async () => {
    const result: unknown[] = [];
    for await (const item of pages(12)) result.push(item);

    expect(result).toEqual([12]);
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
    it('calls onDone', () => {
      const job = new TestJob(12);

      const result = job.run();

      expect(result).toBe(12);
      expect(job.onDone).toHaveBeenCalledTimes(1);
    });
  });
});
