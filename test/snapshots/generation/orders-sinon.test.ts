import sinon from 'sinon';
import { beforeEach, describe, expect, it } from 'vitest';
import { OrderService, type Order, type OrderRepository } from './orders';

function buildOrder(overrides: Partial<Order> = {}): Order {
  return { id: 1, total: 100, status: 'open', ...overrides };
}

describe('OrderService', () => {
  let orders: sinon.SinonStubbedInstance<Pick<OrderRepository, 'find' | 'save'>>;
  let notify: sinon.SinonStub;
  let service: OrderService;

  beforeEach(() => {
    orders = { find: sinon.stub(), save: sinon.stub() };
    notify = sinon.stub();
    service = new OrderService(orders as unknown as OrderRepository, notify);
  });

  describe('pay', () => {
    it('returns "paid" when order.status is "open"', async () => {
      // Given
      orders.find.resolves(buildOrder());
      orders.save.resolves(undefined);

      // When
      const result = await service.pay(1);

      // Then
      expect(result).toBe('paid');
      sinon.assert.calledWithExactly(orders.find, 1);
      sinon.assert.calledOnceWithExactly(notify, 'paid 1');
    });

    it('returns "skipped" when order.status is not "open"', async () => {
      orders.find.resolves(buildOrder({ status: 'paid' }));

      expect(await service.pay(1)).toBe('skipped');
    });

    it('returns "retry" when orders.save fails', async () => {
      // Given
      orders.find.resolves(buildOrder());
      orders.save.rejects(new Error('something went wrong'));

      // When
      const result = await service.pay(1);

      // Then
      expect(result).toBe('retry');
      sinon.assert.calledOnceWithExactly(orders.save, { id: 1, total: 100, status: 'paid' });
    });

    it('rejects with "order not found" when no order is found', async () => {
      orders.find.resolves(null);

      await expect(service.pay(1)).rejects.toThrow(new Error('order not found'));
    });
  });
});
