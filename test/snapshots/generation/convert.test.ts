import { afterEach, describe, expect, it, vi } from 'vitest';
import { charge, convert } from './convert';
import * as ratesModule from './rates';
import { stubRateOf } from './rates.stub';

describe('convert', () => {
      afterEach(() => {
            Reflect.deleteProperty(ratesModule, 'rateOf');
      });

      it('returns 200', () => {
            // Given
            const rateOf = Object.assign(ratesModule, {
                  rateOf: vi.fn(),
            }).rateOf.mockImplementation(stubRateOf());

            // When
            const result = convert(100, 'EUR');

            // Then
            expect(result).toBe(200);
            expect(rateOf).toHaveBeenCalledExactlyOnceWith('EUR');
      });
});

describe('charge', () => {
      afterEach(() => {
            Reflect.deleteProperty(ratesModule, 'feeOf');
      });

      it('returns 101', () => {
            // Given
            const feeOf = Object.assign(ratesModule, { feeOf: vi.fn() }).feeOf.mockReturnValue(1);

            // When
            const result = charge(100);

            // Then
            expect(result).toBe(101);
            expect(feeOf).toHaveBeenCalledExactlyOnceWith(100);
      });
});
