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
    it("returns true when the stock reply's count is above 0", async () => {
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(null, { count: 2 }),
      );

      const result = await stock.has('sku-1');

      expect(result).toBe(true);
      expect(client.getStock).toHaveBeenCalledWith({ sku: 'sku-1' }, expect.any(Function));
    });

    it("returns false when the stock reply's count is exactly 0", async () => {
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(null, { count: 0 }),
      );

      expect(await stock.has('sku-1')).toBe(false);
    });

    it('returns false when the stock reply is not found', async () => {
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(null, undefined),
      );

      expect(await stock.has('sku-1')).toBe(false);
    });

    it('passes the error on when client.getStock fails', async () => {
      const value = new Error('something went wrong');
      client.getStock.mockImplementation((...args: unknown[]) =>
        (args[args.length - 1] as (...results: unknown[]) => unknown)(value),
      );

      await expect(stock.has('sku-1')).rejects.toThrow(value);
    });
  });
});
