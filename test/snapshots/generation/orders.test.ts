import { beforeEach, describe, expect, it, vi, type Mock, type Mocked } from 'vitest';
import {
  kindOf,
  largest,
  OrderService,
  shippingFor,
  type Order,
  type OrderRepository,
} from './orders';

function buildOrder(overrides: Partial<Order> = {}): Order {
  return { id: 1, total: 100, status: 'open', ...overrides };
}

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
    it('returns "paid" when order.status is "open"', async () => {
      // Given
      orders.find.mockResolvedValue(buildOrder());
      orders.save.mockResolvedValue(undefined);

      // When
      const result = await service.pay(1);

      // Then
      expect(result).toBe('paid');
      expect(orders.find).toHaveBeenCalledWith(1);
      expect(notify).toHaveBeenCalledExactlyOnceWith('paid 1');
    });

    it('returns "skipped" when order.status is not "open"', async () => {
      orders.find.mockResolvedValue(buildOrder({ status: 'cancelled' }));

      expect(await service.pay(2)).toBe('skipped');
    });

    it('returns "retry" when orders.save fails', async () => {
      // Given
      orders.find.mockResolvedValue(buildOrder());
      orders.save.mockRejectedValue(new Error('something went wrong'));

      // When
      const result = await service.pay(1);

      // Then
      expect(result).toBe('retry');
      expect(orders.save).toHaveBeenCalledExactlyOnceWith({ id: 1, total: 100, status: 'paid' });
    });

    it('rejects with "order not found" when no order is found', async () => {
      orders.find.mockResolvedValue(null);

      await expect(service.pay(1)).rejects.toThrow(new Error('order not found'));
    });
  });
});

describe('shippingFor', () => {
  it.each([
    ['returns 3 when weight is below 250', 1, 3],
    ['returns 0 when weight is exactly 0', 0, 0],
    ['returns 9 when weight is exactly 250', 250, 9],
    ['returns 9 when weight is exactly 12000', 12000, 9],
    ['returns 40 when weight exceeds 12000', 12001, 40],
  ])('%s', (_title, weight, expected) => {
    expect(shippingFor(weight)).toBe(expected);
  });
});

describe('kindOf', () => {
  it.each([
    ['returns "unknown" when the number of parts in code is not 3', 'gift:', 'unknown'],
    ['returns "sale" when code is "clearance"', 'clearance', 'sale'],
    [
      'returns "unknown" when code does not start with "gift:"',
      '2024-01-15T12:00:00.000Z',
      'unknown',
    ],
    [
      'returns "gift" when code starts with "gift:" and the number of parts in code is 3',
      'gift::',
      'gift',
    ],
    ['returns "product" when code matches the pattern', 'SKU-1111', 'product'],
    ['returns "unknown" when code is "1SKU-1122"', '1SKU-1122', 'unknown'],
    ['returns "unknown" when code is "SKU-1112a"', 'SKU-1112a', 'unknown'],
  ])('%s', (_title, code, expected) => {
    expect(kindOf(code)).toBe(expected);
  });
});

describe('largest', () => {
  it('returns 100', () => {
    expect(largest([100, 25])).toBe(100);
  });
});
