import { afterEach, describe, expect, it, vi } from 'vitest';
import { charge, convert } from './convert';
import * as ratesModule from './rates';
import { stubRateOf } from './rates.stub';

describe('convert', () => {
      afterEach(() => {
            Reflect.deleteProperty(ratesModule, 'rateOf');
      });

      it('converts the amount', () => {
            const rateOf = Object.assign(ratesModule, {
                  rateOf: vi.fn(),
            }).rateOf.mockImplementation(stubRateOf());

            const result = convert(100, 'EUR');

            expect(result).toBe(200);
            expect(rateOf).toHaveBeenCalledWith('EUR');
      });
});

describe('charge', () => {
      afterEach(() => {
            Reflect.deleteProperty(ratesModule, 'feeOf');
      });

      it('charges the amount', () => {
            const feeOf = Object.assign(ratesModule, { feeOf: vi.fn() }).feeOf.mockReturnValue(25);

            const result = charge(100);

            expect(result).toBe(125);
            expect(feeOf).toHaveBeenCalledWith(100);
      });
});
