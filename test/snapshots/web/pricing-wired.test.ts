import { Container } from 'inversify';
import { container, type DependencyContainer } from 'tsyringe';
import { afterEach, beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { pricingModule } from './bindings';
import { TYPES, type Rates } from './parts';
import { Invoices, type Quotes } from './pricing';
import { registerPricing } from './registrations';

describe('Quotes', () => {
  let rates: Mocked<Pick<Rates, 'connect' | 'disconnect' | 'rateOf'>>;
  let testContainer: Container;
  let quotes: Quotes;

  beforeEach(async () => {
    rates = { connect: vi.fn(), disconnect: vi.fn(), rateOf: vi.fn() };
    testContainer = new Container();
    testContainer.load(pricingModule);
    testContainer.rebind<unknown>(TYPES.Rates).toConstantValue(rates);
    quotes = await testContainer.getAsync(TYPES.Quotes);
  });

  afterEach(async () => {
    await testContainer.unbindAllAsync();
  });

  describe('stop', () => {
    it('stops the quote, disconnects the rates and connects to the rates', () => {
      quotes.stop();

      expect(rates.disconnect).toHaveBeenCalledTimes(1);
      expect(rates.connect).toHaveBeenCalledTimes(1);
    });
  });

  describe('quote', () => {
    it('quotes the amount', async () => {
      rates.rateOf.mockResolvedValue(0.5);

      const result = await quotes.quote(100, 'EUR');

      expect(result).toBe(52);
      expect(rates.rateOf).toHaveBeenCalledWith('EUR');
    });
  });
});

describe('Invoices', () => {
  let rates: Mocked<Pick<Rates, 'rateOf'>>;
  let testContainer: DependencyContainer;
  let invoices: Invoices;

  beforeEach(() => {
    rates = { rateOf: vi.fn() };
    testContainer = container.createChildContainer();
    registerPricing(testContainer);
    testContainer.registerInstance<unknown>('Rates', rates);
    invoices = testContainer.resolve(Invoices);
  });

  afterEach(async () => {
    await testContainer.dispose();
    container.clearInstances();
  });

  describe('total', () => {
    it('returns the total', async () => {
      rates.rateOf.mockResolvedValue(0.5);

      const result = await invoices.total(100, 'EUR');

      expect(result).toBe(52);
      expect(rates.rateOf).toHaveBeenCalledWith('EUR');
    });
  });
});
