import { Container } from 'inversify';
import { container, type DependencyContainer } from 'tsyringe';
import { afterEach, beforeEach, describe, expect, it, vi, type Mocked } from 'vitest';
import { Fees, RemoteRates, TYPES, type Rates } from './parts';
import { Invoices, Quotes } from './pricing';

describe('Quotes', () => {
  let rates: Mocked<Pick<Rates, 'connect' | 'disconnect' | 'rateOf'>>;
  let fees: Mocked<Pick<Fees, 'on'>>;
  let testContainer: Container;
  let quotes: Quotes;

  beforeEach(async () => {
    rates = { connect: vi.fn(), disconnect: vi.fn(), rateOf: vi.fn() };
    fees = { on: vi.fn() };
    testContainer = new Container();
    testContainer.bind(RemoteRates).toSelf();
    testContainer.bind(Quotes).toSelf().inSingletonScope();
    testContainer.bind<unknown>(TYPES.Rates).toConstantValue(rates);
    testContainer.bind<unknown>(Fees).toConstantValue(fees);
    quotes = await testContainer.getAsync(Quotes);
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
  let testContainer: DependencyContainer;
  let invoices: Invoices;

  beforeEach(() => {
    rates = { rateOf: vi.fn() };
    fees = { on: vi.fn() };
    testContainer = container.createChildContainer();
    testContainer.register(RemoteRates, { useClass: RemoteRates });
    testContainer.register(Invoices, { useClass: Invoices });
    testContainer.registerInstance<unknown>('Rates', rates);
    testContainer.registerInstance<unknown>(Fees, fees);
    invoices = testContainer.resolve(Invoices);
  });

  afterEach(async () => {
    await testContainer.dispose();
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
