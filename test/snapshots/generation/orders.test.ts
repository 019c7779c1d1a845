import { beforeEach, describe, expect, it, vi, type Mock, type Mocked } from 'vitest';
import {
  kindOf,
  largest,
  OrderService,
  shippingFor,
  type Order,
  type OrderRepository,
} from './orders';

describe('OrderService', () => {
  let orders: Mocked<Pick<OrderRepository, 'find' | 'save'>>;
  let notify: Mock;
  let service: OrderService;

  beforeEach(() => {
    orders = { find: vi.fn(), save: vi.fn() };
    notify = vi.fn();
    service = new OrderService(orders as unknown as OrderRepository, notify);
  });

  describe('pay', () => {
    const order: Order = { id: 42, total: 100, status: 'open' };

    beforeEach(() => {
      orders.find.mockResolvedValue(order);
    });

    it('pays the order, saves it and notifies "paid 42"', async () => {
      const result = await service.pay(42);

      expect(result).toBe('paid');
      expect(orders.find).toHaveBeenCalledWith(42);
      expect(orders.save).toHaveBeenCalledExactlyOnceWith({ id: 42, total: 100, status: 'paid' });
      expect(notify).toHaveBeenCalledExactlyOnceWith('paid 42');
    });

    it('returns "skipped" and does not save the order when the order\'s status is "paid"', async () => {
      orders.find.mockResolvedValue({ ...order, status: 'paid' });

      const result = await service.pay(42);

      expect(result).toBe('skipped');
      expect(orders.save).not.toHaveBeenCalled();
      expect(notify).not.toHaveBeenCalled();
    });

    it('rejects with "order not found" and does not save the order when the order is not found', async () => {
      orders.find.mockResolvedValue(null);

      await expect(service.pay(42)).rejects.toThrow(new Error('order not found'));
      expect(orders.save).not.toHaveBeenCalled();
      expect(notify).not.toHaveBeenCalled();
    });

    it('returns "retry" and does not notify when orders.save fails', async () => {
      orders.save.mockRejectedValue(new Error('something went wrong'));

      const result = await service.pay(42);

      expect(result).toBe('retry');
      expect(notify).not.toHaveBeenCalled();
    });
  });
});

describe('shippingFor', () => {
  it('returns the shipping', () => {
    expect(shippingFor(500)).toBe(9);
  });

  it.each([
    ['returns 0 when weight is exactly 0', 0, 0],
    ['returns 3 when weight is above 0', 1, 3],
    ['still returns 9 when weight is exactly 250', 250, 9],
    ['returns 3 when weight is just below 250', 249, 3],
    ['still returns 9 when weight is exactly 12000', 12000, 9],
    ['returns 40 when weight is just above 12000', 12001, 40],
  ])('%s', (_, weight, expected) => {
    expect(shippingFor(weight)).toBe(expected);
  });
});

describe('kindOf', () => {
  it('returns "unknown" when code is "code-1"', () => {
    expect(kindOf('code-1')).toBe('unknown');
  });

  it.each([
    ['returns "product" when code is "SKU-2468"', 'SKU-2468', 'product'],
    ['returns "sale" when code is "clearance"', 'clearance', 'sale'],
    ['returns "gift" when code starts with "gift:code-1:"', 'gift:code-1:code-1', 'gift'],
    ['still returns "unknown" when code starts with "gift:"', 'gift:code-1', 'unknown'],
    ['still returns "unknown" when code is "SKU-2468!"', 'SKU-2468!', 'unknown'],
    ['still returns "unknown" when code is "!SKU-2468"', '!SKU-2468', 'unknown'],
    ['returns "sale" when code is "CLEARANCE"', 'CLEARANCE', 'sale'],
    [
      'still returns "unknown" when code is " gift:code-1:code-1 "',
      ' gift:code-1:code-1 ',
      'unknown',
    ],
  ])('%s', (_, code, expected) => {
    expect(kindOf(code)).toBe(expected);
  });
});

describe('largest', () => {
  it('returns the largest', () => {
    expect(largest([100, 25, 240])).toBe(240);
  });

  it('still returns 240 when prices also hold 60', () => {
    expect(largest([100, 25, 240, 60])).toBe(240);
  });
});
