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

      it('returns the price', () => {
            const of = vi.spyOn(Rates, 'of').mockReturnValue(12);
            vi.mocked(round).mockReturnValue(5);
            vi.mocked(taxOf).mockImplementation(stubTaxOf());

            const result = priceOf(buildBasket());

            expect(result).toBe(24);
            expect(of).toHaveBeenCalledWith('EUR');
            expect(round).toHaveBeenCalledExactlyOnceWith(240);
            expect(taxOf).toHaveBeenCalledWith('EUR');
      });
});
