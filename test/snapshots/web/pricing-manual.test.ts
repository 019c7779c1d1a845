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
    it('calls rates.connect', async () => {
      // Given
      quotes = new Quotes(rates, fees);
      rates.connect.mockResolvedValue(undefined);

      // When
      await quotes.start();

      // Then
      expect(rates.connect).toHaveBeenCalledTimes(1);
    });
  });

  describe('stop', () => {
    it('calls rates.disconnect', async () => {
      // Given
      rates.connect.mockResolvedValue(undefined);
      quotes = new Quotes(rates, fees);
      await quotes.start();

      // When
      quotes.stop();

      // Then
      expect(rates.disconnect).toHaveBeenCalledTimes(1);
    });
  });

  describe('quote', () => {
    it('returns the result of on', async () => {
      // Given
      rates.connect.mockResolvedValue(undefined);
      quotes = new Quotes(rates, fees);
      await quotes.start();
      rates.rateOf.mockResolvedValue(0.5);
      fees.on.mockReturnValue(1);

      // When
      const result = await quotes.quote(100, 'EUR');

      // Then
      expect(result).toBe(1);
      expect(fees.on).toHaveBeenCalledExactlyOnceWith(50);
      expect(rates.rateOf).toHaveBeenCalledExactlyOnceWith('EUR');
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
    it('returns the result of on', async () => {
      // Given
      rates.rateOf.mockResolvedValue(0.5);
      fees.on.mockReturnValue(1);

      // When
      const result = await invoices.total(100, 'EUR');

      // Then
      expect(result).toBe(1);
      expect(fees.on).toHaveBeenCalledExactlyOnceWith(50);
      expect(rates.rateOf).toHaveBeenCalledExactlyOnceWith('EUR');
    });
  });
});
