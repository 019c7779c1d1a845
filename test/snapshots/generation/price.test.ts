import { afterEach, describe, expect, it, vi } from 'vitest';
import { round } from '../lib/round';
import { buildBasket } from '../test/baskets';
import { priceOf } from './price';
import { Rates, taxOf } from './rates';
import { stubTaxOf } from './rates.stub';

vi.mock('../lib/round', { spy: true });
vi.mock('./rates', { spy: true });

describe('priceOf', () => {
      afterEach(() => {
            vi.restoreAllMocks();
            vi.resetAllMocks();
      });

      it('returns 20', () => {
            // Given
            vi.spyOn(Rates, 'of').mockReturnValue(2);
            vi.mocked(round).mockReturnValue(1);
            vi.mocked(taxOf).mockImplementation(stubTaxOf());

            // When
            const result = priceOf(buildBasket());

            // Then
            expect(result).toBe(20);
            expect(taxOf).toHaveBeenCalledExactlyOnceWith('EUR');
            expect(round).toHaveBeenCalledExactlyOnceWith(40);
      });
});
