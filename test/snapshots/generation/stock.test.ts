import { beforeEach, describe, expect, it, vi, type Mock } from 'vitest';
import type { StockClient } from './generated/stock_grpc_pb';
import { Stock } from './stock';

describe('Stock', () => {
  let client: { getStock: Mock };
  let stock: Stock;

  beforeEach(() => {
    client = { getStock: vi.fn() };
    stock = new Stock(client as unknown as StockClient);
  });

  describe('has', () => {
    it('returns true when reply.count is positive', async () => {
      // Given
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(null, { count: 2 }),
      );

      // When
      const result = await stock.has('sku');

      // Then
      expect(result).toBe(true);
      expect(client.getStock).toHaveBeenCalledWith({ sku: 'sku' }, expect.any(Function));
    });

    it('returns false when reply.count is exactly 0', async () => {
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(null, undefined),
      );

      expect(await stock.has('sku')).toBe(false);
    });

    it('passes the error on when error is set', async () => {
      const value = new Error('something went wrong');
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(value),
      );

      await expect(stock.has('sku')).rejects.toThrow(value);
    });
  });
});
