import { afterEach, describe, expect, it, vi } from 'vitest';
import type { Payments } from './payments';
import { Receipts } from './receipts';
import { Shop } from './shop';
import { Stock } from './stock';

function callOrder(spies: Record<string, { mock: { invocationCallOrder: number[] } }>): string[] {
  const calls = Object.entries(spies).flatMap(([name, spy]) =>
    spy.mock.invocationCallOrder.map((call) => ({ name, call })),
  );
  return calls.sort((a, b) => a.call - b.call).map(({ name }) => name);
}

describe('Ordering', () => {
  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('follows the diagram when in stock and quantity > 3', async () => {
    const stock = new Stock();
    const payments = { charge: vi.fn().mockResolvedValue(undefined) };
    const shop = new Shop(stock, payments as unknown as Payments);
    const reserve = vi.spyOn(stock, 'reserve');
    const print = vi.spyOn(Receipts, 'print');

    expect(await shop.order('sku', 4)).toBe('confirmed');

    expect(callOrder({ reserve, charge: payments.charge, print })).toEqual([
      'reserve',
      'charge',
      'print',
    ]);
    expect(reserve.mock.results[0]?.value).toBe(true);
  });

  it('follows the diagram when in stock, unless quantity > 3', async () => {
    const stock = new Stock();
    const payments = { charge: vi.fn().mockResolvedValue(undefined) };
    const shop = new Shop(stock, payments as unknown as Payments);
    const reserve = vi.spyOn(stock, 'reserve');
    const print = vi.spyOn(Receipts, 'print');

    expect(await shop.order('sku', 2)).toBe('confirmed');

    expect(callOrder({ reserve, charge: payments.charge, print })).toEqual(['reserve', 'charge']);
    expect(reserve.mock.results[0]?.value).toBe(true);
  });

  it('follows the diagram when sold out', async () => {
    const stock = new Stock();
    const payments = { charge: vi.fn() };
    const shop = new Shop(stock, payments as unknown as Payments);
    const reserve = vi.spyOn(stock, 'reserve').mockReturnValue(false);
    const print = vi.spyOn(Receipts, 'print');

    expect(await shop.order('sku', 2)).toBe('sold-out');

    expect(callOrder({ reserve, charge: payments.charge, print })).toEqual(['reserve']);
  });
});

describe('Rating', () => {
  it('follows the diagram', async () => {
    const stock = new Stock();
    const shop = new Shop(stock, {
      charge: vi.fn().mockResolvedValue(undefined),
    } as unknown as Payments);
    const supplier = vi
      .spyOn(stock, 'supplier')
      .mockResolvedValue({ rating: 4 } as unknown as Awaited<ReturnType<typeof stock.supplier>>);

    expect(await shop.rate()).toBe(4);

    expect(callOrder({ supplier })).toEqual(['supplier']);
  });
});
