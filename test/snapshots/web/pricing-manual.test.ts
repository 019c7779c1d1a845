import { afterEach, beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import type { Fees, Rates } from './parts';
import { Invoices, Quotes } from './pricing';

describe('Quotes', () => {
  let rates: Mocked<Pick<Rates, 'connect' | 'disconnect' | 'rateOf'>>;
  let fees: Mocked<Pick<Fees, 'on'>>;
  let quotes: Quotes;

  beforeEach(() => {
    rates = { connect: vi.fn(), disconnect: vi.fn(), rateOf: vi.fn() };
    fees = { on: vi.fn() };
  });

  afterEach(() => {
    quotes.stop();
  });

  describe('start', () => {
    it('starts the quote and connects to the rates', async () => {
      quotes = new Quotes(rates, fees);

      await quotes.start();

      expect(rates.connect).toHaveBeenCalledTimes(1);
    });
  });

  describe('stop', () => {
    it('stops the quote and disconnects the rates', async () => {
      quotes = new Quotes(rates, fees);
      await quotes.start();

      quotes.stop();

      expect(rates.disconnect).toHaveBeenCalledTimes(1);
    });
  });

  describe('quote', () => {
    it('quotes the amount', async () => {
      quotes = new Quotes(rates, fees);
      await quotes.start();
      rates.rateOf.mockResolvedValue(0.5);
      fees.on.mockReturnValue(12);

      const result = await quotes.quote(100, 'EUR');

      expect(result).toBe(12);
      expect(rates.rateOf).toHaveBeenCalledWith('EUR');
      expect(fees.on).toHaveBeenCalledWith(50);
    });
  });
});

describe('Invoices', () => {
  let rates: Mocked<Pick<Rates, 'rateOf'>>;
  let fees: Mocked<Pick<Fees, 'on'>>;
  let invoices: Invoices;

  beforeEach(() => {
    rates = { rateOf: vi.fn() };
    fees = { on: vi.fn() };
    invoices = new Invoices(rates as unknown as Rates, fees);
  });

  describe('total', () => {
    it('returns the total', async () => {
      rates.rateOf.mockResolvedValue(0.5);
      fees.on.mockReturnValue(12);

      const result = await invoices.total(100, 'EUR');

      expect(result).toBe(12);
      expect(rates.rateOf).toHaveBeenCalledWith('EUR');
      expect(fees.on).toHaveBeenCalledWith(50);
    });
  });
});
