import { describe, expect, it } from 'vitest';
import { quotePostage } from './postage';

describe('quotePostage', () => {
  it('quotes the postage', () => {
    const result = quotePostage('domestic', 'economy');

    expect(result).toEqual({ cents: 450, days: 2, tracked: false });
  });

  it('returns cents 1200 and days 5 when zone is "europe"', () => {
    const result = quotePostage('europe', 'economy');

    expect(result).toEqual({ cents: 1200, days: 5, tracked: false });
  });

  it('returns cents 2600 and days 12 when zone is "overseas"', () => {
    const result = quotePostage('overseas', 'economy');

    expect(result).toEqual({ cents: 2600, days: 12, tracked: false });
  });

  it('returns tracked true and cents 600 when service is "standard"', () => {
    const result = quotePostage('domestic', 'standard');

    expect(result).toEqual({ cents: 600, days: 2, tracked: true });
  });

  it('returns tracked true and cents 1350 when service is "express"', () => {
    const result = quotePostage('domestic', 'express');

    expect(result).toEqual({ cents: 1350, days: 2, tracked: true });
  });
});
